"""Correct digits of each least-squares solver on NIST's nonlinear regression data sets (StRD).

    python benchmarks/strd.py FOLDER [--machine M] [--restarts N] [--sets A,B] [--solvers square,dd]

FOLDER holds NIST's files, such as Misra1a.dat. The output is the Markdown table in docs/choosing-a-solver.md.
"""

import argparse
import math
import re
import statistics
import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy import arctan, cos, exp, log, pi, sin

import fanfold

CERTIFIED_DIGITS = 11
GOOD_DIGITS = 4
ITERATIONS_FOR_DMNG = 1000


def saturation(b, x):
    return b[0] * (1 - exp(-b[1] * x))


def chwirut(b, x):
    return exp(-b[0] * x) / (b[1] + b[2] * x)


def lanczos(b, x):
    return b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x)


def gauss(b, x):
    peaks = [b[i] * exp(-(((x - b[i + 1]) / b[i + 2]) ** 2)) for i in (2, 5)]
    return b[0] * exp(-b[1] * x) + peaks[0] + peaks[1]


def rational(b, x):
    """Numerator and denominator have one degree, and the denominator starts with 1."""
    split = len(b) // 2 + 1
    return np.polyval(b[:split][::-1], x) / (1 + x * np.polyval(b[split:][::-1], x))


def enso(b, x):
    turn = 2 * pi * x
    cycles = [(12, b[1], b[2]), b[3:6], b[6:9]]
    return b[0] + sum(even * cos(turn / period) + odd * sin(turn / period) for period, even, odd in cycles)


# In NIST's order: eight of lower difficulty, eleven of average and eight of higher.
MODELS = {
    "Misra1a": saturation,
    "Chwirut2": chwirut,
    "Chwirut1": chwirut,
    "Lanczos3": lanczos,
    "Gauss1": gauss,
    "Gauss2": gauss,
    "DanWood": lambda b, x: b[0] * x ** b[1],
    "Misra1b": lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2),
    "Kirby2": rational,
    "Hahn1": rational,
    "Nelson": lambda b, x1, x2: b[0] - b[1] * x1 * exp(-b[2] * x2),
    "MGH17": lambda b, x: b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
    "Lanczos1": lanczos,
    "Lanczos2": lanczos,
    "Gauss3": gauss,
    "Misra1c": lambda b, x: b[0] * (1 - 1 / np.sqrt(1 + 2 * b[1] * x)),
    "Misra1d": lambda b, x: b[0] * b[1] * x / (1 + b[1] * x),
    "Roszman1": lambda b, x: b[0] - b[1] * x - arctan(b[2] / (x - b[3])) / pi,
    "ENSO": enso,
    "MGH09": lambda b, x: b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]),
    "Thurber": rational,
    "BoxBOD": saturation,
    "Rat42": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)),
    "MGH10": lambda b, x: b[0] * exp(b[1] / (x + b[2])),
    "Eckerle4": lambda b, x: b[0] / b[1] * exp(-(((x - b[2]) / b[1]) ** 2) / 2),
    "Rat43": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Bennett5": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
}
SOLVERS = ("square", "dd", "taylor", "dmng", "scipy-trf", "scipy-lm")


class DataSet(NamedTuple):
    name: str
    starts: np.ndarray
    certified: np.ndarray
    sum_of_squares: float
    columns: np.ndarray  # y, then the predictors

    def residuals(self, real=None):
        """With `real`, the data are read once as that machine's numbers."""
        y, *x = self.columns if real is None else np.frompyfunc(real, 1, 1)(self.columns)
        if self.name == "Nelson":
            y = log(y)
        return lambda b: MODELS[self.name](b, *x) - y


class Score(NamedTuple):
    digits: float
    success: bool

    def __str__(self):
        return f"{self.digits:.1f}" if self.success else f"({self.digits:.1f})"


def read(folder, name):
    text = (Path(folder) / f"{name}.dat").read_text()
    parameters = np.array([row.split() for row in re.findall(r"^ *b\d+ *=(.*)$", text, re.MULTILINE)], float)
    total = float(re.findall(r"Residual Sum of Squares:(.*)", text)[0])
    rows = text.rpartition("Data:")[2].splitlines()[1:]
    return DataSet(name, parameters.T[:2], parameters.T[2], total, np.loadtxt(rows).T)


def correct_digits(x, certified):
    """Of the worst parameter."""
    error = np.abs(x / certified - 1).max()
    return min(CERTIFIED_DIGITS, -math.log10(max(error, 1e-99))) if error < 1 else 0.0


def solve(solver, data, start, machine, restarts=None):
    """Every solver has its defaults and no derivatives; DMNG alone is given a scale and more iterations."""
    if solver.startswith("scipy"):
        from scipy.optimize import least_squares

        return least_squares(data.residuals(), start, method=solver.removeprefix("scipy-"))
    if solver != "dmng":
        residuals = data.residuals(machine.single)
        return fanfold.least_squares(residuals, start, method=solver, machine=machine, restarts=restarts)
    residuals = data.residuals(machine.double)
    options = {"d": 1 / np.abs(start), "maxiter": ITERATIONS_FOR_DMNG}
    return fanfold.minimize(lambda b: np.sum(residuals(b) ** 2), start, machine=machine, options=options)


def score(solver, data, start, machine, restarts):
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            result = solve(solver, data, start, machine, restarts)
    except fanfold.InputError:  # the model is beyond the machine's range at the start
        return Score(0.0, False)
    return Score(correct_digits(result.x, data.certified), bool(result.success))


def summary(scores):
    good = [each for each in scores if each.digits >= GOOD_DIGITS]
    return {
        f"Runs with {GOOD_DIGITS} digits or more": f"{len(good)} of {len(scores)}",
        "Median digits": f"{statistics.median(each.digits for each in scores):.1f}",
        "Success reported with under 2 digits": sum(each.success and each.digits < 2 for each in scores),
        f"Failure reported with {GOOD_DIGITS} or more": sum(not each.success for each in good),
    }


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def names(valid):
    def parse(text):
        for name in set(text.split(",")) - set(valid):
            raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(valid)}")
        return text.split(",")

    return parse


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder")
    parser.add_argument("--machine", default="ieee64")
    parser.add_argument("--restarts", type=int, choices=range(100), metavar="N")
    parser.add_argument("--sets", type=names(MODELS), default=list(MODELS))
    parser.add_argument("--solvers", type=names(SOLVERS), default=SOLVERS)
    arguments = parser.parse_args(argv)
    try:
        machine = fanfold.machine(arguments.machine)
        data_sets = [read(arguments.folder, name) for name in arguments.sets]
    except (OSError, fanfold.InputError) as error:
        parser.error(str(error))

    scores = {solver: [] for solver in arguments.solvers}
    print_row("Data set", *scores)
    print_row(*["---"] * (len(scores) + 1))
    for data in data_sets:
        for solver, column in scores.items():
            column += [score(solver, data, start, machine, arguments.restarts) for start in data.starts]
        print_row(data.name, *(f"{column[-2]}, {column[-1]}" for column in scores.values()))
    summaries = [summary(column) for column in scores.values()]
    for label in summaries[0]:
        print_row(f"**{label}**", *(each[label] for each in summaries))


if __name__ == "__main__":
    sys.exit(main())
