// Counting paths: the ways to tile a strip with squares and dominoes.
// A strip of n places is the word of n a's, and its weight is a Fibonacci number.
weighted tilings over count

start edge
final edge

edge -> edge: a / 1
edge -> half: a / 1
half -> edge: a / 1
