code divide(int a, int b, out int q, out bool exact)
S -> H: q = a / b; exact = a % b == 0
