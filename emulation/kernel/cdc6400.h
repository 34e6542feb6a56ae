/* CDC 6400 REAL and DOUBLE PRECISION. The twin of arithmetic/cdc6400.py. */
#ifndef FANFOLD_CDC6400_H
#define FANFOLD_CDC6400_H

#include "cdc6400_instructions.h"

/* The double-precision sequences (cdc6400.c). */
bool cdc6400_double_add(Word a, Word b, Word *z);
bool cdc6400_double_multiply(Word a, Word b, Word *z);
bool cdc6400_double_divide(Word a, Word b, Word *z);

INLINE bool cdc6400_store(Register result, bool special, Word *z) {
    if (UNLIKELY(special)) return false;
    *z = whole(cdc_pack(result));
    return true;
}

INLINE bool has_underflowed(Register result, Register a, Register b) {
    return UNLIKELY(result.coefficient == 0) && a.coefficient && b.coefficient;
}

INLINE bool cdc6400_add(const Format *f, Word a, Word b, Word *z) {
    if (is_cdc_double(f)) return cdc6400_double_add(a, b, z);
    bool special = false;
    Register x = cdc_unpack(a.first, &special), y = cdc_unpack(b.first, &special);
    Register sum = nx(fx(cdc_add(x, y, f->add == RX, &special)));
    return cdc6400_store(sum, special, z);
}

INLINE bool cdc6400_multiply(const Format *f, Word a, Word b, Word *z) {
    if (is_cdc_double(f)) return cdc6400_double_multiply(a, b, z);
    bool special = false;
    Register x = cdc_unpack(a.first, &special), y = cdc_unpack(b.first, &special);
    Register product = fx(cdc_multiply(x, y, f->multiply == RX, &special));
    return !has_underflowed(product, x, y) && cdc6400_store(product, special, z);
}

INLINE bool cdc6400_divide(const Format *f, Word a, Word b, Word *z) {
    if (is_cdc_double(f)) return cdc6400_double_divide(a, b, z);
    bool special = false;
    Register x = cdc_unpack(a.first, &special), y = cdc_unpack(b.first, &special);
    Register quotient = cdc_divide(x, y, f->divide == RX, &special);
    return !has_underflowed(quotient, x, y) && cdc6400_store(quotient, special, z);
}

INLINE bool cdc6400_compare(const Format *f, Word a, Word b, int *outcome) {
    Word difference;
    if (!cdc6400_add(f, a, negate(f, b), &difference)) return false;
    *outcome = with_sign(is_negative(f, difference), !is_zero(f, difference));
    return true;
}

#endif
