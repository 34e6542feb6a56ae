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
    leading_zero: bool = True
    """Whether a fraction is `0.5`, where there is room, or always `.5`."""
    exponent_letter: bool = True
    exponent_plus: str = "+"
    double_exponent_digits: int = 2
    zero: Literal["digits", "0.0", "0.", "no exponent", "E-38"] = "digits"
    """An exact zero: like any other number, cut short, with its exponent blank, or with the least one."""
    signed_zero: bool = True
    """Whether a zero word with its sign set prints a minus."""
    too_wide: Literal["asterisks", "cut left", "flag left"] = "asterisks"
    """A field that overflows is filled with asterisks, loses its left end, or does so behind one asterisk."""
    infinite: str = "Infinity"
    indefinite: str = "NaN"
    standard_fields: bool = True
    """Today's rules, not the period's: O and Z without leading zeros, G decided after rounding, E for all."""
    blanks_are_zeros: bool = False
    line_length: int | None = None
    """The longest printer record, with its carriage control."""
    holds_last_line: bool = False
    """Whether the last record of a WRITE waits for the next one, so that system messages overtake it."""
    namelist_mark: str = "&"


MODERN = Spelling("modern")

_PERIOD = Spelling("period", conversion="half up", standard_fields=False, blanks_are_zeros=True)

IBM370 = replace(
    _PERIOD,
    name="ibm370",
    conversion="ibm360",
    exponent_plus=" ",
    zero="0.0",
    signed_zero=False,
    line_length=133,
)
IBM7094 = replace(
    _PERIOD,
    name="ibm7094",
    conversion="ibm7094",
    exponent_plus=" ",
    zero="0.",
    too_wide="cut left",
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
    line_length=137,
    namelist_mark="$",
)
