code square(int n, out int s)
int i
assume squares(int x): x*x >= 0
S: n >= 0
A: 0 <= i <= n && s == i*i
H: s == n*n
decreases: n - i
S -> A: i = 0; s = 0
A -> H: i == n
A -> A: i < n; i++; s += 2*i + 1
