"""Lengthening or refining a step whose first trial was better than the start."""

from fanfold.port.dd.curve import OPTR
from fanfold.port.dd.search import exits, fits
from fanfold.port.dd.search.state import Icon, Search


def begin(s: Search) -> None:
    if s.ICONX >= 0:  # L1668
        fits.fit_slope_and_one_trial(s)  # L1669 L1670
        s.FXOPT, s.DELOPT = OPTR(s.curve)  # L1671
        if s.little_to_gain(s.Q):  # L1672
            exits.take_this_trial(s)
            return
        if (s.FXOPT - s.FX).sign() < 0:  # L1673
            s.FXP = s.FX  # L1674
            s.QP = s.Q  # L1675
            s.say("TRY OPTIM")  # L1676
            s.FX = s.FXOPT  # L1677
            s.ICON = Icon.MINIMUM_AT_ONCE  # L1678
            exits.ask_for_trial(s)  # L1679
            return
    s.ICON = Icon.DOUBLED  # L1681
    double(s)


def double(s: Search) -> None:
    s.FXP = s.FX  # L1682
    s.QP = s.Q  # L1683
    s.say("TRY MORE")  # L1684
    s.FX = 2.0 * s.FX  # L1685
    exits.ask_for_trial(s)  # L1686


def judge_doubled(s: Search) -> None:
    if s.ICONX >= 0:  # L1691
        fits.fit_slope_and_two_trials(s)  # L1692 L1693
    else:
        fits.fit_start_and_two_trials(s)  # L1694 L1695
    s.FXOPT, s.DELOPT = OPTR(s.curve)  # L1696
    double_again_or_stop(s)


def judge_doubled_again(s: Search) -> None:
    fits.fit_three_trials(s)
    s.FXOPT, s.DELOPT = OPTR(s.curve)  # L1747
    double_again_or_stop(s)  # L1748


def double_again_or_stop(s: Search) -> None:
    if (s.FXOPT - s.FX).sign() < 0:  # L1697
        stop_growing(s)
    elif (s.Q - s.QP).sign() >= 0:  # L1698  the fit says further, and the values say no
        s.say("QUIT ON PREV")  # L1725
        exits.take_previous_trial(s)
    elif s.little_to_gain(s.Q):  # L1699
        exits.take_this_trial(s)
    else:
        s.ICON = Icon.DOUBLED_AGAIN  # L1700
        s.FXPP = s.FXP  # L1701
        s.QPP = s.QP  # L1702
        double(s)  # L1703


def stop_growing(s: Search) -> None:
    """The fitted minimum lies behind this trial: try it, if it promises enough over the best so far."""
    if (s.Q - s.QP).sign() >= 0:  # L1707
        if s.little_to_gain(s.QP):  # L1708
            settle_for_previous(s)
            return
    elif s.little_to_gain(s.Q):  # L1711
        exits.take_this_trial(s)
        return
    else:
        s.FXP = s.FX  # L1712
        s.QP = s.Q  # L1718
    s.say("TRY OPTIM")  # L1720
    s.ICON = Icon.MINIMUM_AFTER_GROWTH  # L1721
    s.FX = s.FXOPT  # L1722
    exits.ask_for_trial(s)  # L1723


def settle_for_previous(s: Search) -> None:
    s.say("TAKE PREV")  # L1709
    exits.take_previous_trial(s)  # L1710


def judge_minimum_after_growth(s: Search) -> None:
    if (s.Q - s.QP).sign() <= 0:  # L1736
        exits.take_minimum(s)
    else:
        s.say("QUIT ON LOW")  # L1737
        exits.take_previous_trial(s)  # L1738


def judge_minimum_at_once(s: Search) -> None:
    if (s.Q - s.QP).sign() <= 0:  # L1800
        exits.take_minimum(s)
        return
    fits.fit_slope_and_two_trials(s)  # L1801 L1802
    s.FXOPT, s.DELOPT = OPTR(s.curve)  # L1803
    if (s.FXOPT - s.FXP).sign() <= 0 or s.little_to_gain(s.QP):  # L1804 L1805
        settle_for_previous(s)
    else:
        s.ICON = Icon.DOUBLED  # L1807
        s.FX = 2.0 * s.FXP  # L1808
        s.say("NO ,TRY MORE")  # L1809
        exits.ask_for_trial(s)  # L1810
