fsm expression

start q0
final q3

q0 -> q1: [^x]
q1 -> q2: "\t"
q2 -> q3: [α-ω]
