/* The exact result, rounded once. Operands are finite; all but `exact_compare` need a precision up to 60. */
#ifndef FANFOLD_EXACT_H
#define FANFOLD_EXACT_H

#include "layout.h"

/* The same value with a significand of exactly `length` bits, or zero. */
INLINE Exact widened(Exact x, int length) {
    int shift = length - bit_length(x.significand);
    return (Exact){x.negative, x.significand << shift, x.exponent - shift};
}

INLINE int exact_compare(const Format *f, Word a, Word b) {
    Exact x = widened(decode(f, a), f->precision), y = widened(decode(f, b), f->precision);
    int sign_x = with_sign(x.negative, x.significand != 0), sign_y = with_sign(y.negative, y.significand != 0);
    if (sign_x != sign_y) return sign_of(sign_x - sign_y);
    if (x.exponent != y.exponent) return sign_x * sign_of(x.exponent - y.exponent);
    return sign_x * ((x.significand > y.significand) - (x.significand < y.significand));
}

/* Neither operand is zero. */
INLINE bool exact_sum(const Format *f, Word a, Word b, Rule rounding, Word *z) {
    Exact x = widened(decode(f, a), 125), y = widened(decode(f, b), 125);
    Exact larger = x.exponent < y.exponent ? y : x, smaller = x.exponent < y.exponent ? x : y;
    int gap = larger.exponent - smaller.exponent;
    if (gap > 126) gap = 126;
    Word shifted = smaller.significand >> gap | ((smaller.significand & ones(gap)) != 0);
    __int128 total = larger.negative ? -larger.significand : larger.significand;
    total += (__int128)(smaller.negative ? -shifted : shifted);
    return encode(f, (Exact){total < 0, total < 0 ? -total : total, larger.exponent}, rounding, z);
}

INLINE bool exact_product(const Format *f, Word a, Word b, Rule rounding, Word *z) {
    Exact x = decode(f, a), y = decode(f, b);
    Exact product = {x.negative != y.negative, (Word)(uint64_t)x.significand * (uint64_t)y.significand,
                     x.exponent + y.exponent};
    if (rounding == CHOPPED) {
        int excess = f->precision > 32 ? 2 * f->precision - 64 : 0;
        uint64_t upper = product.significand >> excess;
        if (excess == 0 || upper >> (f->precision - 1))
            return chop(f, product.negative, upper, product.exponent + excess, z);
    }
    return encode(f, product, rounding, z);
}

/* Declines a zero divisor. */
INLINE bool exact_quotient(const Format *f, Word a, Word b, Rule rounding, Word *z) {
    Exact x = widened(decode(f, a), 2 * f->precision + 2), y = widened(decode(f, b), f->precision);
    uint64_t divisor = y.significand;
    if (UNLIKELY(divisor == 0)) return false;
    uint64_t quotient = f->precision < 31 ? (uint64_t)x.significand / divisor : x.significand / divisor;
    bool inexact = (Word)quotient * divisor != x.significand;
    Exact result = {x.negative != y.negative, quotient << 1 | inexact, x.exponent - y.exponent - 1};
    if (rounding == CHOPPED) return chop(f, result.negative, result.significand, result.exponent, z);
    return encode(f, result, rounding, z);
}

/* Align the operands as they stand, keeping `guard_bits` below the last place, and add. */
INLINE int64_t aligned_sum(const Format *f, Word a, Word b, int guard_bits, int *exponent) {
    Exact x = decode(f, a), y = decode(f, b);
    int place = x.exponent > y.exponent ? x.exponent : y.exponent;
    *exponent = place - guard_bits;
    return with_sign(x.negative, shift_right((uint64_t)x.significand << guard_bits, place - x.exponent)) +
           with_sign(y.negative, shift_right((uint64_t)y.significand << guard_bits, place - y.exponent));
}

INLINE bool chopped_sum(const Format *f, Word a, Word b, int guard_bits, Word *z) {
    int exponent;
    int64_t total = aligned_sum(f, a, b, guard_bits, &exponent);
    return chop(f, total < 0, magnitude_of(total), exponent, z);
}

#endif
