"""Output that has no FORMAT: NAMELIST, and list-directed WRITE."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from math import ceil, floor, log10

from fanfold.emulation.formats.descriptors import Descriptor
from fanfold.emulation.formats.items import ItemType, Kind
from fanfold.emulation.formats.output import OutputEditor
from fanfold.emulation.formats.parser import MAX_NUMBER_WIDTH

__all__ = ["Entry", "ListWriter", "namelist_records"]

Entry = tuple[str, ItemType, Iterable[int]]
"""A NAMELIST variable: its name, its type and the words of its elements."""

_NAMELIST_LINE = 132


def _spelled(editor: OutputEditor, item: ItemType, word: int) -> str:
    """The item in a field that the library chose for its type."""
    if item.is_complex:
        real, imaginary = (_spelled(editor, item.part, half) for half in item.halves(word))
        if editor.spelling.standard_fields:
            return f"({real.strip()},{imaginary.strip()})".rjust(2 * len(real) + 3)
        return f"({real},{imaginary})"
    if item.kind is Kind.LOGICAL:
        return "T" if word else "F"
    if item.kind is Kind.INTEGER:
        return editor.edit(Descriptor("I", 0, len(str(1 << item.bits - 1)) + 1), item, word)
    real_format = (editor.double if item.kind is Kind.DOUBLE else editor.single).format
    decimals = min(real_format.precision * log10(2), MAX_NUMBER_WIDTH)
    if editor.spelling.standard_fields:
        digits = ceil(decimals) + 1
        exponent = {24: 2, 53: 3}.get(real_format.precision, 6)
        field = Descriptor("G", 0, digits + exponent + 5, digits, exponent)
        text = editor.edit(field, item, word, 1)
        if "E" in text:
            text = editor.edit(Descriptor("E", 0, field.width, digits - 1, exponent), item, word, 1)
        return text
    digits = max(8, floor(decimals))
    return editor.edit(Descriptor("G", 0, digits + 7, digits), item, word)


class ListWriter:
    """One list-directed WRITE."""

    def __init__(self, editor: OutputEditor, emit: Callable[[str], None]) -> None:
        self._editor = editor
        self._emit = emit
        self._pieces: list[str] = []
        self._length = 0

    def put(self, item: ItemType, word: int) -> None:
        self.put_text(_spelled(self._editor, item, word))

    def put_many(self, item: ItemType, words: Iterable[int]) -> None:
        for word in words:
            self.put(item, word)

    def put_text(self, text: str) -> None:
        limit = self._editor.spelling.line_length
        if limit and self._pieces and self._length + 1 + len(text) > limit:
            self.finish()
        self._pieces.append(" " + text)
        self._length += 1 + len(text)

    def finish(self) -> None:
        self._emit("".join(self._pieces))
        self._pieces, self._length = [], 0


def namelist_records(editor: OutputEditor, name: str, entries: Iterable[Entry]) -> Iterator[str]:
    """The records of one NAMELIST WRITE, each with a blank for the carriage."""
    mark = editor.spelling.namelist_mark
    yield f" {mark}{name}"
    if editor.spelling.standard_fields:
        yield from (_modern_entry(editor, entry) for entry in entries)
        yield " /"
    else:
        yield from _period_entries(editor, entries)
        yield f" {mark}END"


def _modern_entry(editor: OutputEditor, entry: Entry) -> str:
    name, item, words = entry
    values = []
    for word, run in groupby(words):
        text, count = _spelled(editor, item, word), len(list(run))
        if item.kind is Kind.INTEGER:
            text = text.strip().ljust(len(text))
        values.append(f"{text}," if count == 1 else f" {count}*{text.lstrip().ljust(len(text))},")
    return f" {name}={''.join(values)}"


def _period_entries(editor: OutputEditor, entries: Iterable[Entry]) -> Iterator[str]:
    record = " "
    for name, item, words in entries:
        for index, word in enumerate(words):
            text = ("" if index else f"{name}=") + _spelled(editor, item, word) + ","
            if len(record) + len(text) > _NAMELIST_LINE:
                yield record
                record = " "
            record += text
    yield record.removesuffix(",")
