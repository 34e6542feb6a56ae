"""Every job is held to its counts, and every page to its scan."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

from fanfold import golden
from fanfold.golden.catalog import find_jobs
from fanfold.golden.page import page_of
from fanfold.golden.scoring import Category, Counts
from fanfold.golden.survey import Survey

EXPECTED = {
    "dd/sample": Counts(exact=82),
    "square/fig4": Counts(exact=8),
    "square/fig5": Counts(exact=8),
    "square/fig8": Counts(exact=9, known_miss=5),
    "square/fig9": Counts(exact=12),
    "square/fig10": Counts(exact=7, known_miss=3),
    "square/table1": Counts(exact=25),
    "square/table2": Counts(exact=29, misprint=1),
    "square/table3": Counts(exact=9, misprint=1),
    "square/example5": Counts(exact=4, misprint=1, known_miss=1),
    "conopt/ex1": Counts(exact=4),
    "conopt/ex2": Counts(exact=4),
    "conopt/ex3": Counts(exact=3, known_miss=1),
    "conopt/ex1-ibm": Counts(exact=73),
    "conopt/ex2-ibm": Counts(exact=172),
    "cacm/appendix": Counts(exact=2),
    "dmng/rosenbrock": Counts(exact=338),
}
SCANS = {"dd": "000", "conopt": "001", "cacm": "002", "dmng": "003", "square": "004"}
PAGES = {job.name: page for job in find_jobs() if (page := page_of(job))}


@cache
def survey(report):
    return Survey(find_jobs([report]))


def test_every_page_has_a_job_and_expected_counts():
    folder = Path(golden.__file__).parent
    on_disk = {f"{path.parent.name}/{path.stem}" for path in folder.glob("*/*.toml")}
    assert on_disk == set(PAGES) == set(EXPECTED)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_job_reaches_its_counts_and_has_no_idle_note(name):
    (result,) = (s for s in survey(name.partition("/")[0]).scores if s.job.name == name)
    assert (result.counts, result.passed) == (EXPECTED[name], True)
    assert not [o.field for o in result.outcomes if o.field.note and o.category is Category.EXACT]


@pytest.mark.parametrize(
    ("report", "round_off", "on_baseline", "elsewhere"),
    [
        ("dd", 9, 73, {"univac1108": 73, "univac1108+guard": 82, "ieee64": 73}),
        ("square", 18, 94, {"ieee64": 93}),
        ("conopt", 0, 11, {"ieee64": 11}),
    ],
)
def test_the_part_of_round_off(report, round_off, on_baseline, elsewhere):
    group = survey(report).groups()[0]
    assert (group.reference, group.round_off, group.on_baseline.same_digits) == (None, round_off, on_baseline)
    assert {name: counts.same_digits for name, counts in group.elsewhere.items()} == elsewhere


def test_jobs_and_ports_cannot_see_the_pages():
    folder = Path(golden.__file__).parent
    jobs = [path for report in SCANS for path in (folder / report).glob("*.py")]
    assert jobs
    for path in [*jobs, *(folder.parent / "port").rglob("*.py")]:
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
        allowed = re.compile(rf"fanfold\.golden\.(job|{path.parent.name}(\.\w+)?)")
        assert all(allowed.fullmatch(name) for name in imported if name.startswith("fanfold.golden")), path
        assert not imported & {"tomllib", "pathlib", "importlib", "importlib.resources", "io"}, path
        assert "open" not in {node.id for node in nodes if isinstance(node, ast.Name)}, path


@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if not page.reference])
def test_every_field_stands_on_its_line_of_the_scan(name, reports):
    (scan,) = reports.glob(f"{SCANS[name.partition('/')[0]]}*")
    lines = scan.read_text(encoding="utf-8").split("\n")
    for field in PAGES[name].fields:
        whole_number = rf"(?<![\d.-]){re.escape(field.place.text)}(?!\d|\.\d)"
        assert re.search(whole_number, lines[field.scan_line - 1]), field
