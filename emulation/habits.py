"""What a machine's compiler and run-time system did where the language leaves a choice.

docs/engine.md gives the evidence for each.
"""

from dataclasses import dataclass
from typing import Literal

__all__ = ["CDC6400", "IBM370", "IBM7094", "MODERN", "UNIVAC1108", "Habits"]


@dataclass(frozen=True)
class Habits:
    #: Terms and factors are regrouped as IBM's 7094 compiler did; otherwise they go left to right.
    reorders: bool = False
    #: Single operands in a double expression are widened before any operation.
    double_context: bool = False
    #: A DO loop runs once even when its limit is below its start.
    one_trip: bool = True
    #: After a DO loop its variable keeps the last trip's value; otherwise it is one step further.
    keeps_last_index: bool = False
    #: A computed GO TO out of range ends the job; otherwise it goes on to the next statement.
    checks_computed_go_to: bool = False
    #: RETURN k may count every dummy argument, not only those that stand for labels.
    returns_by_position: bool = False
    #: Scalar arguments are copied in on entry and back on return.
    copies_arguments: bool = False
    #: Whose sequences of operations serve for constant powers and complex arithmetic.
    compiler: Literal["gfortran", "ibm360", "ibm7094", "plain"] = "plain"
    #: How .TRUE. is stored and told from .FALSE.
    truth: Literal["nonzero", "low bit", "negative"] = "nonzero"
    #: How many traps of a run are also announced on the printer.
    printed_traps: int = 0
    #: The job ends at this many overflows, or this many divisions by zero.
    fatal_traps: int | None = None


IBM370 = Habits(copies_arguments=True, compiler="ibm360", fatal_traps=10)
IBM7094 = Habits(
    reorders=True,
    double_context=True,
    keeps_last_index=True,
    checks_computed_go_to=True,
    compiler="ibm7094",
    printed_traps=5,
)
UNIVAC1108 = Habits(returns_by_position=True, truth="low bit")
CDC6400 = Habits(truth="negative")
MODERN = Habits(compiler="gfortran")
