"""The order in which IBM's 7094 compiler combined terms and factors.

It aimed to keep values in the registers. A sum starts from the term that was worked out last, which is still
in the accumulator. Multiplications and divisions alternate, because each leaves its result where the other
wants its operand. So the order of a sum depends on the order of all the work before it, which this module
retraces: parentheses and function calls from left to right, then products and powers from right to left, with
no operation done twice.
"""

from __future__ import annotations

from collections.abc import Hashable

from fanfold.emulation.fortran.code.words import PART
from fanfold.emulation.fortran.lowering.arithmetic import INLINE_POWERS
from fanfold.emulation.fortran.lowering.types import Types, bare, operands
from fanfold.emulation.fortran.symbols.model import Kind, Type
from fanfold.emulation.fortran.syntax import tree


class Grouping:
    """Covers one statement. Equal values get the same number, negative for the negated value."""

    def __init__(self, types: Types) -> None:
        self.types = types
        self._orders: dict[int, list[int]] = {}
        self._visited: dict[int, int] = {}
        self._numbers: dict[Hashable, int] = {}
        self._in_accumulator = 0

    def order(self, node: tree.Sum | tree.Product) -> list[int]:
        """The indices of the terms or factors, in the order in which they are combined."""
        self.visit(node)
        return self._orders[id(node)]

    def visit(self, node: tree.Expression) -> int:
        if id(node) not in self._visited:
            self._visited[id(node)] = self._work_out(node)
        return self._visited[id(node)]

    def _is_call(self, node: tree.Expression) -> bool:
        return isinstance(node, tree.Reference) and self.types.symbol(node).kind is not Kind.ARRAY

    def _visit_brackets(self, node: tree.Expression) -> None:
        for operand in operands(node):
            if isinstance(operand, tree.Parenthesized) or self._is_call(operand):
                self.visit(operand)
            elif isinstance(operand, tree.Sum | tree.Product | tree.Power):
                self._visit_brackets(operand)

    def _operands(self, node: tree.Expression) -> list[int]:
        self._visit_brackets(node)
        return [self.visit(operand) for operand in reversed(list(operands(node)))][::-1]

    def _work_out(self, node: tree.Expression) -> int:
        match node:
            case tree.Parenthesized():
                return self.visit(node.inner)
            case tree.Sum():
                return self._sum(node, self._operands(node))
            case tree.Product():
                return self._product(node, self._operands(node))
            case tree.Power():
                return self._power(node, self._operands(node)[0])
            case tree.Name():
                return self._number(node.name)
            case tree.Reference() if not self._is_call(node):
                held = self._in_accumulator  # subscripts are kept in index registers
                subscripts = self._operands(node)
                self._in_accumulator = held
                return self._number((node.name, *subscripts))
            case tree.RealConstant():
                return self._number((node.digits, node.power_of_ten))
            case tree.ComplexConstant():
                return self._number((node.real[1:], node.imaginary[1:]))
            case tree.IntegerConstant():
                return self._number(node.value)
        self._operands(node)
        return self._operation(object())

    def _number(self, key: Hashable) -> int:
        return self._numbers.setdefault(key, len(self._numbers) + 1)

    def _operation(self, *key: Hashable) -> int:
        if key not in self._numbers:
            self._in_accumulator = self._number(key)
        return self._numbers[key]

    def _sum(self, node: tree.Sum, values: list[int]) -> int:
        values = [
            -value if term.operator == "-" else value for term, value in zip(node.terms, values, strict=True)
        ]
        order = self._orders[id(node)] = list(range(len(values)))
        ready = [index for index, value in enumerate(values) if abs(value) == self._in_accumulator]
        if ready:
            order[0], order[ready[0]] = ready[0], 0
        elif (
            len(values) > 1 and values[1] > 0 and self._listed_before(*(t.operand for t in node.terms[1::-1]))
        ):
            order[:2] = 1, 0
        total = values[order[0]]
        for index in order[1:]:
            total = self._operation("+", *sorted((total, values[index])))
        return total

    def _listed_before(self, x: tree.Expression, y: tree.Expression) -> bool:
        """Names are taken in the order of their first mention, and constants last.

        Only the sign of a zero sum depends on it.
        """
        x, y = bare(x), bare(y)
        if not isinstance(x, tree.Name | tree.Reference) or self._is_call(x):
            return False
        if isinstance(y, tree.Name | tree.Reference):
            return not self._is_call(y) and self.types.symbol(x).place < self.types.symbol(y).place
        return isinstance(y, tree.RealConstant | tree.IntegerConstant | tree.ComplexConstant)

    def _product(self, node: tree.Product, values: list[int]) -> int:
        operators = [factor.operator for factor in node.factors]
        order = self._orders[id(node)] = list(range(len(values)))
        if all(self.types.of(factor) is Type.REAL for factor in operands(node)):
            _alternate(order, operators)
        total = abs(values[0])
        for index in order[1:]:
            pair = total, abs(values[index])
            total = self._operation("/", *pair) if operators[index] == "/" else self._times(*pair)
        return -total if sum(value < 0 for value in values) % 2 else total

    def _times(self, x: int, y: int) -> int:
        return self._operation("*", min(x, y), max(x, y))

    def _power(self, node: tree.Power, base: int) -> int:
        exponent = bare(node.exponent)
        is_complex = self.types.of(node) in PART
        if (
            is_complex
            or not isinstance(exponent, tree.IntegerConstant)
            or exponent.value not in INLINE_POWERS
        ):
            return self._operation(object())
        total = square = self._times(abs(base), abs(base))
        for factor in INLINE_POWERS[exponent.value]:
            total = self._times(total, abs(base) if factor == 1 else square)
        return -total if base < 0 and exponent.value % 2 else total


def _alternate(order: list[int], operators: list[str]) -> None:
    """Where an operator repeats, the next factor under the other operator changes places with it."""
    searched = dict.fromkeys("*/", 0)
    for position in range(2, len(order)):
        repeated = operators[order[position - 1]]
        if operators[order[position]] == repeated:
            other = max(searched[repeated], position)
            while other < len(order) and operators[order[other]] == repeated:
                other += 1
            if other == len(order):
                return
            order[position], order[other] = order[other], order[position]
            searched[repeated] = other
