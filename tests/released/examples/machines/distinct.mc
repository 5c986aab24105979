// Whether the elements of an array all differ.
code distinct(int a[], out bool differ)
int i = 0, j

def bool allDiffer(int a[], int n) = forall 0 <= y < n: forall 0 <= x < y: a[x] != a[y]

A: 0 <= i <= len(a) && allDiffer(a, i)
B: A && 0 <= j <= i < len(a) && forall 0 <= x < j: a[x] != a[i]
H: differ == allDiffer(a, len(a))

decreases A: len(a) - i
decreases B: len(a) - i, i - j

S -> A: true
A -> H: i == len(a); differ = true
A -> B: i < len(a); j = 0
B -> A: j == i; i++
B -> B: j < i; a[j] != a[i]; j++
B -> H: j < i; a[j] == a[i]; differ = false
