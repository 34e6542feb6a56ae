"""From the outcomes of the runs to a ranking, its ties and the fields that decide it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from fanfold.golden.comparison import Field
from fanfold.studies.identification.trial import MISSES_KEPT, Ending, Outcome
from fanfold.studies.identification.variants import Variant


@dataclass(frozen=True)
class Difference:
    """A number of the page, and what a run has in its place: None for nothing."""

    line: int
    column: int
    page: str
    printed: str | None


@dataclass(frozen=True)
class Candidate:
    rank: int  # shared by a tie
    machine: str
    base: str  # the machine of which this is a variant, or itself
    matched: int
    fields: int
    digits: int
    spelled_alike: int  # of the matched numbers
    spelled_otherwise: Difference | None  # the first
    other_differences: int
    loses_on: Difference | None  # the first number that it matches less well than the leader
    traps: int
    ending: str  # finished, failed, stopped (at a limit) or refused (by the compiler)
    failure: str | None


@dataclass(frozen=True)
class DecidingField(Difference):
    """A number that the leader matches better than `rules_out` runs. The best of them printed `printed`."""

    rival: str
    rules_out: int


@dataclass(frozen=True, repr=False)
class Identification:
    ranking: tuple[Candidate, ...]
    deciding: tuple[DecidingField, ...]  # those that rule out the nearest rivals first
    unmatched: tuple[Difference, ...]  # what the leader misses

    def __repr__(self) -> str:
        first, ties = self.ranking[0], len(self.best) - 1
        tied = f", tied with {ties} more" if ties else ""
        return f"<Identification: {first.machine} matches {first.matched} of {first.fields}{tied}>"

    @property
    def best(self) -> tuple[Candidate, ...]:
        """All that share the first place."""
        return tuple(each for each in self.ranking if each.rank == 1)

    def as_dict(self) -> dict[str, Any]:
        return {
            "best": [each.machine for each in self.best],
            "ranking": [asdict(each) for each in self.ranking],
            "deciding": [asdict(each) for each in self.deciding],
            "unmatched": [asdict(each) for each in self.unmatched],
        }


class Entry(NamedTuple):
    variant: Variant
    outcome: Outcome
    is_scored: bool

    @property
    def score(self) -> tuple[int, int]:
        return _score(self.outcome) if self.is_scored else (0, 0)

    @property
    def standing(self) -> tuple[int, int, int]:
        """Less is better, and equal is a tie."""
        matched, digits = self.score
        return -matched, -digits, self.outcome.ending


def _score(outcome: Outcome) -> tuple[int, int]:
    return outcome.matched, outcome.digits


def in_order(outcomes: Mapping[Variant, Outcome]) -> list[Entry]:
    """A run that fails scores nothing, unless it beats all that end better: the old job may have failed."""
    to_beat = {
        ending: max((_score(each) for each in outcomes.values() if each.ending < ending), default=(-1, -1))
        for ending in Ending
    }
    entries = [
        Entry(variant, each, _score(each) > to_beat[each.ending]) for variant, each in outcomes.items()
    ]
    return sorted(entries, key=lambda entry: (entry.standing, _place_in_a_tie(entry)))


def _place_in_a_tie(entry: Entry) -> tuple[int, ...]:
    changes, outcome = entry.variant.changes, entry.outcome
    return bool(changes), outcome.respelled, outcome.other_differences, len(changes)


def conclude(outcomes: Mapping[Variant, Outcome]) -> Identification:
    entries = in_order(outcomes)
    leader = entries[0].outcome
    losses = [_losses(each.outcome, leader) if each.is_scored else [] for each in entries]
    ranks: dict[tuple[int, int, int], int] = {}
    ranking = [
        _candidate(ranks.setdefault(entry.standing, place), entry, lost)
        for place, (entry, lost) in enumerate(zip(entries, losses, strict=True), 1)
    ]
    unmatched = [_difference(field, miss.printed) for field, miss in leader.misses.items()]
    return Identification(tuple(ranking), _deciding(ranking, losses), tuple(unmatched))


def _difference(field: Field, printed: str | None) -> Difference:
    return Difference(field.line, field.column + 1, field.text, printed)


def _losses(rival: Outcome, leader: Outcome) -> list[Difference]:
    # Past the last of the leader's misses that was kept, nothing is known of the leader.
    known_to = next(reversed(leader.misses)).line if len(leader.misses) == MISSES_KEPT else None
    return [
        _difference(field, miss.printed)
        for field, miss in rival.misses.items()
        if (known_to is None or field.line < known_to)
        and (field not in leader.misses or miss.digits < leader.misses[field].digits)
    ]


def _candidate(rank: int, entry: Entry, losses: Sequence[Difference]) -> Candidate:
    variant, outcome, is_scored = entry
    matched, digits = entry.score
    return Candidate(
        rank=rank,
        machine=variant.name,
        base=variant.base,
        matched=matched,
        fields=outcome.fields,
        digits=digits,
        spelled_alike=matched - outcome.respelled if is_scored else 0,
        spelled_otherwise=_difference(*outcome.respelling) if outcome.respelling and is_scored else None,
        other_differences=outcome.other_differences,
        loses_on=losses[0] if losses else None,
        traps=outcome.traps,
        ending=outcome.ending.name.lower(),
        failure=outcome.failure,
    )


def _deciding(
    ranking: Sequence[Candidate], losses: Sequence[Sequence[Difference]]
) -> tuple[DecidingField, ...]:
    losers: dict[tuple[int, int], list[tuple[str, Difference]]] = {}
    for candidate, lost in zip(ranking, losses, strict=True):
        for each in lost if candidate.rank > 1 else ():
            losers.setdefault((each.line, each.column), []).append((candidate.machine, each))
    return tuple(
        DecidingField(**asdict(nearest), rival=rival, rules_out=1 + len(others))
        for (rival, nearest), *others in losers.values()
    )
