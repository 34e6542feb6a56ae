"""The last resort: one trial behind the start, to measure the slope afresh."""

from fanfold.port.dd.curve import DERR, OPTR
from fanfold.port.dd.extremes import amin1
from fanfold.port.dd.search import exits, fits
from fanfold.port.dd.search.state import Icon, Search


def begin(s: Search) -> None:
    s.say("REVERSE")  # L1756
    s.FX = -amin1(s.FX, s.FXMIN)  # L1757
    s.ICON = Icon.REVERSED  # L1758
    exits.ask_for_trial(s)  # L1759


def judge_reversed(s: Search) -> None:
    fits.fit_start_and_two_trials(s)  # L1772 L1776
    if DERR(s.real.zero, s.curve).sign() >= 0:  # L1777
        report_no_progress(s)
        return
    s.FXOPT, s.DELOPT = OPTR(s.curve)  # L1779
    s.say("TRY OPTIM")  # L1780
    s.ICON = Icon.MINIMUM_AFTER_REVERSAL  # L1781
    s.FX = s.FXOPT  # L1782
    exits.ask_for_trial(s)  # L1783


def judge_minimum_after_reversal(s: Search) -> None:
    if (s.Q - s.Q0).sign() < 0:  # L1795
        exits.take_minimum(s)
    else:
        report_no_progress(s)


def report_no_progress(s: Search) -> None:
    s.FX = s.real.zero  # L1785
    s.FXOPT = s.real.zero  # L1786
    s.ICON = Icon.NO_PROGRESS  # L1787
    s.Q = s.Q0  # L1788
    s.say("NO GO")  # L1789
    exits.ask_for_trial(s)  # L1790
