// Some a's and then as many b's: the first language that is not regular.
grammar nested

S -> a S b | ε
