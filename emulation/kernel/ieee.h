/* binary32 and binary64, on the host's own arithmetic. The twin of arithmetic/ieee.py.
 *
 * binary32 is worked in double and rounded again, which gives the same result for these operations.
 */
#ifndef FANFOLD_IEEE_H
#define FANFOLD_IEEE_H

#include <math.h>

#include "layout.h"

typedef union {
    float value;
    uint32_t word;
} Binary32;

typedef union {
    double value;
    uint64_t word;
} Binary64;

INLINE double ieee_load(const Format *f, Word a) {
    return f->bits == 32 ? (Binary32){.word = a.first}.value : (Binary64){.word = a.first}.value;
}

INLINE Word ieee_word(const Format *f, double value) {
    return whole(f->bits == 32 ? (Binary32){.value = value}.word : (Binary64){.value = value}.word);
}

/* Declines a result that is infinite, NaN or (if that means underflow) zero, unless an operand explains it.
 */
INLINE bool ieee_store(const Format *f, double result, double x, double y, bool can_underflow, Word *z) {
    Word word = ieee_word(f, result);
    if (UNLIKELY(is_special(f, word))) {
        if (isnan(x) || isnan(y))
            word = whole(ones(f->bits - f->precision + 1) << (f->precision - 2));
        else if (isnan(result) || (isfinite(x) && isfinite(y)))
            return false;
    } else if (can_underflow && UNLIKELY(absolute(f, word).first == 0) && x != 0 && y != 0) {
        return false;
    }
    *z = word;
    return true;
}

INLINE bool ieee_add(const Format *f, Word a, Word b, Word *z) {
    double x = ieee_load(f, a), y = ieee_load(f, b);
    return ieee_store(f, x + y, x, y, false, z);
}

INLINE bool ieee_multiply(const Format *f, Word a, Word b, Word *z) {
    double x = ieee_load(f, a), y = ieee_load(f, b);
    return ieee_store(f, x * y, x, y, true, z);
}

INLINE bool ieee_divide(const Format *f, Word a, Word b, Word *z) {
    double x = ieee_load(f, a), y = ieee_load(f, b);
    return ieee_store(f, x / y, x, y, true, z);
}

INLINE bool ieee_compare(const Format *f, Word a, Word b, int *outcome) {
    double x = ieee_load(f, a), y = ieee_load(f, b);
    *outcome = isunordered(x, y) ? UNORDERED : (x > y) - (x < y);
    return true;
}

#endif
