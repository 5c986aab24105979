// Mata writes these as the numbers 0, 1 and 9.
fsm controls
S -> A: "\u{0}" | "\t"
A -> H: "\u{1}"
