"""The code matrix for the primes as a loop on the control state. Prints the seconds for 10,000."""
import time


def primes(count: int) -> list[int]:
    p = [2, 3] + [0] * (count - 2)
    state, j, k, n = "A", 0, 2, 0
    while True:
        if state == "B":
            if p[n] * p[n] > j:
                p[k] = j
                k += 1
                state = "A"
            else:
                state = "C"
        elif state == "C":
            if j % p[n + 1] != 0:
                n += 1
                state = "B"
            else:
                j += 2
                n = 0
        elif k < count:
            j, n, state = p[k - 1] + 2, 0, "B"
        else:
            return p


began = time.perf_counter()
assert primes(10_000)[-1] == 104_729
print(time.perf_counter() - began)
