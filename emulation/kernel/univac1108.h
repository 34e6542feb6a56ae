/* Univac 1108 floating point. The twin of arithmetic/univac1108.py, and as unconfirmed. */
#ifndef FANFOLD_UNIVAC1108_H
#define FANFOLD_UNIVAC1108_H

#include "exact.h"

INLINE bool univac1108_add(const Format *f, Word a, Word b, Word *z) {
    return chop(f, aligned_sum(f, a, b, 0), z);
}

INLINE bool univac1108_multiply(const Format *f, Word a, Word b, Word *z) {
    return exact_product(f, a, b, CHOPPED, z);
}

INLINE bool univac1108_divide(const Format *f, Word a, Word b, Word *z) {
    return exact_quotient(f, a, b, CHOPPED, z);
}

INLINE bool univac1108_compare(const Format *f, Word a, Word b, int *outcome) {
    *outcome = exact_compare(f, a, b);
    return true;
}

#endif
