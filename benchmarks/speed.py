"""fanfold beside its peers, in one run, as a Markdown table. docs/speed.md gives the method.

Usage: python benchmarks/speed.py PEERS SHARED. PEERS is a virtual environment with forterp and ibm2ieee;
SHARED has tools/ and decks/. Exits with 1 if a row misses its target.
"""

import json
import random
import shutil
import sys
import tempfile
import time
import timeit
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from measuring import FANFOLD, best, measure

import fanfold
from fanfold.emulation.kernel import implementation

HERE = Path(__file__).parent
LENGTH = 1000
DOT_PASSES = 50_000
MATMUL_PASSES = 20

# Random signs and sizes, as the emulators' programs have.
DOT_DECK = """\
      {type} X(1000), Y(1000), S
      READ (5,1) NPASS
      K = 1
      DO 10 I = 1, 1000
      K = MOD(K*125, 2796203)
      X(I) = FLOAT(K - 1398101)/1398101.
      K = MOD(K*125, 2796203)
   10 Y(I) = FLOAT(K - 1398101)/1398101.
      X(1) = X(1)/3.
      DO 30 L = 1, NPASS
      S = 0.
      DO 20 I = 1, 1000
   20 S = S + X(I)*Y(I)
   30 CONTINUE
      WRITE (6,2) S
      STOP
    1 FORMAT (I10)
    2 FORMAT (E16.7)
      END
"""


class Row(NamedTuple):
    work: str
    unit: str
    ours: float
    peer: str
    theirs: float | None  # None where the peer is not installed
    target: float | None  # the largest acceptable ratio

    @property
    def is_missed(self) -> bool:
        return bool(self.theirs and self.target and self.ours / self.theirs > self.target)

    def __str__(self) -> str:
        theirs = f"{self.theirs:.3g} {self.unit}" if self.theirs else "not installed"
        ratio = _ratio(self.ours / self.theirs) if self.theirs else ""
        target = _ratio(self.target) + (" MISSED" if self.is_missed else "") if self.target else ""
        return f"| {self.work} | {self.ours:.3g} {self.unit} | {self.peer} | {theirs} | {ratio} | {target} |"


def _ratio(ratio: float) -> str:
    return f"{ratio:.2g}" if ratio > 0.05 else f"1/{1 / ratio:.0f}"


def dot(xs: Sequence[Any], ys: Sequence[Any], total: Any) -> Any:
    for x, y in zip(xs, ys, strict=True):
        total = total + x * y
    return total


def python_loops() -> Iterator[Row]:
    def nanoseconds(*arguments: Any) -> float:
        runs = timeit.repeat(partial(dot, *arguments), timer=time.process_time, number=50, repeat=30)
        return min(runs) / (50 * 2 * LENGTH) * 1e9

    chance = random.Random(1)
    vectors = [[chance.uniform(-1, 1) for _ in range(LENGTH)] for _ in "xy"]
    for m in map(fanfold.machine, ("univac1108", "ibm7094", "ibm370", "cdc6400")):
        for real in (m.single, m.double):
            ours = nanoseconds(*([real.nearest(x) / 3 for x in vector] for vector in vectors), real.zero)
            yield Row(f"Python loop, {real!r}", "ns", ours, "floats", nanoseconds(*vectors, 0.0), 2)


def dot_decks(folder: Path, shared: Path) -> Iterator[Row]:
    for name, declared, peer, program, script in (
        ("ibm370", "DOUBLE PRECISION", "Hercules", "hercules", "time_hercules.py"),
        ("ibm7094", "REAL", "SIMH", "i7094", "time_simh.py"),
    ):
        deck = folder / "dot.f"
        deck.write_text(DOT_DECK.format(type=declared))
        command = (*FANFOLD, "run", deck, "--machine", name, "--data", "-")
        idle, busy = (best(3, *command, given=f"{passes:10}\n").seconds for passes in (1, DOT_PASSES + 1))
        theirs = None
        if shutil.which(program):
            theirs = float(measure(sys.executable, shared / "tools" / script).output.split()[-1])
        ours = (busy - idle) / (2 * LENGTH * DOT_PASSES) * 1e9
        yield Row(f"Dot-product deck, {name} {declared}", "ns", ours, peer, theirs, 0.5)


def matrix_products(folder: Path, shared: Path, peers: Path) -> Iterator[Row]:
    deck, card, no_passes = shared / "decks" / "matmul.f", f"{MATMUL_PASSES:5}\n", f"{0:5}\n"
    forterp, forterp_idle = (
        measure(peers / "bin" / "forterp", deck, given=each).seconds for each in (card, no_passes)
    )
    compiled = None
    if shutil.which("gfortran"):
        measure("gfortran", "-O0", "-std=legacy", deck, "-o", folder / "matmul")
        compiled = best(5, folder / "matmul", given=card).seconds
    for name in ("ibm370", "ibm7094", "univac1108", "cdc6400", "ieee32"):
        command = (*FANFOLD, "run", deck, "--machine", name, "--data", "-")
        whole = best(10, *command, given=card).seconds
        passes = whole - best(10, *command, given=no_passes).seconds
        yield Row(f"matmul.f, {name}, the passes", "s", passes, "forterp", forterp - forterp_idle, 1 / 200)
        yield Row(f"matmul.f, {name}, with start-up", "s", whole, "forterp", forterp, 1 / 200)
    yield Row(f"matmul.f, {name}, with start-up", "s", whole, "gfortran -O0", compiled, None)


def conversions(peers: Path) -> Iterator[Row]:
    ours = json.loads(measure(sys.executable, HERE / "conversions.py", "fanfold").output)
    theirs = json.loads(measure(peers / "bin" / "python", HERE / "conversions.py", "ibm2ieee").output)
    for case, nanoseconds in ours.items():
        bits, direction = case.split()
        work = f"Array, {bits}-bit IBM {direction} IEEE"
        yield Row(work, "ns", nanoseconds, "ibm2ieee, to IEEE", theirs[f"{bits} to"], 1)


def start_up() -> Iterator[Row]:
    ours = best(20, *FANFOLD, "run", HERE / "ten_cards.f", "--machine", "ibm7094").seconds
    theirs = best(20, sys.executable, "-c", "import numpy").seconds
    yield Row("`fanfold run`, ten cards", "ms", 1000 * ours, "`import numpy`", 1000 * theirs, 2)


def main(peers: Path, shared: Path) -> int:
    print(f"fanfold {fanfold.__version__} ({implementation()}), CPU time\n")
    print("| Work | fanfold | Beside | Its time | Ratio | At most |\n|---|---|---|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as name:
        groups = [python_loops(), conversions(peers), start_up()]
        if shared.is_dir():
            groups += [dot_decks(Path(name), shared), matrix_products(Path(name), shared, peers)]
        for group in groups:
            for row in group:
                print(row, flush=True)
                missed |= row.is_missed
    if not shared.is_dir():
        print(f"\nThe decks were not timed: {shared} is not there. Name the folder with SHARED=.")
    return int(missed)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
