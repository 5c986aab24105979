// A Moore machine that writes the remainder by 3 of the binary numeral so far.
moore remainder

start r0

r0: 0
r1: 1
r2: 2

r0 -> r0: 0
r0 -> r1: 1
r1 -> r0: 1
r1 -> r2: 0
r2 -> r1: 0
r2 -> r2: 1
