/* System/370 hexadecimal floating point. The twin of arithmetic/ibm370.py. */
#ifndef FANFOLD_IBM370_H
#define FANFOLD_IBM370_H

#include "exact.h"

enum { GUARD_DIGIT = 4 };

INLINE bool ibm370_add(const Format *f, Word a, Word b, Word *z) {
    return chop(f, aligned_sum(f, a, b, GUARD_DIGIT), z);
}

INLINE bool ibm370_multiply(const Format *f, Word a, Word b, Word *z) {
    return exact_product(f, a, b, CHOPPED, z);
}

INLINE bool ibm370_divide(const Format *f, Word a, Word b, Word *z) {
    return exact_quotient(f, a, b, CHOPPED, z);
}

INLINE bool ibm370_compare(const Format *f, Word a, Word b, int *outcome) {
    Exact difference = aligned_sum(f, a, negate(f, b), GUARD_DIGIT);
    *outcome = with_sign(difference.negative, difference.significand != 0);
    return true;
}

#endif
