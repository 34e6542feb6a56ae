"""A trace, regrouped so that it is the same on every machine until a branch differs.

Machines fetch operands in different orders, so fetches are gathered under the statement that made them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from fanfold.emulation.fortran.diagnostics import Place
from fanfold.emulation.fortran.execution.events import Datum, Event, Executed, Fetched, Printed, Stored
from fanfold.emulation.fortran.symbols.model import Unit
from fanfold.studies.divergence.listing import Listing

Operands: TypeAlias = dict[tuple[str, int | None], Datum]

# One WRITE can fetch a whole array. A formula never has so many operands.
_MOST_OPERANDS = 256


class Frame(NamedTuple):
    """The statement that a routine is at, and what it has fetched so far."""

    unit: Unit
    place: Place
    operands: Operands
    caller: Frame | None


class Moment(NamedTuple):
    """`frame` is the statement that led to the event: for Executed, the one before."""

    event: Executed | Stored | Printed
    frame: Frame | None


def moments(events: Iterable[Event], listing: Listing) -> Iterator[Moment]:
    frame: Frame | None = None
    for event in events:
        place, previous = event.place, frame
        if frame is None or (place is not frame.place and listing.unit(place) is not frame.unit):
            frame = _frame_of(listing.unit(place), place, frame)
        if isinstance(event, Executed):
            yield Moment(event, previous)
            frame = Frame(frame.unit, place, {}, frame.caller)
        elif isinstance(event, Fetched):
            name = event.name
            if frame.caller and place != frame.place and _is_result(frame.unit, name):
                frame, name = frame.caller, f"{name}(...)"
                while (name, None) in frame.operands:  # a further call in the same statement
                    name += "'"
            if len(frame.operands) < _MOST_OPERANDS:
                frame.operands[name, event.element] = event.value
        else:
            yield Moment(event, frame)


def _frame_of(unit: Unit, place: Place, current: Frame | None) -> Frame:
    """There is no recursion, so an active routine is being returned to, and any other is being called."""
    frame = current
    while frame and frame.unit is not unit:
        frame = frame.caller
    return frame or Frame(unit, place, {}, current)


def _is_result(unit: Unit, name: str) -> bool:
    return name in unit.symbols and unit.symbols[name].result
