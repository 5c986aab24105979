code square(int n, out int s)
int i
S: n >= 0
A: 0 <= i <= n && s == i*i
H: s == n*n
S -> A: i = 0; s = 0
A -> H: i == n
