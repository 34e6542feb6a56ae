"""Time and memory of DD at 20 and 200 unknowns, as port and as restored deck, on one machine.

Usage: python benchmarks/dd_scale.py REPORTS MACHINE [UNKNOWNS...]. The problem is Broyden's tridiagonal
system from all -1. Each solve has its own process; memory is the peak above that of a solve at 2 unknowns.
"""

import math
import sys
import time
from pathlib import Path

from measuring import measure

import fanfold
from fanfold.cli.common import progress
from fanfold.emulation.fortran.program import Program
from fanfold.legacy import restore
from fanfold.port.dd.driver import Driver

MAIN_PROGRAM = """\
      PARAMETER (N = {n}, NN = N*N)
      DIMENSION S(NN), SX(NN), G(NN), DY(NN), MODE(N)
      DIMENSION X(N), XX(N), Y(N), YBASE(N), SCALE(N), SCALR(N)
      DIMENSION RHS(N), DXBAR(N), DXX(N), DQ(N), DQX(N), D2Q(N)
      COMMON /TDCOM/ REALS(6), SIGMA, MORE(2), NCASE, NVAR, IPRNT,
     1 MAXCT, ICODE, INEW, ICASE, KLUE, ITER, LAST(4)
      DATA X /N*-1./
      NCASE = N
      NVAR = N
      CALL CONST
      CALL DDSET (0, N, X, X, X, SCALE, 0)
   10 CALL DDRG (S, SX, G, XX, MODE, RHS, DXBAR, DXX, DQ, DQX, Y,
     1 YBASE, DY, X, SCALE, D2Q, SCALR)
      IF (ICODE .LE. 0) STOP
      CALL NEWSCL (X, SCALE)
      DO 20 I = 1, N
      Y(I) = (3. - 2.*X(I))*X(I) + 1.
      IF (I .GT. 1) Y(I) = Y(I) - X(I-1)
      IF (I .LT. N) Y(I) = Y(I) - 2.*X(I+1)
   20 CONTINUE
      GO TO 10
      END
"""


def broyden(x: tuple[fanfold.Number, ...]) -> list[fanfold.Number]:
    padded = (0, *x, 0)
    return [(3 - 2 * middle) * middle + 1 - padded[i] - 2 * padded[i + 2] for i, middle in enumerate(x)]


def solve(way: str, reports: str, machine: fanfold.Machine, n: int) -> None:
    """Prints the CPU seconds of the solve alone, its iterations, its ending and its sum of squares."""
    if way == "deck":
        library = restore(Path(reports), "dd").files()["dd.f"]
        program = Program(MAIN_PROGRAM.format(n=n) + library, machine, "source")
        start = time.process_time()
        run = program.run()
        print(time.process_time() - start, run["ITER"], run["KLUE"], run["SIGMA"])
    else:
        driver = Driver(machine, broyden, [-machine.single.one] * n, n)
        start = time.process_time()
        ending = driver.solve()
        print(time.process_time() - start, driver.run.common.ITER, int(ending), driver.run.common.SIGMA)


def main(reports: str, machine: str, sizes: list[int]) -> None:
    print("| As | Unknowns | Iterations | KLUE | Sum of squares | Time | Grows as | Memory | Grows as |")
    print("|---" * 9 + "|")
    for way in ("deck", "port"):
        command = (sys.executable, __file__, "--solve", way, reports, machine)
        least = measure(*command, "2").megabytes
        previous = None
        for n in sizes:
            with progress(f"{way}, {n} unknowns"):
                usage = measure(*command, str(n))
            text, *results = usage.output.split()
            seconds, megabytes = float(text), max(0.0, usage.megabytes - least)
            time_growth = growth(previous[0], n, previous[1], seconds) if previous else ""
            # Less than this is lost in the interpreter's own memory.
            memory_growth = (
                growth(previous[0], n, previous[2], megabytes) if previous and previous[2] > 1 else ""
            )
            costs = f"{seconds:.3g} s", time_growth, f"{megabytes:.1f} MB", memory_growth
            print("|", " | ".join([way, str(n), *results, *costs]), "|", flush=True)
            previous = n, seconds, megabytes


def growth(small: int, large: int, before: float, after: float) -> str:
    return f"n^{math.log(after / before, large / small):.2f}"


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--solve", way, reports, machine, n]:
            solve(way, reports, fanfold.machine(machine), int(n))
        case [reports, machine, *sizes]:
            main(reports, machine, [int(n) for n in sizes] or [20, 100, 200])
        case _:
            sys.exit(__doc__)
