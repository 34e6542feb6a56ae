"""Shortening a step whose first trial was no better than the start."""

from fanfold.port.dd.curve import OPTR
from fanfold.port.dd.search import exits, fits, reverse
from fanfold.port.dd.search.state import Icon, Search


def retreat(s: Search) -> None:
    """After a failed trial, go to the fitted minimum, but shorten the step at most fourfold."""
    if s.ICONX < 0:  # L1534
        retreat_without_slope(s)
        return
    fits.fit_slope_and_one_trial(s)  # L1535
    s.FXOPT, s.DELOPT = OPTR(s.curve)  # L1542
    s.FXP = s.FX  # L1543
    s.QP = s.Q  # L1544
    if (s.FXOPT - 0.25 * s.FX).sign() <= 0:  # L1545
        quarter_or_stop(s)
    else:
        s.say("TRY OPTIM")  # L1546
        s.ICON = Icon.MINIMUM_AFTER_FAILURE  # L1547
        s.FX = s.FXOPT  # L1548
        exits.ask_for_trial(s)  # L1549


def retreat_without_slope(s: Search) -> None:
    s.FXP = s.FX  # L1753
    s.QP = s.Q  # L1754
    if (0.25 * s.FX - s.FXMIN).sign() <= 0:  # L1755
        reverse.begin(s)
    else:
        quarter(s)


def judge_minimum_after_failure(s: Search) -> None:
    if (s.Q - s.Q0).sign() < 0:  # L1557
        exits.take_minimum(s)
    elif (s.FX - s.FXMIN).sign() <= 0:  # L1558
        give_up(s)
    else:
        s.ICONX = -1  # L1559  the slope has misled the fit
        retreat_without_slope(s)  # L1560


def give_up(s: Search) -> None:
    s.say("NG, STOP")  # L1561
    s.FXOPT = s.real.zero  # L1562
    stay_at_start(s)  # L1563


def stay_at_start(s: Search) -> None:
    s.Q = s.Q0  # L1565
    s.FX = s.real.zero  # L1566
    exits.finish(s)  # L1567


def quarter_or_stop(s: Search) -> None:
    if (0.25 * s.FX - s.FXMIN).sign() >= 0:  # L1580
        quarter(s)
        return
    s.say("CUT STOPPED")  # L1581
    if (s.Q - s.Q0).sign() < 0:  # L1582
        s.FXOPT = s.FX  # L1583  a fault: this better trial is noted, and then not taken
    else:
        s.FXOPT = s.real.zero
    stay_at_start(s)  # L1584


def quarter(s: Search) -> None:
    s.say("CUT")  # L1593
    s.FX = 0.25 * s.FX  # L1594
    s.ICON = Icon.QUARTER  # L1595
    exits.ask_for_trial(s)  # L1596


def judge_quarter(s: Search) -> None:
    if (s.Q - s.Q0).sign() >= 0:  # L1612
        retreat(s)
        return
    if s.ICONX >= 0:  # L1613
        fits.fit_slope_and_two_trials(s)  # L1614 L1615
    else:
        fits.fit_start_and_two_trials(s)  # L1616 L1617
    s.FXOPT, s.DELOPT = OPTR(s.curve)  # L1620
    if s.little_to_gain(s.Q):  # L1621
        exits.take_this_trial(s)
    else:
        improve_on_quarter(s)


def improve_on_quarter(s: Search) -> None:
    s.FXP = s.FX  # L1622
    s.QP = s.Q  # L1623
    if (s.FXOPT - 0.25 * s.FX).sign() <= 0:  # L1624
        if s.ICONX < 0:  # L1625
            quarter(s)
        else:
            quarter_or_stop(s)
    elif (s.FXOPT - s.FXP).sign() <= 0:  # L1626
        s.say("TRY OPTIM")  # L1636
        s.FX = s.FXOPT  # L1637
        s.ICON = Icon.MINIMUM_AFTER_CUT  # L1638
        exits.ask_for_trial(s)  # L1639
    else:
        s.say("TAKE BEST")  # L1627
        if (s.Q - s.QP).sign() < 0:  # L1628  never: QP has just been set to Q
            s.FXOPT = s.FX  # L1629 L1630
        else:
            s.FXOPT = s.FXP  # L1631
            s.FX = s.FXOPT  # L1632
        exits.finish(s)  # L1633


def judge_minimum_after_cut(s: Search) -> None:
    if (s.Q - s.QP).sign() <= 0:  # L1645
        exits.take_minimum(s)
        return
    s.say("TAKE PREV")  # L1646
    s.FXOPT = s.FXP  # L1647 L1648
    if s.ICONX >= 0:  # L1651  nothing reads this last fit
        fits.fit_slope_and_two_trials(s)  # L1652 L1658
    else:
        fits.fit_start_and_two_trials(s)  # L1659 L1660
    s.Q = s.QP  # L1661
    s.FX = s.FXOPT  # L1662
    exits.finish(s)  # L1663
