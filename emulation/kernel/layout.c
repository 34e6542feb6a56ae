/* The one place that rounds. */
#include "layout.h"

bool encode(const Format *f, LongExact x, Rule rounding, Word *z) {
    if (x.significand == 0) {
        *z = zero(f, x.negative);
        return true;
    }
    int digit_bits = f->family == IBM370 ? 4 : 1;
    int length = bit_length(x.significand), top = length + x.exponent;
    int leading_zeros = -top & (digit_bits - 1), kept = f->precision - leading_zeros;
    top += leading_zeros;

    Long aligned = x.significand << (128 - length), fraction = aligned >> (128 - kept);
    if (rounding != CHOPPED) {
        Long dropped = aligned << kept, half = (Long)1 << 127;
        bool tie_goes_up = (fraction & 1) | !(rounding == EVEN || f->family == IEEE);
        fraction += (dropped > half) | ((dropped == half) & tie_goes_up);
        if (fraction >> f->precision) {
            fraction >>= digit_bits;
            top += digit_bits;
        }
    }
    if (is_cdc_double(f)) return pack(f, x.negative, fraction >> 48, fraction & ones(48), top, z);
    return pack(f, x.negative, fraction, 0, top, z);
}
