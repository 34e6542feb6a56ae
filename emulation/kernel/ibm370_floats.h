/* IBM words to and from IEEE floats, without branches, for long arrays. Ties go to even. */
#ifndef FANFOLD_IBM370_FLOATS_H
#define FANFOLD_IBM370_FLOATS_H

#include "ieee.h"

/* Every IBM number is a normal double, so scaling is exact and the host's conversions do all the rounding.
 * Zero has a zero fraction whatever its characteristic, and too large a value becomes infinite. */
INLINE bool ibm370_to_ieee(const Format *f, const Format *source, Word a, Word *z) {
    uint64_t word = a.first, fraction = word & ones(source->precision);
    uint64_t characteristic = word >> source->precision & 127, sign = word >> (source->bits - 1);
    if (source->bits == 64 && f->bits == 32) {
        /* Rounding twice could err, so fold the bits that a double might not hold into one that it does. */
        uint64_t folded = (fraction | ((fraction & 7) + 7)) & ~7ULL;
        fraction = fraction >> 53 ? folded : fraction;
    }
    Binary64 scale = {.word = sign << 63 | (4 * characteristic - 256 - source->precision + 1023) << 52};
    double value = (source->bits == 32 ? (double)(int32_t)fraction : (double)(int64_t)fraction) * scale.value;
    *z = ieee_word(f, value);
    return true;
}

INLINE bool ibm370_from_ieee(const Format *f, const Format *source, Word a, Word *z) {
    uint32_t single = a.first, field = single >> 23 & 255;
    if (source->bits == 32 && f->bits == 32 && field - 1 < 254) {
        /* A normal float is always in range, and its rounding cannot carry. */
        uint32_t above_least = field - 127 + 260, wide = ((single & 0x7FFFFF) | 0x800000) << (above_least & 3);
        *z = whole((single & 0x80000000) | above_least >> 2 << 24 | (wide + 3 + (wide >> 3 & 1)) >> 3);
        return true;
    }
    uint64_t word = (Binary64){.value = ieee_load(source, a)}.word;
    int64_t above_least = (int64_t)(word >> 52 & 2047) - 1023 + 260; /* bits of exponent above 16**-65 */
    uint64_t fraction = ((word & ones(52)) | 1ULL << 52) << (above_least & 3);
    int64_t characteristic = above_least >> 2;
    if (f->bits == 32) {
        fraction = (fraction + ones(31) + (fraction >> 32 & 1)) >> 32;
        uint64_t carry = fraction >> 24;
        fraction >>= 4 * carry;
        characteristic += carry;
    }
    if (UNLIKELY(characteristic > 127)) return false;
    *z = whole(characteristic < 0 ? 0 : (word >> 63 << 7 | characteristic) << f->precision | fraction);
    return true;
}

#endif
