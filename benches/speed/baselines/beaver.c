// The five-state busy beaver as a plain table loop.
static struct { unsigned char write, next; signed char move; } table[5][2];
static unsigned char tape[1 << 16];

void prepare(void) {
    const char *rule = "1RB1LC1RC1RB1RD0LE1LA1LD1RZ0LA";
    for (int i = 0; i < 10; i++, rule += 3) {
        table[i / 2][i % 2].write = rule[0] - '0';
        table[i / 2][i % 2].move = rule[1] == 'R' ? 1 : -1;
        table[i / 2][i % 2].next = rule[2] - 'A';
    }
}

long work(void) {
    long steps = 0, head = 1 << 15;
    for (int state = 0; state < 5; steps++) {
        int symbol = tape[head];
        tape[head] = table[state][symbol].write;
        head += table[state][symbol].move;
        state = table[state][symbol].next;
    }
    return steps;
}
