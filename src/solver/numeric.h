/*
 * Arithmetic for loops that must vectorise. Calls into libm would stop that, and would round
 * differently from one processor to the next; these use only IEEE operations, in a fixed order.
 */
#ifndef RS_SOLVER_NUMERIC_H
#define RS_SOLVER_NUMERIC_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/minmax.h"

/* Added to a sum that fades, to keep it out of slow subnormal numbers. */
#define RS_TINY 1e-30

#define RS_LN2 0x1.62e42fefa39efp-1

ALWAYS_INLINE uint64_t rs_bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

ALWAYS_INLINE double rs_from_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* log((1 + s) / (1 - s)) for |s| <= 1/5, by its series. */
ALWAYS_INLINE double rs_log_ratio(double s)
{
    double z = s * s, z2 = z * z, z4 = z2 * z2;
    double low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
    double middle = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
    double high = 2.0 / 19 + z * (2.0 / 21);
    return s * (2 + z * (low + z4 * (middle + z4 * high)));
}

/* log(u) for u in (0, 1]. */
ALWAYS_INLINE double rs_log_fraction(double u)
{
    const uint64_t root_half = rs_bits_of(0x1.6a09e667f3bcdp-1);
    const uint64_t mantissa = (UINT64_C(1) << 52) - 1;
    /* Scaling up makes subnormals normal; the offset centres the mantissa on 1. */
    uint64_t bits = rs_bits_of(u * 0x1p64) + (rs_bits_of(1) - root_half);
    double exponent = rs_from_bits(rs_bits_of(0x1p52) | bits >> 52) - (0x1p52 + 1023 + 64);
    double m = rs_from_bits((bits & mantissa) + root_half);
    return exponent * RS_LN2 + rs_log_ratio((m - 1) / (m + 1));
}

/* exp(y) - minus for y below 700, keeping every digit near y = 0 where minus is 1. */
ALWAYS_INLINE double rs_exp_minus(double y, double minus)
{
    const double rounder = 0x1.8p52;
    double bounded = max_f64(y, -708);
    double shifted = bounded * (1 / RS_LN2) + rounder;
    double n = shifted - rounder;
    double r = (bounded - n * 0x1.62e42fee00000p-1) - n * 0x1.a39ef35793c76p-33;
    double r2 = r * r, r4 = r2 * r2;
    double low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    double high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600);
    double series = r + r2 * (low + r4 * (middle + r4 * high));
    double scale = rs_from_bits((rs_bits_of(shifted) + 1023) << 52);
    return scale * series + (scale - minus);
}

/* u^exponent for u in [0, 1] and exponent above 0. */
ALWAYS_INLINE double rs_pow_fraction(double u, double exponent)
{
    double power = rs_exp_minus(exponent * rs_log_fraction(u), 0);
    return u > 0 ? power : 0;
}

#endif
