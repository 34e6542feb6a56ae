/* Each format's operations as plain functions, and the operations that are built from them. */
#include "real.h"

#define DEFINE_OPERATION(name, operation, format)                                                          \
    static bool name##_##operation(const Format *f, Word a, Word b, Word *z) {                             \
        (void)f;                                                                                           \
        return real_##operation(format, a, b, z);                                                          \
    }

#define DEFINE_OPERATIONS(name, format)                                                                    \
    DEFINE_OPERATION(name, add, format)                                                                    \
    DEFINE_OPERATION(name, subtract, format)                                                               \
    DEFINE_OPERATION(name, multiply, format)                                                               \
    DEFINE_OPERATION(name, divide, format)                                                                 \
    DEFINE_OPERATION(name, copy_sign, format)                                                              \
    static const BinaryOperation name##_OPERATIONS[] = {name##_add, name##_subtract, name##_multiply,      \
                                                        name##_divide, name##_copy_sign};

#define DEFINE_FOR_CONSTANT(format) DEFINE_OPERATIONS(format, &format)

EACH_FORMAT(DEFINE_FOR_CONSTANT)
DEFINE_OPERATIONS(VARIANT, f)

const BinaryOperation *operations_for(const Format *f) {
#define MATCH(format) if (same_format(f, &format)) return format##_OPERATIONS;
    EACH_FORMAT(MATCH)
    return VARIANT_OPERATIONS;
}

bool real_truncate(const Format *f, Word a, Word *z) {
    if (is_special(f, a)) return false;
    LongExact x = decode_long(f, a);
    if (x.exponent < 0)
        return encode(f, (LongExact){x.negative, x.exponent > -128 ? x.significand >> -x.exponent : 0, 0},
                      CHOPPED, z);
    *z = a;
    return true;
}

bool real_remainder(const Format *f, Word a, Word b, Word *z) {
    if (f->family == IEEE) {
        double x = ieee_load(f, a), y = ieee_load(f, b);
        return isfinite(x) && isfinite(y) && y != 0 && ieee_store(f, fmod(x, y), x, y, false, z);
    }
    Word part;
    bool done = VARIANT_divide(f, a, b, &part) && real_truncate(f, part, &part) &&
                VARIANT_multiply(f, part, b, &part) && VARIANT_subtract(f, a, part, z);
    if (done && f->family == IBM7094 && !is_ordinary(f, *z)) *z = whole(0);
    return done;
}

bool real_power_int(const Format *f, Word a, int64_t n, Word *z) {
    if (f->family == IBM7094 && (f->bits == 72 || !is_ordinary(f, a))) return false;
    if (n == 0) return real_from_int(f, 1, z);
    uint64_t remaining = magnitude_of(n);
    for (; !(remaining & 1); remaining >>= 1)
        if (!VARIANT_multiply(f, a, a, &a)) return false;
    Word result = a, one;
    while (remaining >>= 1) {
        if (!VARIANT_multiply(f, a, a, &a)) return false;
        if ((remaining & 1) && !VARIANT_multiply(f, result, a, &result)) return false;
    }
    if (n < 0) return real_from_int(f, 1, &one) && VARIANT_divide(f, one, result, z);
    *z = result;
    return true;
}
