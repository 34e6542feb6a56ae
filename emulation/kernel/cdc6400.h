/* CDC 6400 floating point. The twin of arithmetic/cdc6400.py and cdc6400_instructions.py.
 *
 * An instruction here returns INDEFINITE for whatever it does not handle. That spreads through a sequence as it
 * would on the machine, and the sequence declines at its end.
 */
#ifndef FANFOLD_CDC6400_H
#define FANFOLD_CDC6400_H

#include "layout.h"

typedef enum { FORM_FX, FORM_DX, FORM_RX } Form;

#define CDC (&CDC6400_SINGLE)
static const uint64_t INDEFINITE = 01777ULL << 48, NORMAL_BIT = 1ULL << 47, ONE_THIRD = 02525252525252525;

INLINE bool has_zero_field(uint64_t a) { return absolute(CDC, a) >> 48 == 0; }

INLINE uint64_t cdc_pack(bool negative, uint64_t coefficient, int exponent) {
    if (UNLIKELY(exponent >= 1023)) return INDEFINITE;
    if (UNLIKELY(exponent < -1023)) return 0;
    return negate_if(CDC, negative, cdc6400_field(exponent) << 48 | coefficient);
}

INLINE uint64_t cdc_half(Form form, bool negative, Word accumulator, int upper_exponent) {
    if (form == FORM_DX) return cdc_pack(negative, accumulator & ones(48), upper_exponent - 48);
    return cdc_pack(negative, accumulator >> 48, upper_exponent);
}

INLINE uint64_t cdc_normalise(uint64_t a) {
    if (UNLIKELY(is_special(CDC, a))) return INDEFINITE;
    Exact x = decode(CDC, a);
    int shift = 48 - bit_length(x.significand);
    return x.significand ? cdc_pack(x.negative, (uint64_t)x.significand << shift, x.exponent - shift) : 0;
}

INLINE uint64_t cdc_add(Form form, uint64_t a, uint64_t b) {
    if (UNLIKELY(is_special(CDC, a) || is_special(CDC, b))) return INDEFINITE;
    bool swap = decode(CDC, a).exponent < decode(CDC, b).exponent;
    Exact x = decode(CDC, swap ? b : a), y = decode(CDC, swap ? a : b);
    bool opposed = x.negative != y.negative;
    Word larger = x.significand << 48, smaller = y.significand << 48;
    if (form == FORM_RX) {
        larger |= NORMAL_BIT;
        if ((x.significand & y.significand & NORMAL_BIT) || opposed) smaller |= NORMAL_BIT;
    }
    int gap = x.exponent - y.exponent;
    smaller >>= gap < 96 ? gap : 96;
    __int128 total = larger + ((smaller ^ -(Word)opposed) + opposed);
    bool negative = total ? x.negative != (total < 0) : x.negative && y.negative;
    Word size = total < 0 ? -total : total;
    int carry = size >> 96;
    return cdc_half(form, negative, size >> carry, x.exponent + carry);
}

INLINE uint64_t cdc_multiply(Form form, uint64_t a, uint64_t b) {
    if (UNLIKELY(is_special(CDC, a) || is_special(CDC, b))) return INDEFINITE;
    Exact x = decode(CDC, a), y = decode(CDC, b);
    bool negative = x.negative != y.negative, both_normalised = x.significand & y.significand & NORMAL_BIT;
    Word product = (Word)(uint64_t)x.significand * (uint64_t)y.significand + (form == FORM_RX ? NORMAL_BIT / 2 : 0);
    if (UNLIKELY(has_zero_field(a) || has_zero_field(b))) {
        bool is_integer_product = has_zero_field(a) && has_zero_field(b) && !both_normalised;
        if (!is_integer_product) return 0;
        return negate_if(CDC, negative, form == FORM_DX ? product & ones(48) : product >> 48);
    }
    int shift = both_normalised && product >> 95 == 0;
    return cdc_half(form, negative, product << shift, x.exponent + y.exponent + 48 - shift);
}

INLINE uint64_t cdc_divide(Form form, uint64_t a, uint64_t b) {
    if (UNLIKELY(is_special(CDC, a) || is_special(CDC, b) || has_zero_field(b))) return INDEFINITE;
    if (has_zero_field(a)) return 0;
    Exact x = decode(CDC, a), y = decode(CDC, b);
    if (UNLIKELY(x.significand >= 2 * y.significand)) return INDEFINITE;
    uint64_t quotient = (x.significand << 48 | (form == FORM_RX ? ONE_THIRD : 0)) / y.significand;
    int carry = quotient >> 48;
    return cdc_pack(x.negative != y.negative, quotient >> carry, x.exponent - y.exponent - 48 + carry);
}

