"""The Python side of a comparison."""

from types import SimpleNamespace

from fanfold.emulation.formats import Printer
from fanfold.emulation.machines import machine
from fanfold.emulation.traps import Trap, watching
from fanfold.port.support import Array, BudgetExceeded
from support.equivalence.model import Observation, word_of


class _Aborted(Exception):
    pass


def _abort_as_the_6400_did(trap):
    if trap is Trap.BAD_OPERAND:
        raise _Aborted


def run_port(subject, case, machine_name):
    m = machine(machine_name)
    variables = SimpleNamespace()
    for name, values in subject.inputs(m, case).items():
        setattr(variables, name, Array.of(values) if subject.variables[name].length else values[0])
    printer = Printer(m)
    try:
        with watching(_abort_as_the_6400_did):
            subject.port(m, variables, printer)
    except BudgetExceeded:
        return Observation("endless", printer.text())
    except _Aborted:
        return Observation("aborted", printer.text())
    words = {}
    for name in subject.common:
        value = getattr(variables, name)
        words[name] = [word_of(each) for each in (value.tolist() if isinstance(value, Array) else [value])]
    return Observation("returned", printer.text(), words)
