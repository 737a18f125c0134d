/* Reads eight decimal digits at once, in a 64-bit word. */
#ifndef BASE_DIGITS_H
#define BASE_DIGITS_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

#include "base/minmax.h"

/* Loads eight characters as digit values, with the first in the lowest byte. */
ALWAYS_INLINE uint64_t load_digits(const char *at)
{
    uint64_t word;

    memcpy(&word, at, sizeof word);
    return le64toh(word) ^ 0x3030303030303030;
}

/*
 * Sets the top bit of each byte that is not a digit. A byte that is not ASCII may mark later ones
 * too.
 */
ALWAYS_INLINE uint64_t other_bytes(uint64_t word)
{
    return (word | (word + 0x7676767676767676)) & 0x8080808080808080;
}

ALWAYS_INLINE uint64_t join_digits(uint64_t word)
{
    word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ff;
    word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffff;
    return word * (1 + (UINT64_C(10000) << 32)) >> 32;
}

#endif
