/* The vocabulary of the kernel: words, formats and exact values.
 *
 * Every operation has the shape `bool op(const Format *f, Word a, Word b, Word *z)`. It returns false,
 * leaving *z alone, to DECLINE: always where the reference would trap, and wherever a case is too rare to
 * deserve C. The caller then has the Python reference do that one operation, so traps and fix-ups are written
 * only once.
 *
 * Operations are inlined. Given one of the constant formats below, they fold to code for that format alone.
 */
#ifndef FANFOLD_FORMAT_H
#define FANFOLD_FORMAT_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#define INLINE static inline /* inlining instrumented code takes minutes */
#else
#define INLINE static inline __attribute__((always_inline))
#endif
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Loops for one format use the shifts and vectors that x86 has had since 2013. An older host takes the
 * general loop instead. */
#if defined(__x86_64__) && defined(__linux__)
#define SPECIALISED __attribute__((target("avx2,bmi,bmi2,lzcnt")))
#define CAN_SPECIALISE (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
#else
#define SPECIALISED
#define CAN_SPECIALISE true
#endif

/* `second` is the low word of a 72- or 120-bit double, and otherwise 0. */
typedef struct {
    uint64_t first, second;
} Word;

typedef unsigned __int128 Long; /* compilers make slow code of it, so hot paths avoid it */

/* These enumerations are repeated, in order, in __init__.py. */
typedef enum { IBM370, IBM7094, UNIVAC1108, CDC6400, IEEE } Family;
typedef enum { HARDWARE, ROUNDED, CHOPPED, UNGUARDED, RX, PERIOD, EVEN } Rule;

typedef struct {
    Family family;
    int bits, precision;
    int min_exponent, max_exponent; /* of 0.fraction * 2**exponent, at full precision */
    Rule add, multiply, divide, functions;
} Format;

#define PLAIN_RULES HARDWARE, HARDWARE, HARDWARE, PERIOD

static const Format IBM370_SINGLE = {IBM370, 32, 24, -256, 252, PLAIN_RULES};
static const Format IBM370_DOUBLE = {IBM370, 64, 56, -256, 252, PLAIN_RULES};
static const Format IBM7094_SINGLE = {IBM7094, 36, 27, -128, 127, PLAIN_RULES};
static const Format IBM7094_DOUBLE = {IBM7094, 72, 54, -101, 127, PLAIN_RULES};
static const Format UNIVAC1108_SINGLE = {UNIVAC1108, 36, 27, -128, 127, PLAIN_RULES};
static const Format UNIVAC1108_DOUBLE = {UNIVAC1108, 72, 60, -1024, 1023, PLAIN_RULES};
static const Format CDC6400_SINGLE = {CDC6400, 60, 48, -974, 1070, PLAIN_RULES};
static const Format CDC6400_DOUBLE = {CDC6400, 120, 96, -926, 1070, PLAIN_RULES};
static const Format BINARY32 = {IEEE, 32, 24, -125, 128, PLAIN_RULES};
static const Format BINARY64 = {IEEE, 64, 53, -1021, 1024, PLAIN_RULES};

#define EACH_FORMAT(X)                                                                                     \
    X(IBM370_SINGLE) X(IBM370_DOUBLE) X(IBM7094_SINGLE) X(IBM7094_DOUBLE) X(UNIVAC1108_SINGLE)             \
    X(UNIVAC1108_DOUBLE) X(CDC6400_SINGLE) X(CDC6400_DOUBLE) X(BINARY32) X(BINARY64)

INLINE bool same_format(const Format *f, const Format *g) { return memcmp(f, g, sizeof *f) == 0; }

INLINE bool is_split(const Format *f) { return f->bits > 64; }

INLINE int first_bits(const Format *f) { return is_split(f) ? f->bits / 2 : f->bits; }

INLINE Word whole(uint64_t bits) { return (Word){bits, 0}; }

INLINE bool same_word(Word a, Word b) { return a.first == b.first && a.second == b.second; }

/* The value significand * 2**exponent. */
typedef struct {
    bool negative;
    uint64_t significand;
    int exponent;
} Exact;

typedef struct {
    bool negative;
    Long significand;
    int exponent;
} LongExact;

enum { UNORDERED = 2 };

/* From 1 to 64 of them. */
INLINE uint64_t ones(int count) { return ~0ULL >> (64 - count); }

INLINE int bit_length(Long x) {
    uint64_t high = x >> 64, low = x;
    return high ? 128 - __builtin_clzll(high) : low ? 64 - __builtin_clzll(low) : 0;
}

/* Any count from 0 up. */
INLINE uint64_t shift_right(uint64_t x, int count) { return UNLIKELY(count > 63) ? 0 : x >> count; }

/* Signs are often random, so these two do without a branch. */
INLINE int64_t with_sign(bool negative, uint64_t magnitude) {
    return (int64_t)((magnitude ^ -(uint64_t)negative) + negative);
}

INLINE uint64_t magnitude_of(int64_t x) { return with_sign(x < 0, x); }

INLINE int sign_of(int64_t x) { return (x > 0) - (x < 0); }

#endif
