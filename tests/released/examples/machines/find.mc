// The first place at which a pattern occurs in a text, or -1.
code find(int text[], int pattern[], out int at)
int i = 0, j

// The first n symbols of the pattern stand in the text from i on.
def bool occurs(int text[], int pattern[], int i, int n) decreases n =
    n <= 0 || occurs(text, pattern, i, n - 1) && text[i + n - 1] == pattern[n - 1]
def bool noneBefore(int text[], int pattern[], int end) =
    forall 0 <= x < end: !occurs(text, pattern, x, len(pattern))

A: 0 <= i && noneBefore(text, pattern, i)
// The symbols from j on agree, so the match depends on the first j alone.
B: A && i + len(pattern) <= len(text) && 0 <= j <= len(pattern)
    && occurs(text, pattern, i, j) == occurs(text, pattern, i, len(pattern))
H: at == -1 ? noneBefore(text, pattern, len(text) - len(pattern) + 1)
    : 0 <= at && occurs(text, pattern, at, len(pattern)) && noneBefore(text, pattern, at)

decreases A: len(text) - i
decreases B: len(text) - i, j

S -> A: true
A -> H: i + len(pattern) > len(text); at = -1
A -> B: i + len(pattern) <= len(text); j = len(pattern)
B -> H: j == 0; at = i
B -> B: j > 0; text[i + j - 1] == pattern[j - 1]; j--
B -> A: j > 0; text[i + j - 1] != pattern[j - 1]; i++
