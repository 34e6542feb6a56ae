"""List-directed input, and the constants that it shares with NAMELIST."""

import re

from fanfold.emulation.formats.errors import DataError
from fanfold.emulation.formats.input import InputEditor
from fanfold.emulation.formats.items import ItemType
from fanfold.emulation.formats.reader import RecordSource

__all__ = ["BLANK_EXPONENT", "REPEAT", "ListReader", "Scanner", "constant_word"]

REPEAT = re.compile(r"0*([1-9][0-9]{0,8})\*")
# IBM's machines write a blank for an exponent's plus sign.
BLANK_EXPONENT = r"(?:(?<=[0-9.][ED]) [0-9]+)?"
_BARE = re.compile(r"[^ ,/]+" + BLANK_EXPONENT)
_QUOTED = re.compile(r"'(?:[^']|'')*'|\"(?:[^\"]|\"\")*\"")
_PAIR = re.compile(r"\(([^,]+),([^,]+)\)")
_BLANKS = re.compile(" *")


class Scanner:
    """Reads free-form text, going on to the next record only when asked for more."""

    def __init__(self, source: RecordSource) -> None:
        self.source = source
        self.next_record()

    def next_record(self) -> None:
        self.record = self.source.read_text()
        self.position = 0

    def peek(self) -> str:
        """The next character that is not a blank."""
        while self.match(_BLANKS) and self.position == len(self.record):
            self.next_record()
        return self.record[self.position]

    def accept(self, character: str) -> bool:
        found = self.peek() == character
        self.position += found
        return found

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.record, self.position)
        if match:
            self.position = match.end()
        return match

    def error(self, reason: str) -> DataError:
        return DataError(f"{self.source.place()}: {reason}")

    def constant(self, bare: re.Pattern[str]) -> str:
        """The text of the constant that starts here; empty if none does."""
        if not self.record.startswith("(", self.position):
            match = self.match(_QUOTED) or self.match(bare)
            return match[0] if match else ""
        # Only a complex constant may run on to another record.
        text = ""
        while not text.endswith(")") and len(text) < 500:
            text += self.peek()
            self.position += 1
        return text


def constant_word(editor: InputEditor, item: ItemType, text: str) -> int:
    if quoted := _QUOTED.fullmatch(text):
        return editor.characters.pack(quoted[0][1:-1].replace(2 * text[0], text[0]), item.text_room)
    if not item.is_complex:
        return editor.constant(item, text)
    pair = _PAIR.fullmatch(text)
    if not pair:
        raise DataError("is not a complex number")
    return item.joined(editor.constant(item.part, pair[1]), editor.constant(item.part, pair[2]))


class ListReader:
    """One list-directed READ."""

    def __init__(self, editor: InputEditor, source: RecordSource) -> None:
        self._editor = editor
        self._scanner = Scanner(source)
        self._text = ""
        self._repeats = 0
        self._started = False

    def get(self, item: ItemType) -> int | None:
        """None for a null value, and for all that follow a slash."""
        if not self._repeats:
            self._scan()
        self._repeats -= 1
        if not self._text:
            return None
        try:
            return constant_word(self._editor, item, self._text)
        except DataError as error:
            raise self._scanner.error(f"{self._text!r} {error}") from None

    def finish(self) -> None:
        pass

    def _scan(self) -> None:
        scanner = self._scanner
        if self._started:
            scanner.accept(",")
        self._started = True
        scanner.peek()
        repeat = scanner.match(REPEAT)
        self._repeats = int(repeat[1]) if repeat else 1
        self._text = scanner.constant(_BARE)
