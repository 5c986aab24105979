// Follows a baseline's text, and times its work.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void prepare(void);
long work(void);

int main(int argc, char **argv) {
    prepare();
    clock_t began = clock();
    long result = work();
    double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    if (argc < 2 || result != atol(argv[1])) return 1;
    printf("%f\n", seconds);
}
