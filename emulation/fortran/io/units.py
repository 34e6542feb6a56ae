"""The devices behind the unit numbers: card reader, printer, punch and scratch tapes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fanfold.emulation.errors import RunError
from fanfold.emulation.formats.carriage import Carriage
from fanfold.emulation.formats.errors import DataError, EndOfFile
from fanfold.emulation.formats.spelling import Spelling
from fanfold.emulation.formats.writer import Margin
from fanfold.emulation.fortran.io.cards import Cards

__all__ = ["CardReader", "LinePrinter", "Tape", "TapeStock", "Unit"]

TAPE_LIMIT = 512 * 2**20
_RECORD_COST = 64


class Unit:
    """A device refuses whatever it does not override."""

    description = ""
    margin: Margin | None = None

    def __init__(self, number: int) -> None:
        self.number = number
        self.records = 0

    def _refusal(self, action: str) -> RunError:
        return RunError(f"unit {self.number} is {self.description}, which cannot {action}")

    def place(self) -> str:
        """Names the record last read."""
        return f"unit {self.number}"

    def read_text(self) -> str:
        raise self._refusal("be read")

    def write_text(self, record: str) -> None:
        raise self._refusal("be written on")

    def read_binary(self) -> bytes:
        raise self._refusal("be read without a FORMAT")

    def write_binary(self, record: bytes) -> None:
        raise self._refusal("be written on without a FORMAT")

    def rewind(self) -> None:
        """Programs often rewind or end every unit they know, so a device without the motion ignores it."""

    def backspace(self) -> None:
        raise self._refusal("be backspaced")

    def endfile(self) -> None:
        pass


class CardReader(Unit):
    description = "the card reader"

    def __init__(self, number: int, cards: Sequence[str]) -> None:
        super().__init__(number)
        self._cards = cards
        self._position = 0

    def place(self) -> str:
        if isinstance(self._cards, Cards):
            return f"{self._cards.name}, line {self._cards.first_line + self._position - 1}"
        return f"data card {self._position}"

    def read_text(self) -> str:
        if self._position == len(self._cards):
            if not self._cards:
                raise EndOfFile("the program reads a card, and there are no data cards")
            raise EndOfFile(f"the program reads past the last data card ({self.place()})")
        self._position += 1
        self.records += 1
        return self._cards[self._position - 1]

    def rewind(self) -> None:
        self._position = 0

    def backspace(self) -> None:
        self._position = max(0, self._position - 1)


class LinePrinter(Unit):
    description = "the printer"

    def __init__(
        self, number: int, spelling: Spelling, write: Callable[[str], object], note: Callable[[str], object]
    ) -> None:
        super().__init__(number)
        self._spelling = spelling
        self._carriage = Carriage(write)
        self._note = note
        if spelling.line_length and spelling.wraps_long_lines:
            self.margin = Margin(spelling.line_length, self._note_long_record)
        self._held: str | None = None
        self._noted = False

    def write_text(self, record: str) -> None:
        self.records += 1
        limit = self._spelling.line_length
        if limit and len(record) > limit:
            self._note_long_record()
        if self._spelling.holds_last_line:
            self._release()
            self._held = record
        else:
            self._carriage.print(record)

    def interject(self, record: str) -> None:
        """A message of the system's own, which does not wait for a held line."""
        self._carriage.print(record)

    def close(self) -> None:
        self._release()
        self._carriage.flush()

    def _note_long_record(self) -> None:
        if not self._noted:
            self._noted = True
            outcome = "it goes on in a new record" if self.margin else "it is kept whole"
            self._note(
                f"a printed record passes this system's {self._spelling.line_length} characters; {outcome}"
            )

    def _release(self) -> None:
        record, self._held = self._held, None
        if record is not None:
            self._carriage.print(record)


@dataclass
class TapeStock:
    """The memory that all the tapes of one run share."""

    left: int = TAPE_LIMIT

    def check(self, size: int) -> None:
        if size > self.left:
            raise RunError(f"the scratch tapes are over their limit of {TAPE_LIMIT >> 20} MiB")


class Tape(Unit):
    """Records in memory; None is a file mark. Writing drops all that lay beyond."""

    description = "a scratch tape"

    def __init__(self, number: int, stock: TapeStock) -> None:
        super().__init__(number)
        self._contents: list[str | bytes | None] = []
        self._stock = stock
        self._position = 0

    def place(self) -> str:
        return f"unit {self.number}, record {self._position}"

    def read_text(self) -> str:
        record = self._read()
        if isinstance(record, bytes):
            raise DataError(f"{self.place()}: was written without a FORMAT, and is read with one")
        return record

    def read_binary(self) -> bytes:
        record = self._read()
        if isinstance(record, str):
            raise DataError(f"{self.place()}: was written with a FORMAT, and is read without one")
        return record

    def write_text(self, record: str) -> None:
        self._write(record)

    def write_binary(self, record: bytes) -> None:
        self._write(record)

    def rewind(self) -> None:
        self._position = 0

    def backspace(self) -> None:
        self._position = max(0, self._position - 1)

    def endfile(self) -> None:
        self._write(None)

    def texts(self) -> list[str]:
        return [record for record in self._contents if isinstance(record, str)]

    def _read(self) -> str | bytes:
        if not self._contents:
            raise EndOfFile(f"unit {self.number} is an empty scratch tape; the data cards are on unit 5")
        if self._position == len(self._contents):
            raise EndOfFile(f"the program reads past the last record of unit {self.number}")
        record = self._contents[self._position]
        self._position += 1
        self.records += 1
        if record is None:
            raise EndOfFile(f"the program reads a file mark ({self.place()})")
        return record

    def _write(self, record: str | bytes | None) -> None:
        while len(self._contents) > self._position:
            self._stock.left += _cost(self._contents.pop())
        self._stock.check(_cost(record))
        self._stock.left -= _cost(record)
        self._contents.append(record)
        self._position += 1
        self.records += 1


def _cost(record: str | bytes | None) -> int:
    return _RECORD_COST + len(record or "")
