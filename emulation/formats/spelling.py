"""How each system's FORTRAN library spelled its fields. docs/formats.md grades the evidence."""

from dataclasses import dataclass, replace
from typing import Literal

__all__ = ["CDC6400", "IBM370", "IBM7094", "IBM7094_E38", "MODERN", "UNIVAC1108", "Spelling"]


@dataclass(frozen=True)
class Spelling:
    """The defaults are gfortran's."""

    name: str
    conversion: Literal["half even", "half up", "ibm7094", "ibm360"] = "half even"
    """How a binary value becomes decimal digits: rounded exactly, or by one of IBM's routines."""
    quirks: Literal["none", "os360", "ibsys"] = "none"
    """Small habits that one library alone had."""
    leading_zero: bool = True
    """Whether a fraction is `0.5`, where there is room, or always `.5`."""
    exponent_letter: bool = True
    exponent_plus: str = "+"
    double_exponent_digits: int = 2
    letter_by_item: bool = False
    """Whether the item's precision, not the field, chooses between the letters E and D."""
    scale_keeps_decimals: bool = False
    """Whether 3PE12.4 has four decimals; by the standard it has two."""
    zero: Literal["digits", "0.0", "0.", "no exponent", "E-38"] = "digits"
    """An exact zero: like any other number, cut short, with its exponent blank, or with the least one."""
    signed_zero: bool = True
    """Whether a zero word with its sign set prints a minus."""
    too_wide: Literal["asterisks", "cut left"] = "asterisks"
    """A field that overflows is filled with asterisks, or loses its left end."""
    infinite: str = "Infinity"
    indefinite: str = "NaN"
    standard_fields: bool = True
    """Today's rules, not the period's: types must match, O and Z drop zeros, G decides after rounding."""
    blanks_are_zeros: bool = True
    """FORTRAN IV's rule, kept on every machine so that a deck reads the same data wherever it runs."""
    blank_field_is_minus_zero: bool = False
    line_length: int | None = None
    """The longest printer record, with its carriage control."""
    wraps_long_lines: bool = False
    """Whether a field that would pass that length starts a new record; if not, the record is kept whole."""
    holds_last_line: bool = False
    """Whether the last record of a WRITE waits for the next one, so that system messages overtake it."""
    namelist_mark: str = "&"


MODERN = Spelling("modern")

_PERIOD = Spelling("period", conversion="half up", standard_fields=False)

IBM370 = replace(
    _PERIOD,
    name="ibm370",
    conversion="ibm360",
    quirks="os360",
    exponent_plus=" ",
    letter_by_item=True,
    scale_keeps_decimals=True,
    zero="0.0",
    signed_zero=False,
    line_length=133,
    wraps_long_lines=True,
)
IBM7094 = replace(
    _PERIOD,
    name="ibm7094",
    conversion="ibm7094",
    quirks="ibsys",
    exponent_plus=" ",
    scale_keeps_decimals=True,
    zero="0.",
    too_wide="cut left",
    blank_field_is_minus_zero=True,
    line_length=132,
    holds_last_line=True,
    namelist_mark="$",
)
IBM7094_E38 = replace(IBM7094, name="ibm7094+e38", zero="E-38")
UNIVAC1108 = replace(
    _PERIOD,
    name="univac1108",
    leading_zero=False,
    exponent_letter=False,
    double_exponent_digits=3,
    zero="no exponent",
    line_length=133,
    namelist_mark="$",
)
CDC6400 = replace(
    _PERIOD,
    name="cdc6400",
    leading_zero=False,
    zero="0.",
    infinite="R",
    indefinite="I",
    blank_field_is_minus_zero=True,
    line_length=137,
    namelist_mark="$",
)
