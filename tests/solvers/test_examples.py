"""The programs in examples/, the code in docs/solvers.md, and the study of NIST's data."""

import re
import runpy
from pathlib import Path

import pytest
from pytest import approx

ROOT = Path(__file__).parents[2]
# The fit agrees with SciPy's, and the weights with the EM algorithm's.
ENDINGS = {
    "fit_a_decay": "amplitude 2.513, rate 1.307, background 0.503",
    "one_root_on_every_machine": "ieee64      1.9318516525781368  15.8 digits",
    "mixture_weights": "weights 0.236 0.258 0.507 0.000",
    "dmng_inside_scipy": "minimum at 1.000000, 1.000000",
}


@pytest.mark.parametrize("name", ENDINGS)
def test_an_example_runs_to_its_answer(name, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
    assert capsys.readouterr().out.splitlines()[-1] == ENDINGS[name]


def test_the_code_in_the_manual_runs():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "solvers.md").read_text(), re.DOTALL)
    assert blocks
    names = {}
    for block in blocks:
        exec(block, names)
        assert names["result"].success


@pytest.fixture(scope="module")
def study():
    return runpy.run_path(str(ROOT / "benchmarks" / "strd.py"))


def test_each_model_gives_nists_certified_sum_of_squares(study, shared):
    assert set(study["MODELS"]) == {path.stem for path in (shared / "strd").glob("*.dat")}
    for name in study["MODELS"]:
        data = study["read"](shared / "strd", name)
        residuals = data.residuals()(data.certified)
        # Rounding Lanczos1's parameters to 11 digits adds 4e-21 to a sum of 1e-25.
        assert residuals @ residuals == approx(data.sum_of_squares, rel=1e-8, abs=1e-20)


def test_rows_of_the_published_study_are_what_it_prints(study, shared, capsys):
    study["main"](
        [str(shared / "strd"), "--sets", "Misra1a,DanWood,Rat42", "--solvers", "square,dd,taylor,dmng"]
    )
    published = (ROOT / "docs" / "choosing-a-solver.md").read_text()
    rows = capsys.readouterr().out.splitlines()[2:5]
    assert len(rows) == 3 and all(row in published for row in rows)
