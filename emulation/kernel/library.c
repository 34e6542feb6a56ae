/* Correctly rounded functions by Ziv's method: take the host's result at a higher precision, and keep it only
 * if its whole error interval rounds to one word. Otherwise try a wider type, and at last decline. */
#define __STDC_WANT_IEC_60559_TYPES_EXT__
#include "library.h"

#include <float.h>

#include "ibm_roots.h"
#include "real.h"

/* A bound on the host library's error, in units of its last place. glibc documents at most 4 for these. */
enum { SLACK = 16 };

static bool settle(const Format *f, LongExact estimate, Word *z) {
    LongExact below = estimate, above = estimate;
    below.significand -= SLACK;
    above.significand += SLACK;
    Word low, high;
    if (!encode(f, below, f->functions, &low) || !encode(f, above, f->functions, &high) ||
        !same_word(low, high))
        return false;
    *z = low;
    return true;
}

/* The same code serves each host type; `suffix` is that of its functions' names. */
#define DEFINE_ATTEMPT(name, Host, digits, suffix)                                                         \
    static Host name##_load(const Format *f, Word a) {                                                     \
        LongExact x = decode_long(f, a);                                                                   \
        Host count = f->precision < 64 ? (Host)(int64_t)x.significand : (Host)x.significand;               \
        Host size = ldexp##suffix(count, x.exponent);                                                      \
        return x.negative ? -size : size;                                                                  \
    }                                                                                                      \
    static bool name(const Format *f, Function function, Word a, Word b, Word *z) {                        \
        static Host (*const unary[])(Host) = {                                                             \
            sqrt##suffix, exp##suffix,  log##suffix,  log10##suffix, sin##suffix,  cos##suffix, tan##suffix, \
            asin##suffix, acos##suffix, atan##suffix, sinh##suffix,  cosh##suffix, tanh##suffix};          \
        if (f->precision + 8 > digits) return false;                                                       \
        Host x = name##_load(f, a);                                                                        \
        Host result = function == POWER   ? pow##suffix(x, name##_load(f, b))                              \
                      : function == ATAN2 ? atan2##suffix(x, name##_load(f, b))                            \
                                          : unary[function](x);                                            \
        if (!isnormal(result)) return false;                                                               \
        int exponent;                                                                                      \
        Host fraction = frexp##suffix(fabs##suffix(result), &exponent) * (Host)((Long)1 << digits);        \
        Long significand = digits <= 64 ? (uint64_t)fraction : (Long)fraction;                             \
        return settle(f, (LongExact){result < 0, significand, exponent - digits}, z);                      \
    }

DEFINE_ATTEMPT(in_double, double, DBL_MANT_DIG, )

/* IBM's double-double has no fixed precision. */
#if LDBL_MANT_DIG == 64 || LDBL_MANT_DIG == 113
DEFINE_ATTEMPT(in_long_double, long double, LDBL_MANT_DIG, l)
#else
#define in_long_double(...) false
#endif

#if defined(__GLIBC__) && __HAVE_DISTINCT_FLOAT128
DEFINE_ATTEMPT(in_quadruple, _Float128, 113, f128)
#else
#define in_quadruple(...) false
#endif

/* Exact, by integers: the host's root is only the first guess. */
static bool square_root(const Format *f, Exact x, Word *z) {
    x = normalised(x, f->precision);
    int shift = f->precision + 3 + ((x.exponent - f->precision - 3) & 1);
    Long square = (Long)x.significand << shift;
    uint64_t root = sqrt(ldexp(x.significand, shift));
    if (f->precision > 48) root = (root + (uint64_t)(square / root)) / 2;
    while ((Long)root * root > square) root--;
    while ((Long)(root + 1) * (root + 1) <= square) root++;
    bool inexact = (Long)root * root != square;
    return encode(f, (LongExact){false, root << 1 | inexact, (x.exponent - shift) / 2 - 1}, f->functions, z);
}

/* Arguments at which the result is zero, which no interval could settle. */
static bool is_root(const Format *f, Function function, Word a) {
    Word one;
    if (function == LOG || function == LOG10 || function == ACOS)
        return real_from_int(f, 1, &one) && same_word(a, one);
    return is_zero(f, a) && function < ATAN2 && function != EXP && function != COS && function != COSH;
}

bool real_function(const Format *f, Function function, Word a, Word b, Word *z) {
    if (is_special(f, a) || (function >= ATAN2 && is_special(f, b))) return false;
    if (is_root(f, function, a)) {
        *z = zero(f, is_negative(f, a));
        return true;
    }
    /* The machines differ over these arguments. */
    if (function >= ATAN2 && !is_ordinary(f, a)) return false;
    if ((function == POWER || function == SQRT) && is_negative(f, a)) return false;

    bool is_ibm = f->family == IBM370 || f->family == IBM7094;
    if (function == SQRT && is_ibm && f->functions == PERIOD) return period_root(f, a, z);
    if (function == SQRT && !is_cdc_double(f)) return square_root(f, decode(f, a), z);
    bool fits_double = f->max_exponent < DBL_MAX_EXP;
    return (fits_double && in_double(f, function, a, b, z)) || in_long_double(f, function, a, b, z) ||
           in_quadruple(f, function, a, b, z);
}
