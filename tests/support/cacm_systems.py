"""Systems of equations for CACM 314 to 316, and runs of them with the settings of the reference results."""

from fanfold.emulation.machines import machine
from fanfold.port.cacm import run_brown, run_ndinv, run_taylor
from fanfold.port.cacm.algorithm316 import evaluatekthfunction
from fanfold.port.support import Array

IEEE = machine("ieee64")
BARD = (0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39)


def appendix(x):
    return [evaluatekthfunction(Array.of(x), k) for k in (1, 2)]


def rosenbrock(x):
    return [10 * (x[1] - x[0] * x[0]), 1 - x[0]]


def circle(x):
    return [x[0] * x[0] + x[1] * x[1] - 4, x[0] * x[1] - 1]


def tridiagonal(x):
    padded = [0, *x, 0]
    return [(3 - 2 * x[i]) * x[i] - padded[i] - 2 * padded[i + 2] + 1 for i in range(len(x))]


def freudenstein_roth(x):
    return [-13 + x[0] + ((5 - x[1]) * x[1] - 2) * x[1], -29 + x[0] + ((x[1] + 1) * x[1] - 14) * x[1]]


def bard(x):
    return [y - (x[0] + u / ((16 - u) * x[1] + min(u, 16 - u) * x[2])) for u, y in enumerate(BARD, 1)]


def ndinv(system, start, on=IEEE, **settings):
    return run_ndinv(on, system, start, **{"initstep": 1e-6, "error": 1e-8, "cycles": 100} | settings)


def taylor(system, start, on=IEEE, **settings):
    m = len(system([on.single(value) for value in start]))
    defaults = {"itmax": 100, "eps1": 1e-20, "eps2": 1e-10, "h": [1e-4] * len(start)}
    return run_taylor(on, system, start, m, **defaults | settings)


def brown(system, start, on=IEEE, **settings):
    return run_brown(on, lambda x, k: system(x)[k - 1], start, **{"maxit": 50, "numsig": 8} | settings)


def floats(numbers):
    return [float(number) for number in numbers]
