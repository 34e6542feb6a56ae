"""Which printed item of one run answers to which of another, once the runs may have taken different paths."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple


class Tag(NamedTuple):
    """What is known of an item, its value apart."""

    source: Hashable  # its statement and type
    statement: Hashable
    line: int | None = None
    label: int | None = None  # the integer that begins its line


def common_start(a: Sequence[Tag], b: Sequence[Tag]) -> int:
    differing = (at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x.source != y.source)
    return next(differing, min(len(a), len(b)))


def by_position(a: Sequence[Tag], b: Sequence[Tag], start: int = 0) -> dict[int, int]:
    """Pairs the items from `start` on.

    A statement's items are paired in order if it printed as many in both runs; then the same is done within
    each gap between pairs. In tables of unequal length, rows are paired only by their numbers.
    """
    pairs: dict[int, int] = {}
    gaps = [(range(start, len(a)), range(start, len(b)))]
    while gaps:
        left, right = gaps.pop()
        found = _equally_often({i: a[i].source for i in left}, {j: b[j].source for j in right})
        found = found or _equally_often(_numbered_rows(a, left), _numbered_rows(b, right))
        pairs.update(found)
        bounds = [(left.start - 1, right.start - 1), *found, (left.stop, right.stop)] if found else []
        for (i, j), (next_i, next_j) in pairwise(bounds):
            if next_i > i + 1 and next_j > j + 1:
                gaps.append((range(i + 1, next_i), range(j + 1, next_j)))
    return pairs


def _numbered_rows(tags: Sequence[Tag], stretch: range) -> dict[int, Hashable]:
    """An integer numbers the rows of a statement if it only rises; otherwise it may be a result."""
    labels: dict[Hashable, list[int | None]] = {}
    for (statement, _, label), _ in groupby(tags[at][1:] for at in stretch):
        labels.setdefault(statement, []).append(label)
    numbered = {statement for statement, column in labels.items() if _rises(column)}
    return {at: (tags[at].source, tags[at].label) for at in stretch if tags[at].statement in numbered}


def _rises(column: Sequence[int | None]) -> bool:
    numbers = [label for label in column if label is not None]
    return len(numbers) == len(column) and all(x < y for x, y in pairwise(numbers))


def _equally_often(a: dict[int, Hashable], b: dict[int, Hashable]) -> list[tuple[int, int]]:
    """Pairs, in order, the items of each kind of which both have as many, unless they come out of turn."""
    counts = Counter(b.values())
    kinds = {kind for kind, count in Counter(a.values()).items() if counts[kind] == count}
    # These are lazy, so a kind that is dropped on the way is passed over from there on.
    mine, theirs = (i for i in a if a[i] in kinds), (j for j in b if b[j] in kinds)
    pairs = []
    for i, j in zip(mine, theirs, strict=True):
        if a[i] == b[j]:
            pairs.append((i, j))
        else:
            kinds -= {a[i], b[j]}
    return [(i, j) for i, j in pairs if a[i] in kinds]
