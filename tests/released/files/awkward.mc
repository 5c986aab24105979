// Letters that are signs elsewhere, and names that need quotes.
fsm awkward
start "q'" "{q0,q1}"
final "q''" q₀
"q'" -> "{q0,q1}": Σ | Λ
"{q0,q1}" -> "{q0,q1}": # | "{" | "}"
"{q0,q1}" -> "a\"b\\": ' | Σ
"a\"b\\" -> "<b>&amp;": nil
"<b>&amp;" -> "q''": "ε" | ϵ | Ø | φ
"<b>&amp;" -> 1: 0 | " " | ","
1 -> q₀: "1|" | "\\" | "λ"
