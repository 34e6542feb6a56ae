/* INTEGER words. The twin of arithmetic/integers.py; the family of the machine decides the code. */
#ifndef FANFOLD_INTEGERS_H
#define FANFOLD_INTEGERS_H

#include "real.h"

INLINE int integer_bits(Family family) {
    return family == CDC6400 ? 60 : family == IBM370 || family == IEEE ? 32 : 36;
}

INLINE uint64_t integer_mask(Family family) { return ones(integer_bits(family)); }

INLINE uint64_t largest_integer(Family family) { return integer_mask(family) >> 1; }

INLINE bool integer_is_negative(Family family, uint64_t a) { return a >> (integer_bits(family) - 1) & 1; }

INLINE int64_t to_int(Family family, uint64_t a) {
    bool negative = integer_is_negative(family, a);
    if (integer_bits(family) == 32) return (int32_t)a;
    if (!UNLIKELY(a > largest_integer(family))) return a;
    if (family == IBM7094) return with_sign(negative, a & largest_integer(family));
    return (int64_t)(a & integer_mask(family)) - (int64_t)(integer_mask(family) & -(uint64_t)negative);
}

/* Wraps. Only the 7094 keeps the sign of a zero. */
INLINE uint64_t from_magnitude(Family family, bool negative, uint64_t magnitude) {
    uint64_t mask = integer_mask(family);
    if (integer_bits(family) == 32) return (uint32_t)with_sign(negative, magnitude);
    if (family == IBM7094) return (uint64_t)negative << 35 | (magnitude & largest_integer(family));
    if (UNLIKELY(magnitude >= mask)) magnitude %= mask;
    return negative && magnitude ? mask - magnitude : magnitude;
}

INLINE uint64_t from_int(Family family, int64_t n) {
    if (integer_bits(family) == 32) return (uint32_t)n;
    return UNLIKELY((uint64_t)n > largest_integer(family)) ? from_magnitude(family, n < 0, magnitude_of(n))
                                                           : (uint64_t)n;
}

INLINE uint64_t integer_magnitude(Family family, uint64_t a) { return magnitude_of(to_int(family, a)); }

INLINE uint64_t integer_negate(Family family, uint64_t a) {
    if (integer_bits(family) == 32) return (uint32_t)-a;
    return a ^ (family == IBM7094 ? largest_integer(family) + 1 : integer_mask(family));
}

INLINE uint64_t integer_copy_sign(Family family, uint64_t a, uint64_t b) {
    return integer_is_negative(family, a ^ b) ? integer_negate(family, a) : a;
}

INLINE uint64_t integer_add(Family family, uint64_t a, uint64_t b) {
    int64_t total = to_int(family, a) + to_int(family, b);
    if (family == IBM7094 && total == 0) return a & ~largest_integer(family);
    if ((family == UNIVAC1108 || family == CDC6400) && UNLIKELY((a & b) == integer_mask(family))) return a;
    return from_int(family, total);
}

INLINE uint64_t integer_multiply(Family family, uint64_t a, uint64_t b) {
    bool negative = integer_is_negative(family, a ^ b);
    uint64_t product = integer_magnitude(family, a) * integer_magnitude(family, b);
    if (family == UNIVAC1108) return (negative ? ~product : product) & integer_mask(family);
    return from_magnitude(family, negative, family == CDC6400 ? product & ones(48) : product);
}

/* These two need a divisor that is not zero. */
INLINE uint64_t integer_divide(Family family, uint64_t a, uint64_t b) {
    uint64_t quotient = integer_magnitude(family, a) / integer_magnitude(family, b);
    return from_magnitude(family, integer_is_negative(family, a ^ b), quotient);
}

INLINE uint64_t integer_remainder(Family family, uint64_t a, uint64_t b) {
    uint64_t remainder = integer_magnitude(family, a) % integer_magnitude(family, b);
    return from_magnitude(family, integer_is_negative(family, a), remainder);
}

/* I**J for J from 0 up. */
static inline uint64_t integer_power(Family family, uint64_t a, uint64_t exponent) {
    uint64_t result = 1;
    for (; exponent; exponent >>= 1, a = integer_multiply(family, a, a))
        if (exponent & 1) result = integer_multiply(family, result, a);
    return result;
}

/* IFIX. Declines a value that does not fit. */
INLINE bool integer_fix(const Format *source, Word a, uint64_t *z) {
    LongExact x = decode_long(source, a);
    int length = bit_length(x.significand) + x.exponent;
    if (is_special(source, a) || length >= integer_bits(source->family)) return false;
    uint64_t magnitude = length <= 0       ? 0
                         : x.exponent >= 0 ? x.significand << x.exponent
                                           : x.significand >> -x.exponent;
    *z = from_magnitude(source->family, x.negative, magnitude);
    return true;
}

/* FLOAT. */
INLINE bool integer_float(const Format *f, uint64_t a, Word *z) {
    return real_from_integer(f, integer_is_negative(f->family, a), integer_magnitude(f->family, a), z);
}

#endif
