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

static Word long_step(Steps in, Operation operation, Word a, Word b) {
    Word z = a;
    *in.done &= in.operations[operation](in.format, a, b, &z);
    return z;
}

static uint64_t step(Steps in, Operation operation, uint64_t a, uint64_t b) {
    return long_step(in, operation, whole(a), whole(b)).first;
}

static const uint64_t TWICE = 1 << HALF;

static uint64_t guess_7094(uint64_t x) { return ((x & TWICE) / 2 + x) / 2 + 0100400000000; }

static Word single_7094(Steps single, Steps wide, uint64_t x) {
    uint64_t root = guess_7094(x);
    Word total;
    for (int i = 0; i < 3; i++) {
        total = long_step(wide, ADD, whole(step(single, DIVIDE, x, root)), whole(root));
        root = total.first - TWICE;
    }
    Exact rounded = decode(&IBM7094_SINGLE, whole(root));
    rounded.significand += total.second >> (HALF - 1) & 1;
    *single.done &= chop(&IBM7094_SINGLE, rounded, &total);
    return total;
}

static Word double_7094(Steps single, Steps wide, uint64_t high, uint64_t low) {
    uint64_t root = guess_7094(high);
    for (int i = 0; i < 3; i++) root = step(single, ADD, step(single, DIVIDE, high, root), root) - TWICE;
    if (!*single.done) return whole(0);
    int halved = high % TWICE >= root % TWICE;
    uint64_t remainder =
        (high / TWICE + halved - HALF) * TWICE + (high % TWICE << (HALF - halved)) % (root % TWICE);
    Word total = long_step(wide, ADD, whole(root), whole(step(single, DIVIDE, high, root)));
    uint64_t second =
        step(single, ADD, total.second, step(single, DIVIDE, step(single, ADD, remainder, low), root));
    second = second >= TWICE ? second - TWICE : 1ULL << 35 | (TWICE - second);
    return long_step(wide, ADD, whole(second), whole(total.first - TWICE));
}

static uint64_t unnormalised_sum(Steps in, uint64_t a, uint64_t b) {
    const Format *f = in.format;
    Exact sum = aligned_sum(f, whole(a), whole(b), GUARD_DIGIT);
    uint64_t characteristic = (sum.exponent + GUARD_DIGIT + f->precision - f->min_exponent) / 4;
    int carry = sum.significand >> (f->precision + 4) != 0;
    uint64_t fraction = sum.significand >> (4 + 4 * carry);
    return fraction ? (sum.negative << 7 | (characteristic + carry)) << f->precision | fraction : 0;
}

static uint64_t halved(Steps in, uint64_t a) {
    return step(in, DIVIDE, a, (uint64_t)0x412 << (in.format->bits - 12));
}

static uint64_t newton_370(Steps in, uint64_t x, uint64_t root) {
    return halved(in, unnormalised_sum(in, step(in, DIVIDE, x, root), root));
}

static uint64_t short_370(Steps single, uint64_t x) {
    bool odd = x >> 24 & 1;
    uint64_t a = odd ? 0x216B9F40 : 0x21AE7D00, b = odd ? 0x527E8 : 0x149FA2;
    uint64_t divisor = 0x0D73F185 + ((x & 0xFFFFFF) << 4);
    uint64_t guess = a - ((b << 32) - divisor) / divisor + (x >> 25 << 24);
    uint64_t root = newton_370(single, x, guess), quotient = step(single, DIVIDE, x, root);
    uint64_t nudged = unnormalised_sum(single, root, (guess & 0xFF000000) | 1);
    return step(single, ADD, halved(single, step(single, SUBTRACT, nudged, quotient)), quotient);
}

static uint64_t long_370(Steps single, Steps wide, uint64_t x) {
    uint64_t high = x >> 32, biased = (x >> 56) + 0x31, scale = biased >> 1 << 24, offset = scale | 0x423A2A;
    uint64_t linear =
        step(wide, MULTIPLY, step(single, ADD, scale | (high & 0xFFFFFF), offset) << 32, 0x48385F07ULL << 32);
    uint64_t root = linear >> 32;
    for (uint64_t i = 0; i < 2 * (biased & 1); i++) root = step(single, ADD, root, root);
    root = newton_370(single, high, newton_370(single, high, root));
    root = newton_370(wide, x, root << 32 | (linear & ones(32)));
    uint64_t difference = step(wide, SUBTRACT, step(wide, DIVIDE, x, root), root);
    uint64_t half = unnormalised_sum(single, halved(single, difference >> 32), offset | 1ULL << 31);
    return step(wide, ADD, unnormalised_sum(single, half, offset) << 32 | (difference & ones(32)), root);
}

/* For a positive word of either IBM machine. */
static bool period_root(const Format *f, Word x, Word *z) {
    bool is_370 = f->family == IBM370, done = true;
    if (decode(f, x).significand >> (f->precision - (is_370 ? 4 : 1)) == 0) return false;
    const Format *s = is_370 ? &IBM370_SINGLE : &IBM7094_SINGLE,
                 *w = is_370 ? &IBM370_DOUBLE : &IBM7094_DOUBLE;
    Steps single = {s, operations_for(s), &done}, wide = {w, operations_for(w), &done};
    Word root = f->bits == 32   ? whole(short_370(single, x.first))
                : f->bits == 64 ? whole(long_370(single, wide, x.first))
                : f->bits == 36 ? single_7094(single, wide, x.first)
                                : double_7094(single, wide, x.first, x.second);
    if (done) *z = root;
    return done;
}

#endif
