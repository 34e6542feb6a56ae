"""Time the comparison on printouts of 100,000 lines: `python benchmarks/compare_printouts.py`."""

import random
import time
from collections.abc import Iterator

import fanfold

LINES = 100_000


def table(error: float) -> list[str]:
    generator = random.Random(1)
    return [
        f"{row:7d}" + "".join(f"{generator.uniform(-9, 9) * (1 + error):16.7E}" for _ in range(3))
        for row in range(LINES)
    ]


def with_gaps(lines: list[str]) -> list[str]:
    return lines[:500] + lines[501:40_000] + lines[40_300:]


def cases() -> Iterator[tuple[str, list[str], list[str]]]:
    original = table(0)
    yield "identical", original, original
    yield "every line differs, 301 are lost", original, with_gaps(table(3e-6))
    generator = random.Random(2)
    alike = [f"{generator.randrange(3)} OK" for _ in range(LINES)]
    yield "three lines repeat, 301 are lost", alike, with_gaps(alike)
    yield "all spacing is lost", [line.replace(" ", "") for line in original], original


if __name__ == "__main__":
    for name, original, new in cases():
        start = time.process_time()
        result = repr(fanfold.compare("\n".join(original), "\n".join(new)))
        print(f"{name:34}{time.process_time() - start:5.1f} s  {result}")
