fsm letters
alphabet Σ, Λ, ϵ, Ø, ⁺, ∘, U, ., ?, x
S -> A: Σ
A -> B: Λ | ϵ
B -> H: Ø | ⁺ | ∘ | U | . | ?
