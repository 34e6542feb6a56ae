"""Short ways to run the CONOPT port."""

from fanfold.emulation.machines import machine
from fanfold.golden.conopt.examples import EXAMPLES, LeastSquares
from fanfold.port.conopt import Controls, solve
from fanfold.port.support import Array

IEEE = machine("ieee64")


def least_squares(Q, B, m=IEEE, *, start=None, observe=None, **controls):
    problem = LeastSquares(m, Q, B)
    return solve(
        m, len(Q[0]), problem.DELF, problem.FUNCT, Controls(**controls), start=start, observe=observe
    )


def example(number, m=IEEE, **options):
    return least_squares(EXAMPLES[number].matrix, EXAMPLES[number].vector, m, **options)


def doubles(*values):
    return Array.of([IEEE.double(value) for value in values])


def floats(values):
    return [float(value) for value in (values.tolist() if isinstance(values, Array) else values)]
