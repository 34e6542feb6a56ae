"""Pairing the lines of two printouts, in order.

Small stretches are aligned by dynamic programming on how alike their lines are. Large ones are first cut at
anchors, lines that occur once on each side, as in patience diff; since a rerun may change every number, ever
looser likenesses are tried. What has no anchor is walked through with a short look ahead, so that the time
stays in proportion to the length.
"""

import operator
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import partial

from fanfold.golden.comparison.fields import Line

Link = tuple[int, int]
Features = frozenset[Hashable]

_LEAST_LIKENESS = 0.2
_SAME_OUTLINE = 0.3
_UNBROKEN_BONUS = 0.3  # chance likenesses must not pull a table's rows out of step
_SMALL_AREA = 10_000
_LARGEST_AREA = 400_000
_LOOK_AHEAD = 8
_RUN = 12
_DEEPEST = 12
_OUTLINE = str.maketrans("012345678OlD,", "99999999999E.", " \t\f+-")


def features(line: Line) -> Features:
    """What a line shares with its counterpart: its layout, its words, and its numbers to a few precisions."""
    found: list[Hashable] = list(enumerate(line.shape))
    for key in line.keys:
        found += (key, (key,)) if isinstance(key, str) else (key, f"{key:.1e}", f"{key:.3e}")
    return frozenset(found)


def likeness(a: Features, b: Features) -> float:
    return 2 * len(a & b) / (len(a) + len(b))


def _outline(line: Line) -> str:
    """The line without its spacing and its values."""
    return "".join(line.texts).translate(_OUTLINE)


def _exactly(lines: Sequence[Line]) -> list[Hashable]:
    return [line.keys for line in lines]


def _by_labels(lines: Sequence[Line]) -> list[Hashable]:
    return [tuple([text for text in line.texts if "." not in text]) for line in lines]


def _to_digits(digits: int, lines: Sequence[Line]) -> list[Hashable]:
    spec = f".{digits - 1}e"
    return [tuple([k if isinstance(k, str) else format(k, spec) for k in line.keys]) for line in lines]


def _without_spacing(lines: Sequence[Line]) -> list[Hashable]:
    return ["".join(line.text.split()) for line in lines]


def _by_first_field(lines: Sequence[Line]) -> list[Hashable]:
    return [line.keys[0] for line in lines]


def _in_runs(lines: Sequence[Line]) -> list[Hashable]:
    """Lines that all look alike may still come in runs that do not."""
    hashes = [hash(line.keys) for line in lines]
    return [tuple(hashes[i : i + _RUN]) for i in range(len(lines))]


_SIGNATURES: tuple[Callable[[Sequence[Line]], list[Hashable]], ...] = (
    _exactly,
    _by_labels,
    _by_first_field,
    partial(_to_digits, 4),
    partial(_to_digits, 2),
    _without_spacing,
    _in_runs,
)


class Aligner:
    """Aligns stretch after stretch of one comparison, within one allowance of dynamic programming."""

    def __init__(self) -> None:
        self._cells_left = 1_000_000

    def align(self, a: Sequence[Line], b: Sequence[Line], depth: int = 0) -> list[Link]:
        """The paired indices, rising on both sides."""
        shorter = min(len(a), len(b))
        head = next((i for i in range(shorter) if a[i].keys != b[i].keys), shorter)
        tail = next((i for i in range(shorter - head) if a[-1 - i].keys != b[-1 - i].keys), shorter - head)
        links = [(i, i) for i in range(head)]
        if head + tail < shorter:
            middle = self._align_middle(a[head : len(a) - tail], b[head : len(b) - tail], depth)
            links += [(head + i, head + j) for i, j in middle]
        return links + [(len(a) - i, len(b) - i) for i in range(tail, 0, -1)]

    def _align_middle(self, a: Sequence[Line], b: Sequence[Line], depth: int) -> list[Link]:
        area = len(a) * len(b)
        if area == 1 and a[0].shape == b[0].shape:
            return [(0, 0)]
        if area > _SMALL_AREA and depth < _DEEPEST and (anchors := _anchors(a, b)):
            return self._align_around(anchors, a, b, depth + 1)
        # Weighing a line costs about as much as twenty cells.
        cost = area + 20 * (len(a) + len(b))
        if area <= _LARGEST_AREA and cost <= self._cells_left:
            self._cells_left -= cost
            return _best_links(a, b)
        return self._walk(a, b)

    def _align_around(
        self, anchors: list[Link], a: Sequence[Line], b: Sequence[Line], depth: int
    ) -> list[Link]:
        links: list[Link] = []
        i = j = 0
        for next_i, next_j in [*anchors, (len(a), len(b))]:
            if i < next_i and j < next_j:
                links += [(i + p, j + q) for p, q in self.align(a[i:next_i], b[j:next_j], depth)]
            links.append((next_i, next_j))
            i, j = next_i + 1, next_j + 1
        return links[:-1]

    def _walk(self, a: Sequence[Line], b: Sequence[Line]) -> list[Link]:
        links: list[Link] = []
        i = j = 0
        while i < len(a) and j < len(b):
            step = (
                (0, 0) if a[i].keys == b[j].keys else _nearest(a[i : i + _LOOK_AHEAD], b[j : j + _LOOK_AHEAD])
            )
            if step is None:
                # Nothing alike in sight: lines are to spare on the side that has more of them left.
                surplus = (len(a) - i) - (len(b) - j)
                i, j = i + (surplus >= 0), j + (surplus <= 0)
            else:
                links.append((i + step[0], j + step[1]))
                i, j = i + step[0] + 1, j + step[1] + 1
        return links


