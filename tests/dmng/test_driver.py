"""The ported driver against the restored listing, both over stand-ins that follow one script."""

import itertools
import subprocess
from pathlib import Path

import pytest

from fanfold.emulation.formats import Printer
from fanfold.emulation.fortran.program import Program
from fanfold.emulation.machines import machine
from fanfold.legacy import restore
from fanfold.port.dmng import Host, driver
from fanfold.port.support import Array

IEEE = machine("ieee64")
CALLER = Path(__file__).parents[1] / "data" / "dmng" / "scripted.f"
REFUSED_NF = (0, 6, 7)  # none, CALCF's, CALCG's: each IV entry starts as its own subscript
SCRIPTS = ((14, 1, 2, 1, 3), (1, 2, 65), (16,))
CASES = [(entry, nf, *script) for entry, nf, script in itertools.product(range(-1, 17), REFUSED_NF, SCRIPTS)]
DATA = "".join("".join(f"{value:4}" for value in card) + "\n" for card in [(len(CASES),), *CASES])


def calls_of_the_port(monkeypatch, entry, refused, *script):
    calls, codes = [], iter(script)

    def divset(kind, IV, LIV, LV, V, host):
        calls.append(f"DIVSET {kind} {LIV} {LV}")
        IV[1] = 12

    def drmng(D, F, G, IV, *rest):
        calls.append(f"DRMNG {IV[1]} {IV[2]} {IV[4]} {G[1]}")
        IV[1], IV[2] = next(codes), 0

    def calcf(N, X, NF, F, *user):
        calls.append(f"CALCF {NF}")
        return (0 if refused == NF else NF), F

    def calcg(N, X, NF, G, *user):
        calls.append(f"CALCG {NF} {G[1]}")
        return 0 if refused == NF else NF

    monkeypatch.setattr(driver, "DIVSET", divset)
    monkeypatch.setattr(driver, "DRMNG", drmng)
    IV, V = Array.of([entry, 0, *range(3, 61)]), Array.of(range(1, 100))
    driver.DMNG(2, None, None, calcf, calcg, IV, 60, 99, V, None, None, None, Host(IEEE, Printer(IEEE)))
    return [*calls, f"RETURN {IV[1]} {IV[2]} {IV[4]} {IV[28]} {IV[47]}"]


@pytest.fixture
def expected(monkeypatch):
    return [call for case in CASES for call in calls_of_the_port(monkeypatch, *case)]


def calls_in(printout):
    return [" ".join(line.split()) for line in printout.splitlines()]


def test_the_listing_compiles_and_lacks_only_what_the_document_leaves_out(reports):
    assert set(Program(restore(reports, "dmng").files()["dmng.f"], IEEE).missing) == {"DIVSET", "DRMNG"}


@pytest.mark.parametrize("name", ["univac1108", "ibm7094", "ibm370", "cdc6400", "ieee32", "ieee64"])
def test_the_listing_on_the_engine_makes_the_same_calls(reports, expected, name):
    deck = CALLER.read_text() + restore(reports, "dmng").files()["dmng.f"]
    run = Program(deck, name, order="source").run(data=DATA)
    assert run.error is None
    assert calls_in(run.printout) == expected


def test_the_listing_under_gfortran_makes_the_same_calls(reports, gfortran, expected, tmp_path):
    (tmp_path / "dmng.f").write_text(restore(reports, "dmng").files()["dmng.f"])
    subprocess.run([gfortran, "-std=legacy", CALLER, "dmng.f", "-o", "run"], cwd=tmp_path, check=True)
    done = subprocess.run(
        [tmp_path / "run"], input=DATA, capture_output=True, text=True, check=True, timeout=60
    )
    assert calls_in(done.stdout) == expected


def test_fault_entry_with_a_request_code_puts_the_gradient_over_the_start_of_v(monkeypatch):
    assert "CALCG 7 1" in calls_of_the_port(monkeypatch, 1, 0, 2, 3)
