"""DMNG (Gay, 1980): unconstrained minimization by BFGS updates and double dogleg steps.

`Minimization` sets up a call and reports how it ended. DMNG, DIVSET and DRMNG take the original's
arguments and then a `Host`. Only `driver` is a port: the document describes the rest but does not list it.
"""

from fanfold.port.dmng.calling import Minimization, Outcome
from fanfold.port.dmng.defaults import DIVSET
from fanfold.port.dmng.driver import DMNG
from fanfold.port.dmng.host import Host, Iteration
from fanfold.port.dmng.iteration import DRMNG
from fanfold.port.dmng.subscripts import IV_CONTROLS, V_CONTROLS, Code

__all__ = [
    "DIVSET",
    "DMNG",
    "DRMNG",
    "IV_CONTROLS",
    "V_CONTROLS",
    "Code",
    "Host",
    "Iteration",
    "Minimization",
    "Outcome",
]
