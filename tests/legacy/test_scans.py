import pytest

from fanfold.emulation.errors import InputError
from fanfold.legacy.recipe import parse_recipe
from fanfold.legacy.scans import find_scans
from support.toy_report import RECIPE, SCAN

TOY = parse_recipe("toy", RECIPE)


@pytest.mark.parametrize(
    "data",
    [
        SCAN.encode("utf-8-sig"),
        SCAN.encode("utf-16"),
        SCAN.encode("utf-16-be"),
        SCAN.replace("\n", "\r\n").encode("utf-32"),
        SCAN.replace("\n", "\r").encode(),
        SCAN.replace("\n", "  \r\n").encode() + b"\x1a",
        SCAN.replace(" ", "\N{NO-BREAK SPACE}").encode(),
        SCAN.strip().encode(),
        f"\n\n{SCAN}\n\n".encode(),
    ],
    ids=range(9),
)
def test_a_scan_is_found_however_it_was_saved(tmp_path, data):
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.4")
    (tmp_path / "deeper").mkdir()
    (tmp_path / "deeper" / "any name").write_bytes(data)
    for place in (tmp_path, tmp_path / "deeper" / "any name"):
        (scan,) = find_scans(place, [TOY])
        assert scan.lines[8] == "DO 1 I=1,N H 3"


def test_a_different_scan_is_named(tmp_path):
    (tmp_path / "mine.txt").write_text(SCAN.replace("Z.", "2."), "utf-8")
    with pytest.raises(InputError, match=r"mine\.txt looks like toy .* a different scan"):
        find_scans(tmp_path, [TOY])


def test_the_right_scan_wins_over_a_different_one(tmp_path):
    (tmp_path / "a").write_text(SCAN.replace("Z.", "2."), "utf-8")
    (tmp_path / "b").write_text(SCAN, "utf-8")
    assert "Z." in find_scans(tmp_path, [TOY])[0].lines[9]


def test_a_missing_scan_is_named_with_the_files_that_could_not_be_read(tmp_path):
    (tmp_path / "report.pdf").write_bytes(b"%PDF-1.4")
    with pytest.raises(InputError, match=r"no scan of toy \(A note on halving\) in .*report\.pdf"):
        find_scans(tmp_path, [TOY])


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="nowhere: no such file or folder"):
        find_scans(tmp_path / "nowhere", [TOY])
