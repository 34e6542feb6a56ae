"""Grouping aligned lines into rows, and pairing the fields of each row."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from fanfold.golden.comparison.alignment import Aligner, Link, features, likeness
from fanfold.golden.comparison.fields import Field, Keys, Line, cut_like
from fanfold.golden.comparison.verdicts import Pair, Tolerance, Verdict, agreeing_digits, judge

Group = tuple[list[Line], list[Line]]
FieldLink = tuple[Field | None, Field | None]

_LONGEST_COINCIDENCE = 30
_MOST_LINES_JOINED = 40
_PAGE_HEADING = re.compile(r"\bPAGE\s*(?:NO\.?)?\s*[0-9]+\s*$", re.IGNORECASE)


class Row:
    """Lines that belong side by side: mostly one and one; one side is empty for a missing or extra line."""

    __slots__ = ("_links", "new", "original", "verdicts")

    def __init__(
        self, original: list[Line], new: list[Line], links: list[FieldLink] | None, tolerance: Tolerance
    ) -> None:
        """Without `links`, the fields of the two lines correspond one to one."""
        self.original = original
        self.new = new
        self._links = links
        if links is not None:
            self.verdicts = tuple([_judge_link(a, b, tolerance) for a, b in links])
        elif original[0].texts == new[0].texts:
            self.verdicts = (Verdict.EXACT,) * len(new[0].texts)
        else:
            texts = zip(original[0].texts, new[0].texts, strict=True)
            self.verdicts = tuple([judge(a, b, tolerance) for a, b in texts])

    def pairs(self) -> list[Pair]:
        links: Sequence[FieldLink] | None = self._links
        if links is None:
            links = list(zip(self.original[0].fields(), self.new[0].fields(), strict=True))
        return [Pair(a, b, verdict) for (a, b), verdict in zip(links, self.verdicts, strict=True)]

    def numeric(self) -> list[bool]:
        """For each pair, whether it is of numbers; much quicker than asking the pairs."""
        if self._links is not None:
            return [pair.is_number for pair in self.pairs()]
        keys = zip(self.original[0].keys, self.new[0].keys, strict=True)
        return [isinstance(a, float) or isinstance(b, float) for a, b in keys]

    def digits_of_differing(self) -> list[int]:
        """The agreeing digits of each pair of numbers that are not the same."""
        if all(verdict is Verdict.EXACT for verdict in self.verdicts):
            return []
        if self._links is None:
            texts = list(zip(self.original[0].texts, self.new[0].texts, strict=True))
        else:
            texts = [(a.text if a else "", b.text if b else "") for a, b in self._links]
        return [
            agreeing_digits(a, b, verdict)
            for (a, b), verdict, numeric in zip(texts, self.verdicts, self.numeric(), strict=True)
            if numeric and verdict in (Verdict.DIFFERENT, Verdict.ROUNDED, Verdict.WITHIN_TOLERANCE)
        ]

    @property
    def agrees(self) -> bool:
        return all(verdict.agrees for verdict in set(self.verdicts))


def _judge_link(original: Field | None, new: Field | None, tolerance: Tolerance) -> Verdict:
    if original and new:
        return judge(original.text, new.text, tolerance)
    return Verdict.MISSING if original else Verdict.EXTRA


class RowMaker:
    def __init__(self, keys: Keys, tolerance: Tolerance) -> None:
        self._keys = keys
        self._tolerance = tolerance
        self._aligner = Aligner()

    def rows(self, original: list[Line], new: list[Line]) -> Iterator[Row]:
        links = self._aligner.align(original, new)
        groups = [
            (original[i : i + 1] if i >= 0 else [], new[j : j + 1] if j >= 0 else [])
            for i, j in _with_gaps(links, len(original), len(new))
        ]
        for settled, run in _stretches(groups):
            if settled:
                yield from (Row(a, b, None, self._tolerance) for a, b in run)
            else:
                yield from self._unsettled_rows(run)

    def _unsettled_rows(self, groups: list[Group]) -> Iterator[Row]:
        """Rows for a stretch in which lines were lost, added, merged, split or filled anew."""
        groups = _absorb_neighbours(groups)
        links = [[] if _is_page_heading((a, b)) else self._field_links(a, b) for a, b in groups]
        if stream := self._better_as_one_stream(groups, links):
            yield from (Row(a, b, [], self._tolerance) for a, b in filter(_is_page_heading, groups))
            yield from self._rows_of_stream(stream, *_sides(groups))
        else:
            yield from (Row(a, b, link, self._tolerance) for (a, b), link in zip(groups, links, strict=True))

    def _better_as_one_stream(
        self, groups: list[Group], links: list[list[FieldLink]]
    ) -> list[FieldLink] | None:
        """The same fields may be broken into lines at other places: try the stretch without its line ends."""
        original, new = _sides(groups)
        loose = sum(not (a and b) for group in links for a, b in group)
        related = any(map(all, groups)) or _shape(original) == _shape(new)
        if len(groups) == 1 or not related or loose <= 2 * abs(_field_count(original) - _field_count(new)):
            return None
        stream = self._field_links(original, new)
        return stream if self._agreeing(stream) > sum(map(self._agreeing, links)) else None

    def _agreeing(self, links: list[FieldLink]) -> int:
        """A measure of a pairing: each pair counts, and equal fields count thrice."""
        return sum(3 if self._keys[a.text] == self._keys[b.text] else 1 for a, b in links if a and b)

    def _rows_of_stream(self, links: list[FieldLink], original: list[Line], new: list[Line]) -> Iterator[Row]:
        """End a row wherever both sides are at the end of a line."""
        lines = [{line.number: line for line in side} for side in (original, new)]
        last = [{field.line: at for at, link in enumerate(links) if (field := link[side])} for side in (0, 1)]
        start = end = 0
        for at, link in enumerate(links):
            end = max(end, *(last[side][field.line] for side, field in enumerate(link) if field))
            if at == end:
                part = links[start : at + 1]
                a, b = ({field.line for pair in part if (field := pair[side])} for side in (0, 1))
                yield Row(
                    [lines[0][n] for n in sorted(a)], [lines[1][n] for n in sorted(b)], part, self._tolerance
                )
                start = at + 1

    def _field_links(self, original: list[Line], new: list[Line]) -> list[FieldLink]:
        a = [field for line in original for field in line.fields()]
        b = [field for line in new for field in line.fields()]
        if not (a and b):
            return [*((field, None) for field in a), *((None, field) for field in b)]
        if recut := _cut_alike(original, a, new, b):
            return list(zip(*recut, strict=True))
        if _shape(original) == _shape(new):
            return list(zip(a, b, strict=True))
        # To the aligner each field is a line.
        left, right = ([Line(f.line, f.text, (f.text,), self._keys) for f in side] for side in (a, b))
        links = self._aligner.align(left, right)
        return [
            (a[i] if i >= 0 else None, b[j] if j >= 0 else None) for i, j in _with_gaps(links, len(a), len(b))
        ]


def _cut_alike(
    original: list[Line], a: list[Field], new: list[Line], b: list[Field]
) -> tuple[list[Field], list[Field]] | None:
    """The fields `a` and `b`, if one side's spacing is lost and the other shows how to cut it."""
    doubtful_a, doubtful_b = (any(line.runs_together() for line in side) for side in (original, new))
    if not (doubtful_a or doubtful_b) and _shape(original) == _shape(new):
        return None
    # The better model is the side that is beyond doubt, or else cut more finely.
    original_first = doubtful_a if doubtful_a != doubtful_b else len(a) <= len(b)
    for cut_original in (original_first, not original_first):
        lines, model, doubtful = (original, b, doubtful_b) if cut_original else (new, a, doubtful_a)
        cut = cut_like(lines, model)
        # A doubtful model is trusted only for the very same characters.
        if cut and (not doubtful or _unspaced(cut) == _unspaced(model)):
            return (cut, b) if cut_original else (a, cut)
    return None


