"""Binary values as decimal digits. A value is significand * 2**exponent, and positive."""

from math import floor, log10

__all__ = ["decade", "rounded"]

_LOG10_2 = log10(2)


def decade(significand: int, exponent: int) -> int:
    """The n for which 10**(n - 1) <= value < 10**n."""
    estimate = log10(significand) + exponent * _LOG10_2
    nearest = round(estimate)
    if abs(estimate - nearest) > 1e-6:
        return floor(estimate) + 1
    numerator, denominator = ratio(significand, exponent, -nearest)
    return nearest + (numerator >= denominator)


def ratio(significand: int, exponent: int, places: int) -> tuple[int, int]:
    """value * 10**places as a numerator and a denominator."""
    numerator, denominator = (significand << exponent, 1) if exponent >= 0 else (significand, 1 << -exponent)
    if places >= 0:
        return numerator * 10**places, denominator
    return numerator, denominator * 10**-places


def rounded(significand: int, exponent: int, places: int, ties_to_even: bool) -> int:
    """value * 10**places, rounded to a whole number."""
    numerator, denominator = ratio(significand, exponent, places)
    whole, remainder = divmod(2 * numerator + denominator, 2 * denominator)
    return whole & ~1 if ties_to_even and not remainder else whole
