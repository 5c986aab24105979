// A pushdown automaton for some a's and then as many b's.
pda counter

start p
final f
bottom Z

p -> p: a, ε -> A
p -> q: ε, ε -> ε
q -> q: b, A -> ε
q -> f: ε, Z -> Z
