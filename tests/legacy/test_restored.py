"""The real recipes, on the real scans where those are at hand."""

import re
import subprocess
from pathlib import Path

import pytest

import fanfold.legacy
from fanfold.cli.main import main
from fanfold.legacy import report_names, restore
from fanfold.legacy.marks import check_marks, port_marks
from fanfold.legacy.recipe import load_recipe

FORTRAN = ["conopt", "dd", "dmng", "square"]


def test_there_is_a_recipe_for_each_report_and_routine_names_are_unique():
    assert report_names() == ["cacm", *FORTRAN]
    names = [section.name.upper() for name in report_names() for section in load_recipe(name).sections]
    assert len(names) == len(set(names))


@pytest.mark.parametrize("report", report_names())
def test_listing_and_marks_cover_each_other(reports, report):
    restoration = restore(reports, report)
    result = check_marks(restoration, port_marks(restoration.scan.recipe))
    assert result.problems == ()
    assert result.statements > 20


@pytest.mark.parametrize("report", report_names())
def test_the_recipe_quotes_no_long_card(reports, report):
    sources = [
        path for path in Path(fanfold.legacy.__file__).parent.rglob(f"{report}.*") if path.suffix != ".pyc"
    ]
    ours = re.sub(r"\s", "", "".join(path.read_text("utf-8") for path in sources))
    restoration = restore(reports, report)
    texts = [re.sub(r"\s", "", card.text) for listing in restoration.listings for card in listing.cards]
    assert [text for text in texts if len(text) > 30 and text in ours] == []


@pytest.mark.parametrize("report", FORTRAN)
def test_statements_fit_on_cards(reports, report):
    for text in restore(reports, report).files().values():
        for card in text.splitlines():
            assert card.isascii()
            assert card.startswith("C") or re.fullmatch(r"[ \d]{5}.{2,67}", card), card


@pytest.mark.parametrize("report", FORTRAN)
def test_gfortran_compiles_the_respelled_library_and_finds_no_main_program(
    reports, gfortran, tmp_path, report
):
    assert (
        main(["legacy", "restore", str(reports), "--out", str(tmp_path), "--report", report, "--gfortran"])
        == 0
    )
    subprocess.run([gfortran, "-std=legacy", "-w", "-S", f"{report}.f"], cwd=tmp_path, check=True)
    assert "MAIN__" not in (tmp_path / f"{report}.s").read_text()


def test_diff_covers_every_listing_and_show_aligns_a_port(reports, capsys):
    assert main(["legacy", "diff", str(reports)]) == 0
    headings = re.findall(r"^\w+: (\S+), scan lines", capsys.readouterr().out, re.MULTILINE)
    assert headings == [section.name for name in report_names() for section in load_recipe(name).sections]
    assert main(["legacy", "show", str(reports), "GRADES"]) == 0
    assert re.search(r"^  776 .*FN=.*\|.*FN = .*# L776$", capsys.readouterr().out, re.MULTILINE)
