// Sums and products, in which * binds tighter than +.
grammar sums

E -> E + T | T
T -> T * F | F
F -> ( E ) | id
