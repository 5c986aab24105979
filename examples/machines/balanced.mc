// Balanced brackets, by a grammar that is ambiguous.
grammar balanced

S -> S S | ( S ) | ε
