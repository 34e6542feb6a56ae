"""fanfold run: run a deck on a machine. The printout alone goes to standard output."""

import argparse
import sys

from fanfold.cli.check import compile_files, read_file, shown, tell
from fanfold.decks import read_data
from fanfold.emulation.errors import InputError
from fanfold.emulation.fortran.diagnostics import CompileError
from fanfold.emulation.fortran.program import DEFAULT_MAX_STEPS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("decks", nargs="+", metavar="DECK", help="a FORTRAN file, or - for standard input")
    parser.add_argument("--machine", required=True, metavar="M", help="such as ibm7094; see fanfold list")
    parser.add_argument("--data", metavar="FILE", help="the cards of unit 5, or - for standard input")
    parser.add_argument(
        "--order",
        choices=("compiler", "source"),
        default="compiler",
        help="group expressions as the machine's compiler did (the default), or as written",
    )
    parser.add_argument(
        "--max-steps",
        type=_steps,
        metavar="N",
        help=f"end the run after N statements (default: {DEFAULT_MAX_STEPS:.0e})",
    )
    parser.add_argument("--check", action="store_true", help="report overruns and uses of unset storage")


def run(arguments: argparse.Namespace) -> int:
    if [*arguments.decks, arguments.data].count("-") > 1:
        raise InputError("standard input (-) can be read only once")
    files = [read_file(path) for path in arguments.decks]
    cards, notes = (None, []) if arguments.data is None else read_data(read_file(arguments.data))
    program = compile_files(files, arguments.machine, arguments.order)
    tell([*program.diagnostics, *notes])
    try:
        result = program.run(
            cards,
            max_steps=arguments.max_steps,
            check=arguments.check,
            write=sys.stdout.write,
            report=_report,
        )
    except CompileError as error:
        raise shown(error, arguments.machine) from None
    if result.error is not None:
        sys.stdout.flush()
        raise result.error
    return 0


def _report(message: str) -> None:
    """Flushes first, so that a message keeps its place in the printout when both go to one file."""
    sys.stdout.flush()
    tell([message])


def _steps(text: str) -> int:
    """A count such as 5000, 5,000 or 5e3."""
    try:
        steps = float(text.replace(",", ""))
    except ValueError:
        steps = 0
    if not 1 <= steps <= 1e18 or steps % 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 1e18")
    return int(steps)
