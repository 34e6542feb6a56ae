"""The restored CONOPT against the compiler's statement numbers, and against what IBM's compiler printed."""

import re

import pytest

from fanfold.cli.main import main
from fanfold.legacy import restore

# The last internal statement number that the scan shows for each routine.
LAST_ISN = {
    "CONOPT": 24,
    "DIMS": 22,
    "INIT": 37,
    "CHKSTP": 26,
    "DHESS": 28,
    "DELAMY": 16,
    "NEWY": 46,
    "GRADL": 12,
    "SUM": 23,
    "MCHLSK": 49,
    "PDSOLV": 33,
    "COMPT": 91,
    "LDMUL": 29,
}


def test_no_statement_is_missing_where_the_compiler_numbered_them(reports):
    restored = restore(reports, "conopt")

    def last_number(name):
        """The compiler starts at 2, and gives a logical IF two numbers."""
        return 1 + sum(2 if re.match(r"IF *\(", s.text) else 1 for s in restored.listing(name).statements())

    assert {name: last_number(name) for name in LAST_ISN} == LAST_ISN


@pytest.mark.parametrize("example", ["conopt_ex1", "conopt_ex2"])
def test_the_listing_prints_what_ibms_compiler_did(reports, shared, tmp_path, capsys, example):
    listing, driver = tmp_path / "conopt.f", shared / "decks" / "conopt" / f"{example}.f"
    listing.write_text(restore(reports, "conopt").files()["conopt.f"])
    assert main(["run", str(driver), str(listing), "--machine", "ibm370"]) == 0
    assert capsys.readouterr().out == driver.with_suffix(".out").read_text()
