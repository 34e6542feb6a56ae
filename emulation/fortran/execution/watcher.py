"""The services of code that was compiled to be watched: they feed the checks and the trace."""

from __future__ import annotations

from collections.abc import Callable

from fanfold.emulation.fortran.code.instructions import Instruction
from fanfold.emulation.fortran.code.services import Service, Task
from fanfold.emulation.fortran.diagnostics import Place
from fanfold.emulation.fortran.execution.checks import Checker
from fanfold.emulation.fortran.execution.events import Event, Executed, Fetched, Printed, Stored
from fanfold.emulation.fortran.execution.storage import Storage
from fanfold.emulation.fortran.execution.values import datum
from fanfold.emulation.fortran.symbols.model import Symbol, Type


class Watcher:
    def __init__(
        self,
        storage: Storage,
        checker: Checker | None,
        events: list[Event] | None,
        on_print: Callable[[Printed], object] | None,
    ) -> None:
        self.on_print = on_print
        self.storage = storage
        self.words = storage.words
        self.checker = checker
        self.events = events

    def serve(self, service: Service, instruction: Instruction, place: Place) -> None:
        cells, (task, _, type, symbol) = self.storage.cells, service
        _, _, _, _, b, c, d, e, _ = instruction
        if task is Task.STATEMENT:
            if self.events is not None:
                self.events.append(Executed(place))
        elif task is Task.COPIED:
            if self.checker:
                self.checker.copied(cells[b], cells[c], type)
        elif task is Task.SUBSCRIPT:
            if self.checker and symbol:
                self.checker.subscript(place, symbol, e, *map(self.storage.integer, (b, c, d)))
        elif symbol:
            self.access(place, symbol, cells[b], cells[c], storing=task is Task.STORED)

    def access(self, place: Place, symbol: Symbol, pointer: int, first: int, *, storing: bool) -> None:
        if self.checker:
            self.checker.access(place, symbol, pointer, first, storing=storing)
        if self.events is not None:
            word = self.storage.load(pointer, symbol.type)
            element = (pointer - first) // self.words.quarters(symbol.type) if symbol.dimensions else None
            event = Stored if storing else Fetched
            self.events.append(event(place, symbol.name, element, datum(self.words, symbol.type, word)))

    def printed(self, place: Place, type: Type, word: int, fields: tuple[str, ...]) -> None:
        event = Printed(place, datum(self.words, type, word), fields)
        if self.events is not None:
            self.events.append(event)
        if self.on_print:
            self.on_print(event)
