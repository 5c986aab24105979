// Selection sort. The result is in order, and has the elements of the input.
code selection(inout int a[])
int i = 0, j, least

// The first i elements are in order, and none is above a later one.
always: permutation(a, old(a)) && 0 <= i <= len(a)
  && forall 0 <= x < i: forall x < y < len(a): a[x] <= a[y]

B: i <= least < j <= len(a) && forall i <= x < j: a[least] <= a[x]
H: forall 0 <= x < len(a): forall x < y < len(a): a[x] <= a[y]

decreases A: len(a) - i
decreases B: len(a) - i, len(a) - j

S -> A: true
A -> H: i == len(a)
A -> B: i < len(a); least = i; j = i + 1
B -> B: j < len(a); least = a[j] < a[least] ? j : least; j++
B -> A: j == len(a); a[i], a[least] = a[least], a[i]; i++
