"""SQUARE: damped least squares by the Massara-Fidler rule (W. S. Ishak, McMaster SOC-88, 1975)."""

from fanfold.port.square.driver import Ending, Solution, solve
from fanfold.port.square.run import Trial, User

__all__ = ["Ending", "Solution", "Trial", "User", "solve"]
