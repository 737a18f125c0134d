/* Seeded random numbers (SplitMix64), so that a failure can be run again. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

static inline uint64_t random_bits(uint64_t *state)
{
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);

    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

static inline double random_between(uint64_t *state, double low, double high)
{
    return low + (high - low) * (double)(random_bits(state) >> 11) * 0x1p-53;
}

/* From `low` to `high`, both included. */
static inline int random_int(uint64_t *state, int low, int high)
{
    return low + (int)(random_bits(state) % (uint64_t)(high - low + 1));
}

static inline bool random_chance(uint64_t *state, double probability)
{
    return random_between(state, 0, 1) < probability;
}

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))
#define RANDOM_PICK(state, array) ((array)[random_int(state, 0, COUNT_OF(array) - 1)])

#endif
