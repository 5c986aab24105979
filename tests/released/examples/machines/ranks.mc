// The rank of each element: how many elements are smaller.
code ranks(int a[], out int rank[len(a)])
int i = 0, j, count

def int smaller(int a[], int n, int x) decreases n =
    n <= 0 ? 0 : smaller(a, n - 1, x) + (a[n-1] < x ? 1 : 0)

A: 0 <= i <= len(a) && forall 0 <= x < i: rank[x] == smaller(a, len(a), a[x])
B: A && i < len(a) && 0 <= j <= len(a) && count == smaller(a, j, a[i])
H: forall 0 <= x < len(a): rank[x] == smaller(a, len(a), a[x])

decreases A: len(a) - i
decreases B: len(a) - i, len(a) - j

S -> A: true
A -> H: i == len(a)
A -> B: i < len(a); j = 0; count = 0
B -> B: j < len(a); count += a[j++] < a[i] ? 1 : 0
B -> A: j == len(a); rank[i++] = count
