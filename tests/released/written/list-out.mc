fsm list

states S H A B "number.A" "number.B"

S -> H: "[]"
S -> A: "["
A -> "number.A": + | - | ε
B -> H: ]
B -> A: "," | ", "
"number.A" -> "number.B": [0-9]
"number.B" -> B: ε
"number.B" -> "number.B": [0-9]
