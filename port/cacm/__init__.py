"""CACM Algorithms 314 to 317 (November 1967), ported from their ALGOL.

The functions here set up a call and report how it ended. The procedures themselves are in `algorithm314`
to `algorithm317`: each returns the scalars that the original assigned to its arguments, and takes the
original's global procedures by keyword. Storage that ALGOL leaves undefined starts as zero.
"""

from fanfold.port.cacm.calling import (
    BrownOutcome,
    NdinvOutcome,
    Outcome,
    TaylorOutcome,
    permutation,
    run_brown,
    run_ndinv,
    run_taylor,
)
from fanfold.port.cacm.common import Ending, Iterate

__all__ = [
    "BrownOutcome",
    "Ending",
    "Iterate",
    "NdinvOutcome",
    "Outcome",
    "TaylorOutcome",
    "permutation",
    "run_brown",
    "run_ndinv",
    "run_taylor",
]
