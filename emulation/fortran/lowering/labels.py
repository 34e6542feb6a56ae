"""One unit's statement labels, and the values that ASSIGN gives them."""

from __future__ import annotations

from collections import defaultdict

from fanfold.emulation.fortran.code.assembler import Assembler
from fanfold.emulation.fortran.code.instructions import GREATER, LESS, Kind, Op
from fanfold.emulation.fortran.code.services import Service, Task
from fanfold.emulation.fortran.symbols.model import Unit
from fanfold.emulation.fortran.syntax import tree

#: ASSIGN stores this plus the label's place in a table: like the address that it was, unlike a small integer.
_ASSIGNED = 20_000


class Labels:
    def __init__(self, out: Assembler, unit: Unit) -> None:
        self.out = out
        self._marks: dict[int, int] = defaultdict(out.mark)
        self._formats = unit.formats
        self._format_cells: dict[int, int] = defaultdict(lambda: out.private(0))
        self._assigned: dict[int, int] = {}
        #: The labels of the FORMAT statements that are assigned to each variable.
        self.assigned_formats: dict[str, set[int]] = defaultdict(set)
        for _, statement in unit.body:
            statement = statement.statement if isinstance(statement, tree.LogicalIf) else statement
            if isinstance(statement, tree.Assign):
                self._assigned.setdefault(statement.label.number, len(self._assigned) + 1)
                if statement.label.number in unit.formats:
                    self.assigned_formats[statement.variable.name].add(statement.label.number)
        self._selector, self._table = out.private(0), out.mark()

    def mark(self, label: int | tree.Label) -> int:
        return self._marks[label if isinstance(label, int) else label.number]

    def choose_format(self, label: int) -> None:
        if label in self._formats:
            self.out.serve(Service(Task.FORMAT_TEXT, self._formats[label].text), self._format_cells[label])

    def value(self, label: int) -> int:
        return self.out.integer(_ASSIGNED + self._assigned[label])

    def switch(self, selector: int, marks: list[int]) -> None:
        """Goes to the mark that the cell numbers, from 1; or on, if there is none."""
        self.out.emit(Op.SWITCH, a=selector, b=len(marks))
        for mark in marks:
            self.out.jump(mark)

    def go_to_assigned(self, cell: int, name: str) -> None:
        out, wrong = self.out, self.out.mark()
        out.emit(Op.SUBTRACT, Kind.INTEGER, self._selector, cell, out.integer(_ASSIGNED))
        out.emit(Op.COMPARE, Kind.INTEGER, wrong, self._selector, out.integer(len(self._assigned)), GREATER)
        out.emit(Op.COMPARE, Kind.INTEGER, wrong, self._selector, out.integer(1), LESS)
        out.jump(self._table)
        out.bind(wrong)
        out.serve(Service(Task.FAIL, f"{name} does not hold a label from an ASSIGN statement"))

    def emit_table(self) -> None:
        if self._assigned:
            wrong = self.out.mark()
            self.out.bind(self._table)
            self.switch(
                self._selector, [wrong if n in self._formats else self.mark(n) for n in self._assigned]
            )
            self.out.bind(wrong)
            self.out.serve(Service(Task.FAIL, "an assigned GO TO was given the label of a FORMAT statement"))