def _nearest(a: Sequence[Line], b: Sequence[Line]) -> Link | None:
    """Where two short stretches, whose first lines differ, fall into step."""
    keys = [line.keys for line in a], [line.keys for line in b]
    if a[0].shape == b[0].shape or _outline(a[0]) == _outline(b[0]):
        # One equal line out of step may be chance.
        return _best_step(*keys, to_beat=_equal_lines(*keys) + 1) or (0, 0)
    shapes = [line.shape for line in a], [line.shape for line in b]
    if step := _best_step(*keys, to_beat=0) or _best_step(*shapes, to_beat=_equal_lines(*shapes)):
        return step
    alike = a[0].shape[0] == b[0].shape[0] and likeness(features(a[0]), features(b[0])) >= _LEAST_LIKENESS
    return (0, 0) if alike else None


def _best_step(a: Sequence[Hashable], b: Sequence[Hashable], to_beat: int) -> Link | None:
    """The lines to skip on one side after which most lines are equal, if they are more than `to_beat`."""
    if a[0] not in b and b[0] not in a:
        return None
    steps = [(0, j) for j in range(1, len(b)) if a[0] == b[j]] + [
        (i, 0) for i in range(1, len(a)) if a[i] == b[0]
    ]
    best = None
    for i, j in sorted(steps, key=sum):
        if (equal := _equal_lines(a[i:], b[j:])) > to_beat:
            best, to_beat = (i, j), equal
    return best


def _equal_lines(a: Sequence[Hashable], b: Sequence[Hashable]) -> int:
    return sum(map(operator.eq, a, b))


def _anchors(a: Sequence[Line], b: Sequence[Line]) -> list[Link]:
    for signature in _SIGNATURES:
        left, right = signature(a), signature(b)
        in_left, in_right = Counter(left), Counter(right)
        place = {mark: j for j, mark in enumerate(right) if in_right[mark] == 1 and in_left[mark] == 1}
        candidates = [(i, place[mark]) for i, mark in enumerate(left) if mark in place]
        # In a long table single lines meet by chance; an anchor needs two lines near it that agree too.
        supported = [(i, j) for i, j in candidates if _equal_neighbours(left, i, right, j) >= 2]
        if supported:
            return _longest_rising(supported)
    return []


def _equal_neighbours(left: list[Hashable], i: int, right: list[Hashable], j: int) -> int:
    back = min(i, j, 3)
    return _equal_lines(left[i - back : i + 4], right[j - back : j + 4]) - 1


def _longest_rising(links: list[Link]) -> list[Link]:
    ends: list[int] = []  # the least last j of a rising chain of each length
    lengths = []
    for _, j in links:
        length = bisect_left(ends, j)
        ends[length : length + 1] = [j]
        lengths.append(length)
    chain: list[Link] = []
    for link, length in zip(reversed(links), reversed(lengths), strict=True):
        if length == len(ends) - len(chain) - 1:
            chain.append(link)
    return chain[::-1]


def _best_links(a: Sequence[Line], b: Sequence[Line]) -> list[Link]:
    """The links of greatest total likeness, with a bonus for each that directly follows another.

    The tables run backwards, so that of equally good counterparts the first is taken.
    """
    never = float("-inf")
    columns = [(features(line), _outline(line)) for line in b]
    # best[i][j] is the best total for a[i:] and b[j:]; linked[i][j] is the best that links i with j.
    best = [[0.0] * (len(b) + 1) for _ in range(len(a) + 1)]
    linked = [[never] * (len(b) + 1) for _ in range(len(a) + 1)]
    linked[len(a)][len(b)] = 0.0
    for i in reversed(range(len(a))):
        mine, outline = features(a[i]), _outline(a[i])
        best_here, best_below, linked_here, linked_below = best[i], best[i + 1], linked[i], linked[i + 1]
        for j in reversed(range(len(b))):
            theirs, their_outline = columns[j]
            score = likeness(mine, theirs) + (_SAME_OUTLINE if outline == their_outline else 0.0)
            if score >= _LEAST_LIKENESS or a[i].shape == b[j].shape:
                linked_here[j] = score + max(best_below[j + 1], linked_below[j + 1] + _UNBROKEN_BONUS)
            best_here[j] = max(linked_here[j], best_below[j], best_here[j + 1])
    links = []
    i = j = 0
    bonus = _UNBROKEN_BONUS
    while i < len(a) and j < len(b):
        if linked[i][j] + bonus >= best[i][j]:
            links.append((i, j))
            i, j, bonus = i + 1, j + 1, _UNBROKEN_BONUS
        elif best[i][j + 1] == best[i][j]:
            j, bonus = j + 1, 0.0
        else:
            i, bonus = i + 1, 0.0
    return links
