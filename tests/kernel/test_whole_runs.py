"""Every recorded deck and every job, with the kernel and with the reference."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from fanfold.emulation import kernel

pytestmark = pytest.mark.skipif(kernel.implementation() != "C kernel", reason="the kernel is not in use")

DECKS = Path(__file__).parents[1] / "data" / "decks"

RUN_DECKS = """
import json, sys
from pathlib import Path
from fanfold.emulation.fortran.program import Program

results = {}
for deck in sorted(Path(sys.argv[1]).glob("*.f")):
    data = deck.with_suffix(".dat")
    cards = data.read_text() if data.exists() else ""
    for machine in sys.argv[2:]:
        run = Program(deck.read_text(), machine).run(cards, max_steps=10**6)
        results[f"{deck.name} {machine}"] = run.printout, run.messages, run.steps, str(run.error)
print(json.dumps(results))
"""


def both_ways(*arguments):
    def output(setting):
        environment = {**os.environ, "FANFOLD_REFERENCE": setting}
        return subprocess.check_output([sys.executable, *arguments], env=environment, text=True)

    return output("0"), output("1")


def test_the_setting_chooses_the_arithmetic():
    fast, slow = both_ways("-m", "fanfold", "--version")
    assert "(C kernel)" in fast
    assert "(Python reference: FANFOLD_REFERENCE is set)" in slow


@pytest.mark.parametrize(("home", "other"), [("ibm7094", "univac1108"), ("ibm370", "ieee32")])
def test_decks_print_trap_and_count_alike(home, other):
    fast, slow = map(json.loads, both_ways("-c", RUN_DECKS, DECKS / home, home, other))
    assert len(fast) >= 30
    assert any(messages for _, messages, _, _ in fast.values())
    assert fast == slow


def test_jobs_print_alike():
    fast, slow = both_ways("-m", "fanfold", "regenerate")
    assert fast.count("\n") > 500
    assert fast == slow
