// Primes and merge as structured C, unless TRANSLATED says that our translations stand above.
#include <stdbool.h>
#include <stdint.h>

#ifndef TRANSLATED
bool primes(int64_t count, int64_t table[]) {
    table[0] = 2;
    table[1] = 3;
    for (int64_t found = 2, candidate = 5; found < count; candidate += 2) {
        int64_t i = 0;
        while (table[i] * table[i] <= candidate && candidate % table[i + 1] != 0) i++;
        if (table[i] * table[i] > candidate) table[found++] = candidate;
    }
    return true;
}

bool merge(const int64_t a[], int64_t a_len, const int64_t b[], int64_t b_len, int64_t out[]) {
    int64_t i = 0, j = 0;
    while (i < a_len && j < b_len) {
        if (a[i] <= b[j]) *out++ = a[i++];
        else *out++ = b[j++];
    }
    while (i < a_len) *out++ = a[i++];
    while (j < b_len) *out++ = b[j++];
    return true;
}
#endif

enum { LENGTH = 5000000 };
int64_t first[LENGTH], second[LENGTH], result[2 * LENGTH];

void prepare(void) {
    uint64_t seed = 1;
    for (long i = 1; i < LENGTH; i++) {
        seed = seed * 6364136223846793005u + 1442695040888963407u;
        first[i] = first[i - 1] + (int64_t)(seed >> 60);
        second[i] = second[i - 1] + (int64_t)(seed >> 50 & 15);
        result[2 * i] = 1;
    }
}

long work(void) {
#ifdef MERGE
    return merge(first, LENGTH, second, LENGTH, result) && result[LENGTH] <= result[LENGTH + 1];
#else
    return primes(100000, result) ? result[99999] : 0;
#endif
}
