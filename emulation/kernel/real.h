/* The operations on any real format, under its rules. The twin of arithmetic/real.py. */
#ifndef FANFOLD_REAL_H
#define FANFOLD_REAL_H

#include "cdc6400.h"
#include "ibm370.h"
#include "ibm7094.h"
#include "ieee.h"
#include "univac1108.h"

#define ON_HARDWARE(operation, f, ...)                                                                     \
    ((f)->family == IBM370       ? ibm370_##operation(f, __VA_ARGS__)                                      \
     : (f)->family == IBM7094    ? ibm7094_##operation(f, __VA_ARGS__)                                     \
     : (f)->family == UNIVAC1108 ? univac1108_##operation(f, __VA_ARGS__)                                  \
     : (f)->family == CDC6400    ? cdc6400_##operation(f, __VA_ARGS__)                                     \
                                 : ieee_##operation(f, __VA_ARGS__))

INLINE bool is_ordinary(const Format *f, Word a) { return !is_special(f, a) && !is_zero(f, a); }

/* Zeros and special words take the hardware's path under every rule. */
INLINE bool takes_hardware(const Format *f, Rule rule, Word a, Word b) {
    return rule == HARDWARE || rule == RX || !is_ordinary(f, a) || !is_ordinary(f, b);
}

/* The rounding of FLOAT. */
INLINE bool real_from_integer(const Format *f, bool negative, uint64_t magnitude, Word *z) {
    Exact x = {negative, magnitude, 0};
    return f->family == IEEE && magnitude >> f->precision ? encode(f, lengthened(x), ROUNDED, z)
                                                          : chop(f, x, z);
}

INLINE bool real_add(const Format *f, Word a, Word b, Word *z) {
    if (takes_hardware(f, f->add, a, b)) return ON_HARDWARE(add, f, a, b, z);
    if (is_cdc_double(f)) return false;
    return f->add == UNGUARDED ? chop(f, aligned_sum(f, a, b, 0), z) : exact_sum(f, a, b, f->add, z);
}

INLINE bool real_subtract(const Format *f, Word a, Word b, Word *z) {
    return real_add(f, a, negate(f, b), z);
}

INLINE bool real_multiply(const Format *f, Word a, Word b, Word *z) {
    if (takes_hardware(f, f->multiply, a, b)) return ON_HARDWARE(multiply, f, a, b, z);
    return !is_cdc_double(f) && exact_product(f, a, b, f->multiply, z);
}

INLINE bool real_divide(const Format *f, Word a, Word b, Word *z) {
    if (takes_hardware(f, f->divide, a, b)) return ON_HARDWARE(divide, f, a, b, z);
    return !is_cdc_double(f) && exact_quotient(f, a, b, f->divide, z);
}

INLINE bool real_compare(const Format *f, Word a, Word b, int *outcome) {
    return ON_HARDWARE(compare, f, a, b, outcome);
}

/* The branch of an arithmetic IF; an indefinite word takes the last. */
INLINE int real_sign(const Format *f, Word a) {
    if (!is_special(f, a)) return with_sign(is_negative(f, a), !is_zero(f, a));
    bool is_infinite =
        f->family == IEEE ? (a.first & ones(f->precision - 1)) == 0 : absolute(f, a).first >> 58;
    return is_infinite && is_negative(f, a) ? -1 : 1;
}

INLINE bool real_copy_sign(const Format *f, Word a, Word b, Word *z) {
    *z = negate_if(f, is_negative(f, a) != is_negative(f, b), a);
    return true;
}

INLINE bool real_from_int(const Format *f, int64_t n, Word *z) {
    return real_from_integer(f, n < 0, magnitude_of(n), z);
}

/* The value of a word in another format, rounded. */
INLINE bool real_round(const Format *f, const Format *source, Word a, Rule rounding, Word *z) {
    return !is_special(source, a) && encode(f, decode_long(source, a), rounding, z);
}

/* SNGL and DBLE, between the two formats of one machine. */
INLINE bool real_convert(const Format *f, const Format *source, Word a, Word *z) {
    if (f->family == UNIVAC1108) return chop(f, decode(source, a), z);
    if (f->family == IEEE) return ieee_store(f, ieee_load(source, a), ieee_load(source, a), 1, true, z);
    *z = whole(f->family != IBM370 ? a.first : f->bits == 64 ? a.first << 32 : a.first >> 32);
    return true;
}

/* The same operations compiled once, for callers that learn the format only at run time (real.c).
 * These are in the order of OPERATIONS in __init__.py. */
typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, COPY_SIGN, OPERATION_COUNT } Operation;
typedef bool (*BinaryOperation)(const Format *f, Word a, Word b, Word *z);

/* The fastest code for that format, indexed by Operation. */
const BinaryOperation *operations_for(const Format *f);

bool real_truncate(const Format *f, Word a, Word *z);
bool real_remainder(const Format *f, Word a, Word b, Word *z);
bool real_power_int(const Format *f, Word a, int64_t n, Word *z);

#endif
