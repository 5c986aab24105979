// A Mealy machine that writes 1 where its input changes, and 0 elsewhere.
mealy edges

start low

low -> low: 0 / 0
low -> high: 1 / 1
high -> low: 0 / 1
high -> high: 1 / 0
