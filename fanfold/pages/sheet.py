"""What a side-by-side view shows, whichever medium shows it: lines, marks and remarks."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from fanfold.golden.comparison import Line, Pair, Row, Verdict

Tone = Literal["different", "explained", "spelling", "round-off"]

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u200e\u200f\u202a-\u202e\u2066-\u2069]")


class Mark(NamedTuple):
    start: int
    end: int
    tone: Tone


class SheetLine(NamedTuple):
    label: str  # its line number
    text: str
    marks: Sequence[Mark] = ()


class Remark(NamedTuple):
    text: str
    tone: Tone


class SheetRow(NamedTuple):
    """One list of lines for each printout, and what is to be said about them."""

    columns: Sequence[Sequence[SheetLine]]
    remarks: Sequence[Remark] = ()


class Fold(NamedTuple):
    """Stands for rows that are left out."""

    text: str


Sheet = Iterable[SheetRow | Fold]


def printable(text: str) -> str:
    """The text, column for column, without the characters that would steer a terminal or a browser."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def marked_row(
    row: Row, toned: Iterable[tuple[Pair, Tone]], remarks: Sequence[Remark], labels: Sequence[int | None] = ()
) -> SheetRow:
    """The row with the differing characters of some pairs marked. `labels` renumber the original's lines."""
    marks: tuple[dict[int, list[Mark]], ...] = ({}, {})
    for pair, tone in toned:
        for side, (field, offsets) in enumerate(zip((pair.original, pair.new), pair.marks(), strict=True)):
            if field:
                spans = [(0, len(field.text))] if tone == "round-off" else _spans(offsets)
                found = [Mark(field.column + start, field.column + end, tone) for start, end in spans]
                marks[side].setdefault(field.line, []).extend(found)

    def shown(line: Line, side: int) -> SheetLine:
        label = labels[line.number - 1] if labels and side == 0 else line.number
        return SheetLine(str(label or ""), line.text.rstrip(), marks[side].get(line.number, ()))

    return SheetRow(
        [[shown(line, 0) for line in row.original], [shown(line, 1) for line in row.new]], remarks
    )


def _spans(offsets: list[int]) -> list[tuple[int, int]]:
    spans: list[tuple[int, int]] = []
    for offset in offsets:
        start = spans.pop()[0] if spans and spans[-1][1] == offset else offset
        spans.append((start, offset + 1))
    return spans


def pieces(line: SheetLine) -> Iterator[tuple[str, Tone | None]]:
    """The line's printable text, cut where the marks begin and end."""
    text = printable(line.text)
    column = 0
    for start, end, tone in sorted(line.marks):
        yield text[column:start], None
        yield text[max(start, column) : end], tone
        column = max(column, end)
    yield text[column:], None


def difference(pair: Pair) -> str:
    """A few words on how two fields differ."""
    if not (pair.original and pair.new):
        return f"{pair.original.text}: missing" if pair.original else f"{pair.new and pair.new.text}: extra"
    both = f"{pair.original.text} against {pair.new.text}"
    if pair.verdict is Verdict.CONFUSION:
        return f"{both}: likely a scan confusion, not counted as a match"
    if not pair.is_number or pair.verdict is Verdict.SPELLING:
        return both
    digits = f"{plural(pair.digits, 'digit')} agree{'s' * (pair.digits == 1)}"
    return f"{both}: {digits}" + ("" if pair.verdict is Verdict.DIFFERENT else f" ({pair.verdict})")
