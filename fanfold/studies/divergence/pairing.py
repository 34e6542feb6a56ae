"""Which printed item of one run answers to which of another, once the runs may have taken different paths."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise


def common_start(a: Sequence[Hashable], b: Sequence[Hashable]) -> int:
    return next((at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def by_position(a: Sequence[Hashable], b: Sequence[Hashable], start: int = 0) -> dict[int, int]:
    """Pairs the items, given as their statements, from `start` on.

    A statement's items are paired in order if it printed as many in both runs; then the same is done within
    each gap between pairs. So a final result finds its counterpart, and the rows of tables of unequal length
    do not.
    """
    pairs: dict[int, int] = {}
    gaps = [(range(start, len(a)), range(start, len(b)))]
    while gaps:
        left, right = gaps.pop()
        found = _equally_often(a, left, b, right)
        pairs.update(found)
        bounds = [(left.start - 1, right.start - 1), *found, (left.stop, right.stop)] if found else []
        for (i, j), (next_i, next_j) in pairwise(bounds):
            if next_i > i + 1 and next_j > j + 1:
                gaps.append((range(i + 1, next_i), range(j + 1, next_j)))
    return pairs


def _equally_often(
    a: Sequence[Hashable], left: range, b: Sequence[Hashable], right: range
) -> list[tuple[int, int]]:
    counts = Counter(b[j] for j in right)
    statements = {statement for statement, n in Counter(a[i] for i in left).items() if counts[statement] == n}
    while True:
        mine, theirs = (i for i in left if a[i] in statements), (j for j in right if b[j] in statements)
        pairs = list(zip(mine, theirs, strict=True))
        out_of_turn = next(({a[i], b[j]} for i, j in pairs if a[i] != b[j]), None)
        if out_of_turn is None:
            return pairs
        statements -= out_of_turn
