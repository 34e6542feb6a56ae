"""Compiles a deck for a machine, and runs it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from fanfold.emulation.errors import InputError
from fanfold.emulation.fortran.code.compiled import Code
from fanfold.emulation.fortran.diagnostics import CompileError, Diagnostic, Diagnostics
from fanfold.emulation.fortran.execution.failures import ProgramError, StepLimitError
from fanfold.emulation.fortran.execution.process import Process
from fanfold.emulation.fortran.execution.storage import Storage
from fanfold.emulation.fortran.execution.values import datum, words_for
from fanfold.emulation.fortran.io import split_cards
from fanfold.emulation.fortran.lowering.units import lower
from fanfold.emulation.fortran.source.files import SourceFile
from fanfold.emulation.fortran.symbols.analysis import analyze
from fanfold.emulation.fortran.symbols.model import Symbol
from fanfold.emulation.machine import Machine
from fanfold.emulation.machines import machine as find_machine
from fanfold.emulation.traps import Trap

if TYPE_CHECKING:
    from fanfold.emulation.fortran.execution.events import Datum, Event
    from fanfold.emulation.fortran.execution.watcher import Watcher

__all__ = ["DEFAULT_MAX_STEPS", "Program", "ProgramError", "Run", "StepLimitError"]

#: Days of work for the fastest of the period's machines.
DEFAULT_MAX_STEPS = 10**11

# A compiled loop comes back this often, so that Ctrl-C is heard; a trace, so that its events stay few.
_SLICE, _TRACED_SLICE = 2**20, 2**6


class Program:
    """A deck compiled for one machine. It can be run any number of times, in any number of threads.

    Raises CompileError with all of the deck's errors. A deck that lacks a main program or a routine still
    compiles, and cannot be run.
    """

    def __init__(
        self,
        source: str | Sequence[SourceFile],
        machine: str | Machine,
        order: Literal["compiler", "source"] = "compiler",
    ) -> None:
        self.machine = find_machine(machine)
        if order != "compiler":
            self.machine = self.machine.derive(self.machine.name, order=order)
        diagnostics = Diagnostics()
        files = [SourceFile("<deck>", source)] if isinstance(source, str) else source
        self.deck = analyze(files, self.machine, diagnostics)
        self._code, missing = lower(self.deck, self.machine, diagnostics)
        diagnostics.raise_errors()
        #: Warnings, and notes of what was skipped.
        self.diagnostics = diagnostics.messages()
        #: The routines that are called but not defined, each with the place of its first use.
        self.missing = missing

    @property
    def has_main(self) -> bool:
        return self._code is not None

    def run(
        self,
        data: str | Sequence[str] | None = None,
        *,
        max_steps: int | None = None,
        check: bool = False,
        preset: Mapping[str, object] | None = None,
        write: Callable[[str], object] | None = None,
        report: Callable[[str], object] | None = None,
    ) -> Run:
        """Runs the deck to its end. A failure is not raised: it is the result's `error`.

        `data` is the text, or the cards, of unit 5; by default, those that followed the source in its job.
        `check` reports overruns and uses of unset storage. `preset` gives variables their first values, by the
        names that `Run` takes. Lines of the printout go to `write` and messages to `report` as they are made;
        without these they are kept in the result.
        """
        run = Run(self, data, max_steps, check, None, preset or {}, write, report)
        for _ in run:
            pass
        return run

    def trace(
        self,
        data: str | Sequence[str] | None = None,
        *,
        max_steps: int | None = None,
        check: bool = False,
        preset: Mapping[str, object] | None = None,
        write: Callable[[str], object] | None = None,
        report: Callable[[str], object] | None = None,
    ) -> Run:
        """As `run`, but the run advances only as the result is iterated, and yields its events."""
        return Run(self, data, max_steps, check, [], preset or {}, write, report)

    def _runnable(self, *, watched: bool) -> Code:
        problems = [
            Diagnostic("error", f"{name} is not in the deck, nor in the library", place)
            for name, place in self.missing.items()
        ]
        code = self._watched_code if watched else self._code
        if code is None:
            problems.append(Diagnostic("error", "there is no main program to run", None))
        if problems or code is None:
            raise CompileError(problems)
        return code

    @cached_property
    def _watched_code(self) -> Code | None:
        return lower(self.deck, self.machine, Diagnostics(), watched=True).code

    def _symbol(self, name: str) -> Symbol:
        unit_name, _, own_name = name.upper().rpartition(".")
        found = [
            (unit, symbol)
            for unit in self.deck.units
            if (symbol := unit.symbols.get(own_name)) and symbol.address >= 0 and not symbol.dummy
        ]
        if unit_name:
            symbols = [symbol for unit, symbol in found if unit.name == unit_name]
        else:
            symbols = [symbol for unit, symbol in found if unit.kind == "PROGRAM"]
            symbols = symbols or [symbol for _, symbol in found if symbol.common is not None]
        if not symbols:
            where = unit_name or "the main program or COMMON"
            raise InputError(f"{own_name} is not a variable or array of {where}")
        if len({symbol.address for symbol in symbols}) > 1:
            raise InputError(f"several routines have their own {own_name}; write ROUTINE.{own_name}")
        return symbols[0]


class Run:
    """A run, and what it left.

    `run["X"]` is a variable of the main program or of COMMON, and `run["SUB.X"]` one of a routine. Reals are
    machine numbers, and an array is a list in storage order.
    """

    def __init__(
        self,
        program: Program,
        data: str | Sequence[str] | None,
        max_steps: int | None,
        check: bool,
        events: list[Event] | None,
        preset: Mapping[str, object],
        write: Callable[[str], object] | None,
        report: Callable[[str], object] | None,
    ) -> None:
        if max_steps is not None and max_steps < 1:
            raise InputError(f"the limit of steps must be at least 1, not {max_steps}")
        self.program = program
        #: What would go to standard error: traps, the findings of `check`, PAUSE and STOP codes.
        self.messages: list[str] = []
        #: Why the run failed, or None.
        self.error: ProgramError | None = None
        self._lines: list[str] = []
        self._events = events
        report = report or self.messages.append
        is_watched = check or events is not None
        code = program._runnable(watched=is_watched)
        self._storage = Storage(code)
        watcher = self._watcher(code, check, report) if is_watched else None
        for name, value in preset.items():
            self._preset(program._symbol(name), value, watcher)
        cards = self._cards(program.deck.data or "" if data is None else data, report)
        limit = max_steps or DEFAULT_MAX_STEPS
        self._process = Process(
            code, self._storage, cards, write or self._lines.append, report, limit, watcher
        )
        for unit in program.deck.units:
            for number, file in unit.files.items():
                self._process.transfers.connect(number, file)
        self._progress = self._advance()

    @staticmethod
    def _cards(data: str | Sequence[str], report: Callable[[str], object]) -> Sequence[str]:
        if not isinstance(data, str):
            return data
        cards, notes = split_cards(data, "the data")
        for note in notes:
            report(f"note: {note}")
        return cards

    def _watcher(self, code: Code, check: bool, report: Callable[[str], object]) -> Watcher:
        from fanfold.emulation.fortran.execution.checks import Checker
        from fanfold.emulation.fortran.execution.watcher import Watcher

        return Watcher(
            self._storage, Checker(code, self.program.deck, report) if check else None, self._events
        )

    def _preset(self, symbol: Symbol, value: object, watcher: Watcher | None) -> None:
        contents = words_for(self._storage.words, symbol, value)
        for pointer, word in zip(self._pointers(symbol), contents, strict=False):
            self._storage.store(pointer, symbol.type, word)
        if watcher and watcher.checker:
            watcher.checker.set(self._pointers(symbol).start, symbol.type, len(contents))

    def _pointers(self, symbol: Symbol) -> range:
        first, size = self._storage.words.pointer(symbol.address), self._storage.words.quarters(symbol.type)
        return range(first, first + symbol.elements * size, size)

    def __iter__(self) -> Iterator[Event]:
        return self._progress

    def _advance(self) -> Iterator[Event]:
        is_running = True
        try:
            while is_running:
                try:
                    is_running = self._process.resume(_SLICE if self._events is None else _TRACED_SLICE)
                except ProgramError as error:
                    self.error, is_running = error, False
                if self._events:
                    yield from self._events
                    self._events.clear()
        except KeyboardInterrupt:
            self._process.report_interruption()
            raise
        finally:
            self._process.close()

    @property
    def printout(self) -> str:
        return "".join(self._lines)

    @property
    def steps(self) -> int:
        """The statements executed. Each turn of an implied DO and each statement function counts as one."""
        return self._process.steps

    @property
    def traps(self) -> Counter[Trap]:
        return self._process.system.counts

    @property
    def stop_code(self) -> str:
        return self._process.stop_code

    def __getitem__(self, name: str) -> Datum | list[Datum]:
        storage, symbol = self._storage, self.program._symbol(name)
        values = [
            datum(storage.words, symbol.type, storage.load(p, symbol.type)) for p in self._pointers(symbol)
        ]
        return values if symbol.dimensions else values[0]
