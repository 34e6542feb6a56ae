/* From words to exact values and back, for every format. The twin of arithmetic/real.py's conversions. */
#ifndef FANFOLD_LAYOUT_H
#define FANFOLD_LAYOUT_H

#include "format.h"

INLINE bool is_cdc_double(const Format *f) { return f->bits == 120; }

INLINE bool is_negative(const Format *f, Word a) { return a.first >> (first_bits(f) - 1) & 1; }

INLINE Word negate_if(const Format *f, bool condition, Word a) {
    uint64_t sign_bit = 1ULL << (first_bits(f) - 1), when = -(uint64_t)condition;
    if (f->family == UNIVAC1108 || f->family == CDC6400) {
        uint64_t flipped = ones(first_bits(f)) & when;
        return (Word){a.first ^ flipped, is_split(f) ? a.second ^ flipped : 0};
    }
    uint64_t first = a.first ^ (sign_bit & when);
    return (Word){first,
                  is_split(f) ? (a.second & ~sign_bit) | (first & sign_bit) : 0}; /* the 7094 signs both */
}

INLINE Word negate(const Format *f, Word a) { return negate_if(f, true, a); }

INLINE Word absolute(const Format *f, Word a) {
    if (f->family == UNIVAC1108 || f->family == CDC6400) return negate_if(f, is_negative(f, a), a);
    return (Word){a.first & ones(first_bits(f) - 1), is_split(f) ? a.second & ones(first_bits(f) - 1) : 0};
}

INLINE Word zero(const Format *f, bool negative) {
    return negate_if(f, negative && (f->family == IBM7094 || f->family == IEEE), whole(0));
}

/* Orders two words by their first words' magnitudes, and so by exponent, without a branch. */
INLINE void put_larger_first(const Format *f, Word *a, Word *b) {
    uint64_t when = -(uint64_t)(absolute(f, *a).first < absolute(f, *b).first);
    Word exchange = {(a->first ^ b->first) & when, (a->second ^ b->second) & when};
    *a = (Word){a->first ^ exchange.first, a->second ^ exchange.second};
    *b = (Word){b->first ^ exchange.first, b->second ^ exchange.second};
}

/* Infinite or indefinite. */
INLINE bool is_special(const Format *f, Word a) {
    uint64_t magnitude = absolute(f, a).first;
    if (f->family == CDC6400) return (magnitude >> 48 & 01777) == 01777;
    return f->family == IEEE && magnitude >> (f->precision - 1) == ones(f->bits - f->precision);
}

/* A CDC exponent field has two zeros, so the bias depends on the sign of the exponent. */
INLINE int cdc6400_exponent(int field) { return field - 01777 - (field >= 02000); }

INLINE uint64_t cdc6400_field(int exponent) { return exponent + 01777 + (exponent >= 0); }

/* The stored fields of a finite word, not normalised; of a CDC double, those of its first word. */
INLINE Exact decode(const Format *f, Word a) {
    bool negative = is_negative(f, a);
    int p = f->precision;
    Word m = absolute(f, a);
    switch (f->family) {
    case IBM370:
        return (Exact){negative, a.first & ones(p), 4 * (int)(a.first >> p & 127) + f->min_exponent - p};
    case IBM7094: {
        uint64_t fraction =
            is_split(f) ? (a.first & ones(27)) << 27 | (a.second & ones(27)) : a.first & ones(27);
        return (Exact){negative, fraction, (int)(a.first >> 27 & 255) - 128 - p};
    }
    case UNIVAC1108:
        if (!is_split(f))
            return (Exact){negative, m.first & ones(p), (int)(m.first >> p) + f->min_exponent - p};
        return (Exact){negative, (m.first & ones(24)) << 36 | m.second,
                       (int)(m.first >> 24) + f->min_exponent - p};
    case CDC6400:
        return (Exact){negative, m.first & ones(48), cdc6400_exponent(m.first >> 48)};
    default: {
        int field = m.first >> (p - 1), is_normal = field != 0;
        uint64_t fraction = (m.first & ones(p - 1)) | (uint64_t)is_normal << (p - 1);
        return (Exact){negative, fraction, field - is_normal + f->min_exponent - p};
    }
    }
}

INLINE LongExact lengthened(Exact x) { return (LongExact){x.negative, x.significand, x.exponent}; }

/* The stored fields of any finite word. */
INLINE LongExact decode_long(const Format *f, Word a) {
    Exact x = decode(f, a);
    if (!is_cdc_double(f)) return lengthened(x);
    uint64_t low = decode(&CDC6400_SINGLE, whole(a.second)).significand;
    return (LongExact){x.negative, (Long)x.significand << 48 | low, x.exponent - 48};
}

INLINE bool is_zero(const Format *f, Word a) {
    return is_cdc_double(f) ? decode_long(f, a).significand == 0 : decode(f, a).significand == 0;
}

/* The word for a normalised 0.fraction * 2**exponent; of a CDC double, the first 48 bits and then `rest`.
 * Declines outside the range of full precision. */
INLINE bool pack(const Format *f, bool negative, uint64_t fraction, uint64_t rest, int exponent, Word *z) {
    uint64_t above_least = (unsigned)(exponent - f->min_exponent);
    if (UNLIKELY(above_least > (unsigned)(f->max_exponent - f->min_exponent))) return false;
    int p = f->precision;
    Word m;
    if (f->family == IBM370)
        m = whole(above_least >> 2 << p | fraction);
    else if (f->family == IEEE)
        m = whole((above_least << (p - 1)) + fraction);
    else if (f->family == CDC6400)
        m = (Word){cdc6400_field(exponent - 48) << 48 | fraction, cdc6400_field(exponent - 96) << 48 | rest};
    else if (!is_split(f))
        m = whole(above_least << p | fraction);
    else if (f->family == IBM7094)
        m = (Word){(above_least + 27) << 27 | fraction >> 27, above_least << 27 | (fraction & ones(27))};
    else
        m = (Word){above_least << 24 | fraction >> 36, fraction & ones(36)};
    *z = negate_if(f, negative, m);
    return true;
}

/* Normalise and round (layout.c). An inexact significand needs two spare bits, the last one set. */
bool encode(const Format *f, LongExact x, Rule rounding, Word *z);

/* `encode` and chop, in one register: the hot paths' way. */
INLINE bool chop(const Format *f, Exact x, Word *z) {
    if (is_cdc_double(f)) return encode(f, lengthened(x), CHOPPED, z);
    if (UNLIKELY(x.significand == 0)) {
        *z = zero(f, x.negative);
        return true;
    }
    int spare = __builtin_clzll(x.significand), top = 64 - spare + x.exponent;
    int leading_zeros = f->family == IBM370 ? -top & 3 : 0;
    uint64_t fraction = x.significand << spare >> (64 - f->precision + leading_zeros);
    return pack(f, x.negative, fraction, 0, top + leading_zeros, z);
}

#endif
