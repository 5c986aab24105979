// A Markov chain: the chance that a gambler with one coin gets to three.
// Each bet wins a coin (w) with probability 2/5, or loses one (l).
weighted ruin over probability

start one
final three

one -> two: w / 2/5
one -> broke: l / 3/5
two -> three: w / 2/5
two -> one: l / 3/5
