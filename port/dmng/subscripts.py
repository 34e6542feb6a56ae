"""The documented places in IV and V, under their original names, and the return codes."""

from enum import IntEnum
from types import MappingProxyType

# In IV.
TOOBIG = 2
VNEED = 4
NFCALL = 6
NFGCAL = 7
DTYPE = 16
MXFCAL = 17
MXITER = 18
OUTLEV = 19
PARPRT = 20
PRUNIT = 21
SOLPRT = 22
STATPR = 23
X0PRT = 24
INITH = 25
G = 28
NGCALL = 30
NITER = 31
LMAT = 42
LASTIV = 44
LASTV = 45
NEXTV = 47

# In V: results.
DGNORM = 1
DSTNRM = 2
NREDUC = 6
PREDUC = 7
F = 10
F0 = 13
RELDX = 17

# In V: the controls that the method reads. V_CONTROLS also names those that are only checked.
DECFAC = 22
INCFAC = 23
RDFCMN = 24
RDFCMX = 25
TUNER1 = 26
TUNER2 = 27
TUNER3 = 28
TUNER4 = 29
TUNER5 = 30
AFCTOL = 31
RFCTOL = 32
XCTOL = 33
XFTOL = 34
LMAX0 = 35
LMAXS = 36
SCTOL = 37
DINIT = 38
BIAS = 43

_IV_NAMES = "DTYPE MXFCAL MXITER OUTLEV PARPRT PRUNIT SOLPRT STATPR X0PRT INITH"
_V_NAMES = (
    "EPSLON PHMNFC PHMXFC DECFAC INCFAC RDFCMN RDFCMX TUNER1 TUNER2 TUNER3 TUNER4 TUNER5 "
    "AFCTOL RFCTOL XCTOL XFTOL LMAX0 LMAXS SCTOL DINIT DTINIT D0INIT DFAC ETA0 BIAS"
)
IV_CONTROLS = MappingProxyType({name: place for place, name in enumerate(_IV_NAMES.split(), DTYPE)})
V_CONTROLS = MappingProxyType({name: place for place, name in enumerate(_V_NAMES.split(), 19)})


class Code(IntEnum):
    """Values of IV(1). A value from 19 to 43 is the subscript of a V entry that is out of range."""

    SET_DEFAULTS = 0
    WANTS_FUNCTION = 1
    WANTS_GRADIENT = 2
    X_CONVERGENCE = 3
    RELATIVE_CONVERGENCE = 4
    X_AND_RELATIVE_CONVERGENCE = 5
    ABSOLUTE_CONVERGENCE = 6
    SINGULAR_CONVERGENCE = 7
    FALSE_CONVERGENCE = 8
    EVALUATION_LIMIT = 9
    ITERATION_LIMIT = 10
    STOPX = 11
    FRESH_START = 12
    ALLOCATE_ONLY = 13
    ALLOCATED = 14
    LIV_TOO_SMALL = 15
    LV_TOO_SMALL = 16
    N_CHANGED = 17
    BAD_SCALE = 18
    FIRST_FUNCTION_REFUSED = 63
    BAD_STATE = 64
    GRADIENT_REFUSED = 65
    BAD_ALGORITHM = 67
    BAD_ENTRY = 80
    BAD_N = 81


_MEANINGS = MappingProxyType(
    {
        3: "X-convergence: the last Newton step changed x by no more than XCTOL",
        4: "relative function convergence: f cannot fall by more than RFCTOL of its size",
        5: "X- and relative function convergence: both XCTOL and RFCTOL are met",
        6: "absolute function convergence: |f| is below AFCTOL",
        7: "singular convergence: no step of length LMAXS is expected to lower f by SCTOL of its size",
        8: "false convergence: the steps fell below XFTOL without the predicted fall in f; the gradient "
        "may be wrong, f noisy or not smooth, or the tolerances too tight",
        9: "the limit on function evaluations, MXFCAL, was reached",
        10: "the limit on iterations, MXITER, was reached",
        11: "STOPX asked for an interruption",
        14: "storage has been allocated",
        15: "IV is too short",
        16: "V is too short",
        17: "N has changed since the run began",
        18: "the scale vector D has an entry that is not positive",
        63: "f cannot be computed at the starting point",
        64: "the private entries of IV do not describe a run in progress",
        65: "the gradient could not be computed",
        67: "the first argument of DIVSET is not 2",
        80: "IV(1) was not between 0 and 14 on entry",
        81: "N is not positive",
    }
)


def meaning(code: int) -> str:
    """Why DMNG returned with this value in IV(1)."""
    for name, subscript in V_CONTROLS.items():
        if subscript == code:
            return f"{name}, V({code}), is out of range"
    return _MEANINGS[code]
