// Nanoseconds for each trellis branch in libfec's Viterbi decoders, with the way back included.
// Prints a line "NAME NANOSECONDS" for each, the best of several rounds.

#include <fec.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { BITS = 2048, BLOCKS = 50, ROUNDS = 7 };

struct decoder {
    const char *name;
    int memory;
    void *(*create)(int);
    int (*start)(void *, int);
    int (*update)(void *, unsigned char *, int);
    int (*trace_back)(void *, unsigned char *, unsigned int, unsigned int);
};

static double nanoseconds_per_branch(struct decoder decoder) {
    static unsigned char symbols[2 * (BITS + 8)], data[BITS / 8];
    // The zero codeword, with one symbol in 25 flipped.
    for (size_t i = 0; i < sizeof symbols; i++) symbols[i] = rand() % 25 ? 0 : 255;
    void *state = decoder.create(BITS);
    double best = 1e300;
    for (int round = 0; round < ROUNDS; round++) {
        clock_t start = clock();
        for (int block = 0; block < BLOCKS; block++) {
            decoder.start(state, 0);
            decoder.update(state, symbols, BITS + decoder.memory);
            decoder.trace_back(state, data, BITS, 0);
        }
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
        if (seconds < best) best = seconds;
    }
    return best * 1e9 / BLOCKS / (BITS + decoder.memory) / (2 << decoder.memory);
}

int main(void) {
    struct decoder decoders[] = {
        {"viterbi27", 6, create_viterbi27, init_viterbi27, update_viterbi27_blk, chainback_viterbi27},
        {"viterbi29", 8, create_viterbi29, init_viterbi29, update_viterbi29_blk, chainback_viterbi29},
    };
    for (int i = 0; i < 2; i++) printf("%s %f\n", decoders[i].name, nanoseconds_per_branch(decoders[i]));
    return 0;
}
