/* From words to exact values and back, for every format. The twin of arithmetic/real.py's conversions. */
#ifndef FANFOLD_LAYOUT_H
#define FANFOLD_LAYOUT_H

#include "format.h"

INLINE bool is_complemented(const Format *f) { return f->family == UNIVAC1108 || f->family == CDC6400; }

INLINE bool is_negative(const Format *f, Word a) { return a >> (f->bits - 1) & 1; }

INLINE Word negate_if(const Format *f, bool condition, Word a) {
    if (f->family == IBM7094 && f->bits == 72) { /* both words get the sign */
        Word signs = (Word)1 << 71 | (Word)1 << 35;
        return is_negative(f, a) != condition ? a | signs : a & ~signs;
    }
    Word flipped = is_complemented(f) ? ones(f->bits) : (Word)1 << (f->bits - 1);
    return a ^ (flipped & -(Word)condition);
}

INLINE Word negate(const Format *f, Word a) { return negate_if(f, true, a); }

INLINE Word absolute(const Format *f, Word a) { return negate_if(f, is_negative(f, a), a); }

INLINE Word zero(const Format *f, bool negative) {
    return f->family == IBM7094 || f->family == IEEE ? negate_if(f, negative, 0) : 0;
}

/* Infinite or indefinite. */
INLINE bool is_special(const Format *f, Word a) {
    if (f->family == CDC6400) return (absolute(f, a) >> (f->bits - 12) & 01777) == 01777;
    return f->family == IEEE && absolute(f, a) >> (f->precision - 1) == ones(f->bits - f->precision);
}

/* A CDC exponent field has two zeros, so the bias depends on the sign of the exponent. */
INLINE int cdc6400_exponent(int field) { return field - (field >= 02000 ? 02000 : 01777); }

INLINE uint64_t cdc6400_field(int exponent) { return exponent + (exponent >= 0 ? 02000 : 01777); }

/* The stored fields of a finite word, not normalised. */
INLINE Exact decode(const Format *f, Word a) {
    Word magnitude = absolute(f, a);
    int p = f->precision;
    Exact x = {is_negative(f, a), magnitude & ones(p), 0};
    switch (f->family) {
    case IBM370:
        x.exponent = 4 * (int)(magnitude >> p) + f->min_exponent - p;
        break;
    case IBM7094:
        if (f->bits == 72) x.significand = (a >> 36 & ones(27)) << 27 | (a & ones(27));
        x.exponent = (int)(magnitude >> (f->bits - 9)) - 128 - p;
        break;
    case UNIVAC1108:
        x.exponent = (int)(magnitude >> p) + f->min_exponent - p;
        break;
    case CDC6400:
        if (f->bits == 120) {
            Word low = absolute(&CDC6400_SINGLE, a & ones(60));
            x.significand = (magnitude >> 60 & ones(48)) << 48 | (low & ones(48));
        }
        x.exponent = cdc6400_exponent(magnitude >> (f->bits - 12)) + 48 - p;
        break;
    case IEEE: {
        int field = magnitude >> (p - 1);
        x.significand = (magnitude & ones(p - 1)) | (Word)(field != 0) << (p - 1);
        x.exponent = field - (field != 0) + f->min_exponent - p;
        break;
    }
    }
    return x;
}

/* The word for a normalised 0.fraction * 2**exponent. Declines outside the range of full precision. */
INLINE bool pack(const Format *f, bool negative, Word fraction, int exponent, Word *z) {
    if (UNLIKELY(exponent < f->min_exponent || exponent > f->max_exponent)) return false;
    int p = f->precision;
    Word above_least = (unsigned)(exponent - f->min_exponent), magnitude = 0;
    switch (f->family) {
    case IBM370:
        magnitude = above_least >> 2 << p | fraction;
        break;
    case IBM7094:
        if (f->bits == 72) {
            Word low = above_least << 27 | (fraction & ones(27));
            magnitude = ((above_least + 27) << 27 | fraction >> 27) << 36 | low;
            break;
        }
        /* fall through */
    case UNIVAC1108:
        magnitude = above_least << p | fraction;
        break;
    case CDC6400:
        magnitude = cdc6400_field(exponent - 48) << 48 | fraction >> (p - 48);
        if (f->bits == 120) magnitude = magnitude << 60 | cdc6400_field(exponent - 96) << 48 | (fraction & ones(48));
        break;
    case IEEE:
        magnitude = (above_least << (p - 1)) + fraction;
        break;
    }
    *z = negate_if(f, negative, magnitude);
    return true;
}

/* The one place that normalises and rounds. An inexact significand needs two spare bits, the last one set. */
INLINE bool encode(const Format *f, Exact x, Rule rounding, Word *z) {
    if (UNLIKELY(x.significand == 0)) {
        *z = zero(f, x.negative);
        return true;
    }
    int digit_bits = f->family == IBM370 ? 4 : 1;
    int length = bit_length(x.significand);
    int top = length + x.exponent;
    int leading_zeros = -top & (digit_bits - 1);
    int kept = f->precision - leading_zeros;
    top += leading_zeros;

    Word aligned = x.significand << (128 - length), fraction = aligned >> (128 - kept);
    if (rounding != CHOPPED) {
        Word dropped = aligned << kept, half = (Word)1 << 127;
        bool tie_goes_up = (fraction & 1) || !(rounding == EVEN || f->family == IEEE);
        fraction += dropped > half || (dropped == half && tie_goes_up);
        if (fraction >> f->precision) {
            fraction >>= digit_bits;
            top += digit_bits;
        }
    }
    return pack(f, x.negative, fraction, top, z);
}

/* `encode` and chop, in one register: for significands and precisions below 64 bits. Hot paths use this. */
INLINE bool chop(const Format *f, bool negative, uint64_t significand, int exponent, Word *z) {
    if (UNLIKELY(significand == 0)) {
        *z = zero(f, negative);
        return true;
    }
    int spare = __builtin_clzll(significand);
    int top = 64 - spare + exponent;
    int leading_zeros = f->family == IBM370 ? -top & 3 : 0;
    return pack(f, negative, significand << spare >> (64 - f->precision + leading_zeros), top + leading_zeros, z);
}

#endif
