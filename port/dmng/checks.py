"""The checks made on entry to DRMNG, and the allocation of V. Each returns a code, or None if all is well."""

from fanfold.port.dmng import subscripts as at
from fanfold.port.dmng import summary
from fanfold.port.dmng.defaults import controls
from fanfold.port.dmng.state import LEAST_LIV, SCALARS_IN_V, State, storage_needed
from fanfold.port.dmng.subscripts import Code


def check_storage(run: State, LIV: int, LV: int) -> Code | None:
    """Check N and the lengths, and on entry with 12 or 13 lay out V."""
    IV, entry = run.IV, run.code
    if LIV >= at.LASTIV:
        IV[at.LASTIV] = LEAST_LIV
    if LIV < LEAST_LIV:
        return Code.LIV_TOO_SMALL
    if entry == Code.LV_TOO_SMALL:
        # DIVSET has refused V before DMNG could ask for the gradient's share, so allow for that too.
        IV[at.LASTV] = storage_needed(run.n) + run.n
        return Code.LV_TOO_SMALL
    if not Code.WANTS_FUNCTION <= entry <= Code.ALLOCATED:
        return Code.BAD_ENTRY
    if entry in (Code.FRESH_START, Code.ALLOCATE_ONLY):
        extra, IV[at.VNEED] = IV[at.VNEED], 0
        IV[at.LMAT] = SCALARS_IN_V + 1
        IV[at.NEXTV] = storage_needed(run.n) + 1
        IV[at.LASTV] = storage_needed(run.n) + extra
        run.allocated_n = run.n
    if run.n < 1:
        return Code.BAD_N
    if run.n != run.allocated_n:
        return Code.N_CHANGED
    return Code.LV_TOO_SMALL if IV[at.LASTV] > LV else None


def check_controls(run: State, fresh: bool) -> int | None:
    """Print a complaint for each control out of range and each bad scale; the last decides the code."""
    code: int | None = None
    for control in controls(run.real):
        if not control.lowest <= run.V[control.subscript] <= control.highest:
            summary.complain_of_control(run, control)
            code = control.subscript
    if fresh and (run.V[at.DINIT] > 0 or run.IV[at.DTYPE] > 0):
        return code
    for i, scale in enumerate(run.d, 1):
        if not scale > 0:
            summary.complain_of_scale(run, i)
            code = Code.BAD_SCALE
    return code