/* The double-precision sequences. */

static uint64_t fx_add(uint64_t a, uint64_t b) { return cdc_add(FORM_FX, a, b); }
static uint64_t dx_add(uint64_t a, uint64_t b) { return cdc_add(FORM_DX, a, b); }
static uint64_t fx_multiply(uint64_t a, uint64_t b) { return cdc_multiply(FORM_FX, a, b); }
static uint64_t dx_multiply(uint64_t a, uint64_t b) { return cdc_multiply(FORM_DX, a, b); }
INLINE uint64_t minus(uint64_t a) { return negate(CDC, a); }

static Word renormalised(uint64_t upper, uint64_t lower) {
    uint64_t high = cdc_normalise(fx_add(upper, lower)), low = cdc_normalise(dx_add(upper, lower));
    return (Word)fx_add(high, low) << 60 | dx_add(high, low);
}

static inline Word double_sum(uint64_t high_a, uint64_t low_a, uint64_t high_b, uint64_t low_b) {
    return renormalised(cdc_normalise(fx_add(high_a, high_b)), fx_add(dx_add(high_a, high_b), fx_add(low_a, low_b)));
}

static inline Word double_product(uint64_t high_a, uint64_t low_a, uint64_t high_b, uint64_t low_b) {
    uint64_t upper = fx_multiply(high_a, high_b);
    if (decode(CDC, upper).significand == 0) return (Word)upper << 60;
    uint64_t cross = fx_add(fx_multiply(high_a, low_b), fx_multiply(low_a, high_b));
    return renormalised(upper, fx_add(dx_multiply(high_a, high_b), cross));
}

static inline Word double_quotient(uint64_t high_a, uint64_t low_a, uint64_t high_b, uint64_t low_b) {
    uint64_t first = cdc_divide(FORM_FX, high_a, high_b);
    if (decode(CDC, first).significand == 0) return (Word)first << 60;
    uint64_t product = fx_multiply(first, high_b);
    uint64_t upper = fx_add(cdc_normalise(fx_add(high_a, minus(product))), dx_add(high_a, minus(product)));
    uint64_t lower = fx_add(low_a, minus(dx_multiply(first, high_b)));
    uint64_t remainder = fx_add(fx_add(upper, lower), minus(fx_multiply(first, low_b)));
    return renormalised(first, cdc_divide(FORM_FX, cdc_normalise(remainder), high_b));
}

#define HALVES(a) (uint64_t)((a) >> 60), (uint64_t)((a) & ones(60))

INLINE Form form_of(Rule rule) { return rule == RX ? FORM_RX : FORM_FX; }

INLINE bool cdc6400_store(const Format *f, Word result, Word *z) {
    if (UNLIKELY(is_special(f, result))) return false;
    *z = result;
    return true;
}

INLINE bool has_underflowed(const Format *f, Word result, Word a, Word b) {
    return UNLIKELY(result == 0) && decode(f, a).significand && decode(f, b).significand;
}

INLINE bool cdc6400_add(const Format *f, Word a, Word b, Word *z) {
    Word sum = f->bits == 120 ? double_sum(HALVES(a), HALVES(b)) : cdc_normalise(cdc_add(form_of(f->add), a, b));
    return cdc6400_store(f, sum, z);
}

INLINE bool cdc6400_multiply(const Format *f, Word a, Word b, Word *z) {
    Word product = f->bits == 120 ? double_product(HALVES(a), HALVES(b)) : cdc_multiply(form_of(f->multiply), a, b);
    return !has_underflowed(f, product, a, b) && cdc6400_store(f, product, z);
}

INLINE bool cdc6400_divide(const Format *f, Word a, Word b, Word *z) {
    Word quotient = f->bits == 120 ? double_quotient(HALVES(a), HALVES(b)) : cdc_divide(form_of(f->divide), a, b);
    return !has_underflowed(f, quotient, a, b) && cdc6400_store(f, quotient, z);
}

INLINE bool cdc6400_compare(const Format *f, Word a, Word b, int *outcome) {
    Word difference;
    if (!cdc6400_add(f, a, negate(f, b), &difference)) return false;
    *outcome = with_sign(is_negative(f, difference), decode(f, difference).significand != 0);
    return true;
}

#endif
