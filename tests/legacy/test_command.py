import pytest

from fanfold.cli.main import main
from fanfold.legacy import recipe
from support.toy_report import RECIPE, SCAN, restored


@pytest.fixture
def scans(tmp_path, monkeypatch):
    """A folder with the toy's scan, where the recipes are the toy's and one whose scan is missing."""
    for name in ("recipes", "scans"):
        (tmp_path / name).mkdir()
    (tmp_path / "recipes" / "toy.toml").write_text(RECIPE)
    (tmp_path / "recipes" / "lost.toml").write_text(
        'title = "Lost"\nchecksum = "0"\nphrase = "LOST"\nlistings = [{ name = "GONE", lines = 1 }]'
    )
    (tmp_path / "scans" / "scan").write_text(SCAN, "utf-8")
    monkeypatch.setattr(recipe, "_RECIPES", tmp_path / "recipes")
    return str(tmp_path / "scans")


@pytest.mark.parametrize("option", [[], ["--gfortran"]])
def test_restore_writes_the_files(scans, tmp_path, option):
    out = tmp_path / "new" / "decks"
    assert main(["legacy", "restore", scans, "--out", str(out), "--report", "toy", *option]) == 0
    assert {path.name: path.read_text() for path in out.iterdir()} == restored(gfortran=bool(option)).files()


def test_restore_writes_nothing_if_a_scan_is_missing(scans, tmp_path, capsys):
    assert main(["legacy", "restore", scans, "--out", str(tmp_path / "decks")]) == 2
    error = capsys.readouterr().err
    assert "no scan of lost (Lost)" in error and "add --report toy" in error
    assert not (tmp_path / "decks").exists()


def test_diff_gives_the_reasons_and_the_bugs(scans, capsys):
    assert main(["legacy", "diff", scans, "halve"]) == 0
    out = capsys.readouterr().out
    assert "    9 - X=X/Z. H 4\n      +       X=X/2.\n      ? rule: sequence number\n" in out
    assert "      ? scan damage: the title\n" in out
    assert out.endswith("    8 ! bug of the original, kept: N = 0 halves once\n")


def test_show_says_when_there_is_no_port(scans, capsys):
    assert main(["legacy", "show", scans, "toy-sample"]) == 0
    assert "it has no port" in capsys.readouterr().out


def test_an_unknown_routine_gets_the_list(scans, capsys):
    assert main(["legacy", "show", scans, "HALF"]) == 2
    assert "the routines are GONE, HALVE, toy-sample" in capsys.readouterr().err


def test_check_fails_on_a_listing_without_marks(scans, capsys):
    assert main(["legacy", "check", scans, "--report", "toy"]) == 1
    assert "toy: 5 executable statements, 0 marks, 5 problems" in capsys.readouterr().out
