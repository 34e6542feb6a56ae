"""The fits that SRCHS shares among its steps. The original calls them with ASSIGN and GO TO."""

from fanfold.port.dd.curve import CALXR, POINT, SETR, SLOPE
from fanfold.port.dd.search.state import Search


def fit_slope_and_one_trial(s: Search) -> None:
    SETR(POINT, s.real.zero, s.Q0, 1, s.curve)  # L1536
    SETR(POINT, s.FX, s.Q, 2, s.curve)  # L1537
    SETR(SLOPE, s.Q0, s.DQ0, 3, s.curve)  # L1538
    CALXR(3, s.curve)  # L1539
    return  # L1540


def fit_slope_and_two_trials(s: Search) -> None:  # L1569  nothing jumps to this entry; callers use the next
    SETR(POINT, s.real.zero, s.Q0, 1, s.curve)  # L1570
    SETR(POINT, s.FX, s.Q, 2, s.curve)  # L1571
    SETR(POINT, s.FXP, s.QP, 3, s.curve)  # L1572
    SETR(SLOPE, s.Q0, s.DQ0, 4, s.curve)  # L1573
    CALXR(4, s.curve)  # L1574
    return  # L1575


def fit_start_and_two_trials(s: Search) -> None:
    SETR(POINT, s.real.zero, s.Q0, 1, s.curve)  # L1763
    SETR(POINT, s.FX, s.Q, 2, s.curve)  # L1764
    SETR(POINT, s.FXP, s.QP, 3, s.curve)  # L1765
    CALXR(3, s.curve)  # L1766
    return  # L1767


def fit_three_trials(s: Search) -> None:
    SETR(POINT, s.FX, s.Q, 1, s.curve)  # L1743
    SETR(POINT, s.FXP, s.QP, 2, s.curve)  # L1744
    SETR(POINT, s.FXPP, s.QPP, 3, s.curve)  # L1745
    CALXR(3, s.curve)  # L1746
