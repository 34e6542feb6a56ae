"""The ways out of SRCHS: asking for a trial, and ending the search."""

from fanfold.port.dd.search.state import Icon, Search


def ask_for_first_trial(s: Search) -> None:
    if s.ILIMX > 0 and (s.FX - s.FXMAX).sign() >= 0:  # L1839 L1840
        s.ACTION[1] = s.real.one  # L1841
        s.say("      LIMITED", at=2)  # L1842 L1843
    else:
        s.ACTION[1] = s.real.one  # L1844
        s.say(" " * 12, at=2)  # L1845 L1846
    ask_for_trial(s)


def ask_for_trial(s: Search) -> None:
    """Hold the trial at FXMAX; a second one in a row beyond it ends the search there."""
    if s.ILIMX > 0 and (s.FX - 0.999 * s.FXMAX).sign() > 0:  # L1828 L1829
        s.FX = s.FXMAX  # L1830  the scan has lost this card: a guess
        if s.ILIM > 0:  # L1831
            finish(s)
        else:
            s.ILIM = s.ILIMX  # L1832 L1833
    else:
        s.ILIM = 0  # L1834 L1835


def finish(s: Search) -> None:
    s.ICON = Icon.DONE  # L1820
    if s.ILIMX > 0 and (s.FX - s.FXMAX).sign() >= 0:  # L1821 L1822
        s.ILIM = s.ILIMX  # L1825 L1826
    else:
        s.ILIM = 0  # L1823 L1824


def take_minimum(s: Search) -> None:
    """The trial at the fitted minimum is the best so far."""
    s.say("OPTIM OK")  # L1601
    finish(s)  # L1602


def take_this_trial(s: Search) -> None:
    """The fit promises too little to be worth another trial."""
    s.FXOPT = s.FX  # L1814
    s.say("TAKE")  # L1815
    finish(s)  # L1816


def take_previous_trial(s: Search) -> None:
    s.FXOPT = s.FXP  # L1726 L1727
    s.FX = s.FXP  # L1729
    s.Q = s.QP  # L1730
    finish(s)  # L1731
