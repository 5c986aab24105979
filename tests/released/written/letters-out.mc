fsm letters

alphabet [.?UxØΛΣϵ⁺∘]
S -> A: Σ
A -> B: Λ | ϵ
B -> H: [.?UØ⁺∘]
