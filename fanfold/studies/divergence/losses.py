"""Which statements cost one machine its digits, measured against the reference.

A statement is charged for the digits by which its result falls short of its worst operand. Small charges add
up along a chain of values, so a sum of many terms or an unstable recurrence is found as well as a single
cancellation.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from fanfold.emulation.fortran.diagnostics import Place
from fanfold.emulation.fortran.execution.events import Datum
from fanfold.studies.divergence.listing import Listing
from fanfold.studies.divergence.moments import Frame
from fanfold.studies.divergence.result import Loss, Point
from fanfold.studies.divergence.values import Parts, agreement, magnitude, parts, sure_digits

_LEAST_LOSS = 1.0
_RECOVERY = 1.0  # a value that regains so many digits starts a new chain
_CHAINS_KEPT = 10_000
_CHARGES_KEPT = 12
_POINTS = 250


class _Chain(NamedTuple):
    """A value's right digits, the fewest among its ancestors, and the charges for each fall to a new low."""

    digits: float
    lowest: float
    charges: dict[Place, float]


@dataclass
class _Account:
    executions: int = 0
    lost: float = 0.0
    step: int = 0
    before: float = 0.0
    after: float = 0.0


class Ledger:
    def __init__(self) -> None:
        self.curve = Curve()
        self._accounts: dict[Place, _Account] = {}
        # A chain is known by its value on both runs, since one variable may have many names.
        self._chains: dict[tuple[int, int], _Chain] = {}
        self._older_chains: dict[tuple[int, int], _Chain] = {}

    def store(self, step: int, value: Datum, frame: Frame, true_value: Datum, true_frame: Frame) -> None:
        mine, true = parts(value), parts(true_value)
        if mine and (digits := _right_digits(mine, true)) is not None:
            self.curve.add(step, digits)
            self._charge(step, mine, true, digits, frame, true_frame)

    def culprit(self, value: Datum, true_value: Datum) -> Place | None:
        """The statement charged most along the chain that led to a value, if its share is a large one."""
        mine = parts(value)
        chain = self._chain(mine, parts(true_value)) if mine else None
        if chain is None or not chain.charges:
            return None
        place, charge = max(chain.charges.items(), key=lambda entry: entry[1])
        lost = sure_digits(mine[0].type.format) - chain.lowest
        return place if charge >= max(_LEAST_LOSS, lost / 3) else None

    def losses(self, listing: Listing) -> tuple[Loss, ...]:
        losses = [
            Loss(
                listing.statement(place), round(a.lost, 1), a.executions, a.step, *_tenths(a.before, a.after)
            )
            for place, a in self._accounts.items()
            if a.lost >= _LEAST_LOSS
        ]
        return tuple(sorted(losses, key=lambda loss: (-loss.lost, loss.step)))

    def _chain(self, mine: Parts, true: Parts) -> _Chain | None:
        key = mine[0].word, true[0].word
        return self._chains.get(key) or self._older_chains.get(key)

    def _charge(
        self, step: int, mine: Parts, true: Parts, digits: float, frame: Frame, true_frame: Frame
    ) -> _Chain:
        sure = sure_digits(mine[0].type.format)
        before, lowest, charges = self._worst_operand(step, frame, true_frame, _Chain(sure, sure, {}))
        account = self._accounts.get(frame.place) or self._accounts.setdefault(frame.place, _Account())
        account.executions += 1
        if before - digits > account.before - account.after:
            account.step, account.before, account.after = step, before, digits
            account.lost = max(account.lost, before - digits)
        if digits > lowest + _RECOVERY:
            lowest, charges = digits, {}
        elif digits < lowest:
            charge = charges.get(frame.place, 0.0) + lowest - digits
            if len(charges) > _CHARGES_KEPT:
                charges = dict(sorted(charges.items(), key=lambda entry: entry[1])[1:])
            lowest, charges = digits, {**charges, frame.place: charge}
            account.lost = max(account.lost, charge)
        chain = _Chain(digits, lowest, charges)
        if digits < sure:
            if len(self._chains) == _CHAINS_KEPT:
                self._older_chains, self._chains = self._chains, {}
            self._chains[mine[0].word, true[0].word] = chain
        return chain

    def _worst_operand(self, step: int, frame: Frame, true_frame: Frame, worst: _Chain) -> _Chain:
        for name, value in frame.operands.items():
            if name not in true_frame.operands:
                continue
            if isinstance(value, int):
                if value != true_frame.operands[name]:
                    return _Chain(0.0, 0.0, {})
                continue
            mine, true = parts(value), parts(true_frame.operands[name])
            chain = self._chain(mine, true)
            if chain is None:
                digits = _right_digits(mine, true)
                if digits is None:
                    continue
                chain = _Chain(digits, digits, {})
                is_damaged = digits < sure_digits(mine[0].type.format)
                if is_damaged and frame.caller and true_frame.caller and _is_expression(name[0], frame):
                    chain = self._charge(step, mine, true, digits, frame.caller, true_frame.caller)
            if chain.digits < worst.digits:
                worst = chain
        return worst


def _is_expression(name: str, frame: Frame) -> bool:
    """Whether an operand that no statement stored is an argument that the caller worked out."""
    symbol = frame.unit.symbols.get(name)
    is_argument = symbol is not None and symbol.dummy and not symbol.dimensions
    return is_argument and frame.caller is not None and any(map(parts, frame.caller.operands.values()))


def _right_digits(mine: Parts, true: Parts) -> float | None:
    """None where the true value is zero but for the reference's own round-off: such a value has no digits."""
    digits = agreement(mine, true)
    if digits < 1 and magnitude(true) < -0.75 * true[0].type.format.precision:
        return None
    return min(digits, sure_digits(mine[0].type.format))


def _tenths(before: float, after: float) -> tuple[float, float]:
    return round(before, 1), round(after, 1)


class _Stretch(NamedTuple):
    step: int
    fewest: float
    total: float
    values: int


class Curve:
    """Right digits along the run, in a bounded number of stretches that widen as it goes on."""

    def __init__(self) -> None:
        self._stretches: dict[int, _Stretch] = {}
        self._width = 1

    def add(self, step: int, digits: float) -> None:
        while step > _POINTS * 2 * self._width:
            narrow, self._stretches = self._stretches, {}
            self._width *= 2
            for stretch in narrow.values():
                self._merge(stretch)
        self._merge(_Stretch(step, digits, digits, 1))

    def _merge(self, new: _Stretch) -> None:
        at = (new.step - 1) // self._width
        if old := self._stretches.get(at):
            new = _Stretch(
                new.step, min(old.fewest, new.fewest), old.total + new.total, old.values + new.values
            )
        self._stretches[at] = new

    def points(self) -> tuple[Point, ...]:
        return tuple(
            Point(step, round(fewest, 2), round(total / values, 2))
            for step, fewest, total, values in self._stretches.values()
        )
