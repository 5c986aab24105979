// Warshall's closure on packed rows. N and CELLS come from the command line.
#include <stdint.h>

enum { WORDS = (N + 63) / 64 };
static uint64_t rows[N][WORDS];

void prepare(void) {
    uint64_t seed = 1;
    for (long cell = 0; cell < CELLS; cell++) {
        seed = seed * 6364136223846793005u + 1442695040888963407u;
        int from = (seed >> 44) % N, to = (seed >> 24 & 0xfffff) % N;
        rows[from][to / 64] |= (uint64_t)1 << to % 64;
    }
    for (int i = 0; i < N; i++) rows[i][i / 64] |= (uint64_t)1 << i % 64;
}

long work(void) {
    for (int k = 0; k < N; k++)
        for (int i = 0; i < N; i++)
            if (i != k && rows[i][k / 64] >> k % 64 & 1)
                for (int w = 0; w < WORDS; w++) rows[i][w] |= rows[k][w];
    long reached = 0;
    for (int w = 0; w < WORDS; w++) reached += __builtin_popcountll(rows[0][w]);
    return reached;
}