def _unspaced(fields: list[Field]) -> list[str]:
    return [field.text.replace(" ", "") for field in fields]


def _with_gaps(links: list[Link], left: int, right: int) -> Iterator[Link]:
    """The links, with -1 opposite each index that has none."""
    i = j = 0
    for next_i, next_j in [*links, (left, right)]:
        if i < next_i or j < next_j:
            yield from ((alone, -1) for alone in range(i, next_i))
            yield from ((-1, alone) for alone in range(j, next_j))
        if next_i < left:
            yield next_i, next_j
        i, j = next_i + 1, next_j + 1


def _stretches(groups: list[Group]) -> Iterator[tuple[bool, list[Group]]]:
    """Runs of settled and of unsettled groups.

    While one side is some fields ahead, a few lines that seem to correspond may do so by chance, and so they
    stay in the unsettled stretch.
    """
    stretch: list[Group] = []
    ahead = 0
    for settled, members in groupby(groups, _is_settled):
        run = list(members)
        if not settled or (ahead and len(run) <= _LONGEST_COINCIDENCE):
            stretch += run
            original, new = _sides(run)
            ahead += _field_count(original) - _field_count(new)
        else:
            yield False, stretch
            yield True, run
            stretch, ahead = [], 0
    yield False, stretch


def _sides(groups: list[Group]) -> Group:
    """The lines of either side, without page headings."""
    kept = [group for group in groups if not _is_page_heading(group)]
    return [line for a, _ in kept for line in a], [line for _, b in kept for line in b]


def _is_settled(group: Group) -> bool:
    """Whether two lines correspond field for field."""
    if not all(group):
        return False
    (a,), (b,) = group
    return a.shape == b.shape and (a.texts == b.texts or not (a.runs_together() or b.runs_together()))


def _is_page_heading(group: Group) -> bool:
    return not all(group) and _PAGE_HEADING.search((group[0] or group[1])[0].text) is not None


def _shape(lines: list[Line]) -> str:
    return "".join(line.shape for line in lines)


def _field_count(lines: list[Line]) -> int:
    return sum(len(line.texts) for line in lines)


def _absorb_neighbours(groups: list[Group]) -> list[Group]:
    """Give the short side of each pair the unpaired lines beside it that were split from it."""
    done: list[Group] = []
    waiting = groups[::-1]
    while waiting:
        group = waiting.pop()
        while all(group):
            after = _joined(group, waiting[-1], before=False) if waiting else None
            before = _joined(group, done[-1], before=True) if done and not after else None
            if not (grown := after or before):
                break
            (waiting if after else done).pop()
            group = grown
        done.append(group)
    return done


def _joined(group: Group, neighbour: Group, before: bool) -> Group | None:
    """The two as one, if the neighbour is unpaired and brings the sides closer in length and likeness."""
    if all(neighbour) or _is_page_heading(neighbour) or max(map(len, group)) >= _MOST_LINES_JOINED:
        return None
    first, second = (neighbour, group) if before else (group, neighbour)
    joined = (first[0] + second[0], first[1] + second[1])
    surplus, surplus_joined = (abs(_field_count(a) - _field_count(b)) for a, b in (group, joined))
    if surplus_joined >= surplus:
        return None
    if _shape(joined[0]) == _shape(joined[1]) and _likeness(joined) >= _likeness(group) / 2:
        return joined
    return joined if _likeness(joined) > _likeness(group) else None


def _likeness(group: Group) -> float:
    a, b = (frozenset().union(*map(features, side)) for side in group)
    return likeness(a, b)
