/* IBM's own SQRT and DSQRT. The twin of arithmetic/ibm_roots.py, which explains the steps. */
#ifndef FANFOLD_IBM_ROOTS_H
#define FANFOLD_IBM_ROOTS_H

#include "real.h"

/* One format's arithmetic, for a sequence of steps that declines as a whole if any step does. */
typedef struct {
    const Format *format;
    const BinaryOperation *operations;
    bool *done;
} Steps;

static Word step(Steps in, Operation operation, Word a, Word b) {
    Word z = a;
    *in.done &= in.operations[operation](in.format, a, b, &z);
    return z;
}

static const uint64_t TWICE = 1 << HALF;

static uint64_t guess_7094(uint64_t x) { return ((x & TWICE) / 2 + x) / 2 + 0100400000000; }

static Word single_7094(Steps single, Steps wide, uint64_t x) {
    Word root = guess_7094(x), total = 0;
    for (int i = 0; i < 3; i++) {
        total = step(wide, ADD, step(single, DIVIDE, x, root) << 36, root << 36);
        root = (total >> 36) - TWICE;
    }
    Exact rounded = decode(&IBM7094_SINGLE, root);
    rounded.significand += total >> (HALF - 1) & 1;
    *single.done = *single.done && encode(&IBM7094_SINGLE, rounded, CHOPPED, &root);
    return root;
}

static Word double_7094(Steps single, Steps wide, Word x) {
    uint64_t high = x >> 36, low = x & ones(36), root = guess_7094(high);
    for (int i = 0; i < 3; i++) root = step(single, ADD, step(single, DIVIDE, high, root), root) - TWICE;
    if (!*single.done) return 0;
    int halved = high % TWICE >= root % TWICE;
    uint64_t remainder = (high / TWICE + halved - HALF) * TWICE + (high % TWICE << (HALF - halved)) % (root % TWICE);
    Word total = step(wide, ADD, (Word)root << 36, step(single, DIVIDE, high, root) << 36);
    Word second = step(single, ADD, total & ones(36), step(single, DIVIDE, step(single, ADD, remainder, low), root));
    second = second >= TWICE ? second - TWICE : negate(&IBM7094_SINGLE, TWICE - second);
    return step(wide, ADD, second << 36, ((total >> 36) - TWICE) << 36);
}

static Word unnormalised_sum(Steps in, Word a, Word b) {
    const Format *f = in.format;
    int exponent;
    int64_t total = aligned_sum(f, a, b, GUARD_DIGIT, &exponent);
    Word characteristic = (absolute(f, a) > absolute(f, b) ? absolute(f, a) : absolute(f, b)) >> f->precision;
    int carry = magnitude_of(total) >> (f->precision + 4) != 0;
    uint64_t fraction = magnitude_of(total) >> (4 + 4 * carry);
    return fraction ? negate_if(f, total < 0, (characteristic + carry) << f->precision | fraction) : 0;
}

static Word halved(Steps in, Word a) { return step(in, DIVIDE, a, (Word)0x412 << (in.format->bits - 12)); }

static Word newton_370(Steps in, Word x, Word root) {
    return halved(in, unnormalised_sum(in, step(in, DIVIDE, x, root), root));
}

static Word short_370(Steps single, uint64_t x) {
    bool odd = x >> 24 & 1;
    uint64_t a = odd ? 0x216B9F40 : 0x21AE7D00, b = odd ? 0x527E8 : 0x149FA2;
    uint64_t divisor = 0x0D73F185 + ((x & 0xFFFFFF) << 4);
    uint64_t guess = a - ((b << 32) - divisor) / divisor + (x >> 25 << 24);
    Word root = newton_370(single, x, guess), quotient = step(single, DIVIDE, x, root);
    Word nudged = unnormalised_sum(single, root, (guess & 0xFF000000) | 1);
    return step(single, ADD, halved(single, step(single, SUBTRACT, nudged, quotient)), quotient);
}

static Word long_370(Steps single, Steps wide, uint64_t x) {
    uint64_t high = x >> 32, biased = (x >> 56) + 0x31, scale = biased >> 1 << 24, offset = scale | 0x423A2A;
    Word linear = step(wide, MULTIPLY, step(single, ADD, scale | (high & 0xFFFFFF), offset) << 32, 0x48385F07ULL << 32);
    Word root = linear >> 32;
    for (uint64_t i = 0; i < 2 * (biased & 1); i++) root = step(single, ADD, root, root);
    root = newton_370(single, high, newton_370(single, high, root));
    root = newton_370(wide, x, root << 32 | (linear & ones(32)));
    Word difference = step(wide, SUBTRACT, step(wide, DIVIDE, x, root), root);
    Word half = unnormalised_sum(single, halved(single, difference >> 32), negate(&IBM370_SINGLE, offset));
    return step(wide, ADD, unnormalised_sum(single, half, offset) << 32 | (difference & ones(32)), root);
}

/* For a positive word of either IBM machine. */
static bool period_root(const Format *f, Word x, Word *z) {
    bool is_370 = f->family == IBM370, done = true;
    if (decode(f, x).significand >> (f->precision - (is_370 ? 4 : 1)) == 0) return false;
    const Format *s = is_370 ? &IBM370_SINGLE : &IBM7094_SINGLE, *w = is_370 ? &IBM370_DOUBLE : &IBM7094_DOUBLE;
    Steps single = {s, operations_for(s), &done}, wide = {w, operations_for(w), &done};
    Word root = f->bits == 32   ? short_370(single, x)
                : f->bits == 64 ? long_370(single, wide, x)
                : f->bits == 36 ? single_7094(single, wide, x)
                                : double_7094(single, wide, x);
    if (done) *z = root;
    return done;
}

#endif
