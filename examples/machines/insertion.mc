// Insertion sort. The result is in order, and has the elements of the input.
code insertion(inout int a[])
int i = 0, j

def bool sorted(int a[], int n) = forall 0 <= x < n: forall x < y < n: a[x] <= a[y]

always: permutation(a, old(a))
A: 0 <= i <= len(a) && sorted(a, i)
// Element j is sinking. Only it may be below an earlier one.
B: 0 <= j <= i < len(a) && forall 0 <= x <= i: forall x < y <= i: y != j ==> a[x] <= a[y]
H: sorted(a, len(a))

decreases A: len(a) - i
decreases B: len(a) - i, j

S -> A: true
A -> H: i == len(a)
A -> B: i < len(a); j = i
B -> B: j > 0 && a[j-1] > a[j]; a[j], a[j-1] = a[j-1], a[j]; j--
B -> A: j == 0 || a[j-1] <= a[j]; i++
