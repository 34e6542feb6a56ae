"""Tracing the two machines and the reference side by side, for as long as they do the same statements."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

from fanfold.emulation.fortran.diagnostics import Place
from fanfold.emulation.fortran.execution.events import Datum, Executed, Printed, Stored
from fanfold.emulation.fortran.program import Program, StepLimitError
from fanfold.studies.divergence.listing import Listing
from fanfold.studies.divergence.losses import Ledger
from fanfold.studies.divergence.moments import Moment, moments
from fanfold.studies.divergence.result import Difference, Parting, Statement, Way
from fanfold.studies.divergence.values import agreement, parts, same_text, shown, sure_digits

#: Values differ by more than round-off once they are this many digits short of what the coarser format holds.
ROUND_OFF_DIGITS = 1

_LEAST_DIGITS_SHOWN = 10
_VALUES_SHOWN = 8
_STEPS_BETWEEN_REPORTS = 500


def _discard(text: str) -> None:
    pass


class Lockstep:
    """`programs` holds the two machines and then the reference."""

    def __init__(
        self,
        programs: Mapping[str, Program],
        machines: tuple[str, str],
        reference: str,
        listing: Listing,
        max_items: int,
    ) -> None:
        self._max_items = max_items
        self._programs = programs
        self._machines = machines
        self._reference = reference
        self._listing = listing
        self.step = 0
        self.was_cut = False
        self.first_difference: Difference | None = None
        self.first_beyond_round_off: Difference | None = None
        self.partings: list[Parting] = []
        self.ledgers = {name: Ledger() for name in machines}
        #: By the machine and the number of the printed item: where it lost its digits.
        self.culprits: dict[tuple[str, int], Statement] = {}
        self._items = 0
        self._items_before_parting: dict[tuple[str, str], int] = {}

    def items_in_step(self, first: str, second: str) -> int:
        """How many items the two runs were seen to print while they did the same statements."""
        return self._items_before_parting.get((first, second), self._items)

    def have_parted(self, first: str, second: str) -> bool:
        return (first, second) in self._items_before_parting

    def follow(self, cards: Sequence[str] | None, max_steps: int, progress: Callable[[int], object]) -> None:
        runs = {
            name: program.trace(cards, max_steps=max_steps, write=_discard, report=_discard)
            for name, program in self._programs.items()
        }
        streams = {name: moments(run, self._listing) for name, run in runs.items()}
        last: Place | None = None
        while streams:
            now = {name: next(stream, None) for name, stream in streams.items()}
            going = {name: moment for name, moment in now.items() if moment}
            if len(going) < len(now) and any(
                isinstance(runs[n].error, StepLimitError) for n in now.keys() - going
            ):
                self.was_cut = True
                break
            if len(set(map(_position, now.values()))) > 1:
                assert last
                going = self._part(now, last)
                streams = {name: streams[name] for name in going}
            if not going:
                break
            last = self._observe(going, last, progress)
        for run in runs.values():
            run.close()

    def _observe(
        self, now: Mapping[str, Moment], last: Place | None, progress: Callable[[int], object]
    ) -> Place | None:
        event, frame = next(iter(now.values()))
        if isinstance(event, Executed):
            statement = self._listing.statement
            if not (
                frame and frame.place != event.place and statement(frame.place) == statement(event.place)
            ):
                self.step += 1
                if self.step % _STEPS_BETWEEN_REPORTS == 0:
                    progress(self.step)
            return event.place
        if self.first_beyond_round_off is None and all(name in now for name in self._machines):
            self._compare({n: m.event for n, m in now.items() if not isinstance(m.event, Executed)})
        if self._reference in now:
            for name in self.ledgers.keys() & now.keys():
                self._measure(name, now[name], now[self._reference])
        self._items += isinstance(event, Printed)
        return last

    def _measure(self, name: str, moment: Moment, true_moment: Moment) -> None:
        (mine, frame), (true, true_frame), ledger = moment, true_moment, self.ledgers[name]
        if isinstance(mine, Stored) and isinstance(true, Stored):
            if frame and true_frame and mine.element == true.element:
                ledger.store(self.step, mine.value, frame, true.value, true_frame)
        elif isinstance(mine, Printed) and isinstance(true, Printed):
            place = ledger.culprit(mine.value, true.value)
            if place and self._items < self._max_items:
                self.culprits[name, self._items] = self._listing.statement(place)

    def _compare(self, events: Mapping[str, Stored | Printed]) -> None:
        a, b = (events[name] for name in self._machines)
        mine, theirs = parts(a.value), parts(b.value)
        digits = agreement(mine, theirs) if mine else math.inf if a.value == b.value else 0.0
        if digits == math.inf:
            return
        coarser = min((sure_digits(x.type.format) for x in (*mine, *theirs)), default=math.inf)
        is_round_off = digits >= coarser - ROUND_OFF_DIGITS
        if is_round_off and self.first_difference:
            return
        first, second = (self._programs[name].machine for name in self._machines)
        if not is_round_off and same_text(a.value, first, b.value, second):
            return
        difference = Difference(
            self.step,
            self._listing.statement(a.place),
            self._listing.variable(a.place, a.name, a.element) if isinstance(a, Stored) else None,
            {name: shown(event.value, _digits_to_show(digits)) for name, event in events.items()},
            round(digits, 1),
            is_round_off,
        )
        self.first_difference = self.first_difference or difference
        if not is_round_off:
            self.first_beyond_round_off = difference

    def _part(self, now: Mapping[str, Moment | None], last: Place) -> dict[str, Moment]:
        """Records the partings, and returns the runs that stay together."""
        going = [moment for moment in now.values() if moment]
        place = last if len(going) < len(now) else self._deciding_place(going, last)
        digits = _digits_to_show(_closest_operands(going))
        ways = {name: self._way(moment, place, digits) for name, moment in now.items()}
        together = {}
        for (first, a), (second, b) in combinations(now.items(), 2):
            if _position(a) != _position(b):
                self._items_before_parting[first, second] = self._items
                statement = self._listing.statement(place)
                self.partings.append(
                    Parting((first, second), "branch" if a and b else "failure", self.step, statement, ways)
                )
            elif a and b:
                together = {first: a, second: b}
        return together

    def _deciding_place(self, going: Sequence[Moment], last: Place) -> Place:
        """A run that stores an index is making another trip of a DO loop, which the others have left."""
        for event, _ in going:
            if not isinstance(event, Executed):
                return event.place
        return going[0].frame.place if going[0].frame else last

    def _way(self, moment: Moment | None, place: Place, digits: int) -> Way:
        if moment is None:
            return Way({}, None)
        event, frame = moment
        values: dict[tuple[str, int | None], Datum] = {}
        if isinstance(event, Stored):
            values = {(event.name, event.element): event.value}
        elif frame and frame.place == place:
            values = frame.operands
        return Way(
            {
                self._listing.variable(place, *name): shown(value, digits)
                for name, value in list(values.items())[:_VALUES_SHOWN]
            },
            self._listing.destination(event.place),
        )


def _position(moment: Moment | None) -> tuple[type, Place, str] | None:
    if moment is None:
        return None
    event = moment.event
    return type(event), event.place, event.name if isinstance(event, Stored) else _kind_printed(event)


def _kind_printed(event: Executed | Printed) -> str:
    """Lists of unequal length can put an integer of one run beside a real of the other."""
    return "" if isinstance(event, Executed) else "IRC"[len(parts(event.value))]


def _closest_operands(going: Sequence[Moment]) -> float:
    """The most digits shared by two unequal operands of a test, since it takes more to see why it went so."""
    closest = 0.0
    for _, frame in going:
        reals = [parts(value)[:1] for value in frame.operands.values() if parts(value)] if frame else []
        for a, b in combinations(reals[:_VALUES_SHOWN], 2):
            if (digits := agreement(a, b)) < math.inf:
                closest = max(closest, digits)
    return closest


def _digits_to_show(agreeing: float) -> int:
    return min(max(_LEAST_DIGITS_SHOWN, int(agreeing) + 4), 40)
