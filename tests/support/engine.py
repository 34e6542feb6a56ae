"""Runs short decks, written one statement to a line."""

from fanfold.emulation.fortran.diagnostics import CompileError
from fanfold.emulation.fortran.program import Program
from support.front import punch


def compiled(text, machine="ibm370", order="compiler"):
    """A last END may be left out."""
    statements = [line.strip() for line in text.splitlines() if line.strip()]
    return Program(punch(*statements, *["END"] * (statements[-1] != "END")), machine, order)


def attempt(text, machine="ibm370", data="", **options):
    return compiled(text, machine).run(data, **{"max_steps": 100_000, **options})


def run(text, machine="ibm370", data="", **options):
    result = attempt(text, machine, data, **options)
    assert result.error is None, str(result.error)
    return result


def plain(value):
    if isinstance(value, list):
        return [plain(each) for each in value]
    if isinstance(value, tuple):
        return complex(*map(float, value))
    return value if isinstance(value, int) else float(value)


def values(text, names, machine="ibm370", **options):
    """The final values of some variables, as Python's numbers."""
    result = run(text, machine, **options)
    return [plain(result[name]) for name in names.split()]


def errors(text, machine="ibm370"):
    """The card, column and message of each error."""
    try:
        compiled(text, machine)
    except CompileError as error:
        return [(each.place.card.number, each.place.column, each.message) for each in error.errors]
    return []
