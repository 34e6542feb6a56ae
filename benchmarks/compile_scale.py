"""Time and memory of `fanfold check` on generated decks.

Usage: python benchmarks/compile_scale.py [CARDS...]. Times are CPU seconds of the whole command.
"""

import sys
import tempfile
from pathlib import Path

from measuring import FANFOLD, measure


def block(label: int) -> str:
    """Ten cards of the usual kinds."""
    return (
        f"C     STEP {label}\n"
        f"      DO {label} I = 1, 10\n"
        f"      A(I) = B(I) * {label}.5 + SQRT(ABS(X)) / (Y -\n"
        "     1   2.0 * A(I))\n"
        "      IF (A(I) .GT. X) X = A(I)\n"
        f"{label:5} CONTINUE\n"
        f"      IF (X - Y) {label + 1}, {label + 1}, 99999\n"
        f"{label + 1:5} WRITE (6,{label + 2}) X, (A(I), I = 1, 3)\n"
        f"{label + 2:5} FORMAT (7H RESULT, 4E15.6)\n"
        f"      V{label} = X\n"
    )


def deck(cards: int, blocks_per_unit: int) -> str:
    return "".join(
        f"      SUBROUTINE S{unit}(B)\n      DIMENSION A(10), B(10)\n      COMMON /C/ X, Y\n"
        + "".join(block(3 * number + 1) for number in range(blocks_per_unit))
        + "99999 RETURN\n      END\n"
        for unit in range(max(1, round(cards / (10 * blocks_per_unit + 5))))
    )


def main() -> None:
    sizes = [int(word) for word in sys.argv[1:]] or [5_000, 50_000]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "deck.f")
        for cards in sizes:
            for shape, blocks in (("routines of 105 cards", 10), ("one routine", max(1, cards // 10))):
                path.write_text(deck(cards, blocks))
                seconds, megabytes, _ = measure(*FANFOLD, "check", path, "--machine", "ibm7094")
                print(f"check, {cards:,} cards, {shape}: {seconds:.2f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
