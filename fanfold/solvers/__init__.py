"""The ported solvers behind SciPy's interface, for a user's own problem on any machine."""

from fanfold.solvers.functions import least_squares, minimize, root
from fanfold.solvers.result import Result
from fanfold.solvers.scipy_methods import conopt, dmng
from fanfold.solvers.stops import RefusePoint

__all__ = ["RefusePoint", "Result", "conopt", "dmng", "least_squares", "minimize", "root"]
