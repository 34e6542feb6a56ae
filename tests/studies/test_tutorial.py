"""The tutorial's commands print what it quotes, and the Python examples of its reference pages are true."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fanfold

ROOT = Path(__file__).parents[2]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples/tutorial", tmp_path / "tutorial"))


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def test_the_report_is_what_the_deck_prints(folder):
    assert Path("report.txt").read_text() == fanfold.run("lots.f", "ibm370", data="lots.dat").printout


@pytest.mark.skipif(not (shutil.which("sh") and shutil.which("sed")), reason="needs a POSIX shell and sed")
def test_each_command_prints_what_is_quoted(folder):
    steps = re.findall(
        r"^\$ (.*)\n((?:[^$\n].*\n)*)", "".join(blocks("tutorial.md", "console")), re.MULTILINE
    )
    assert len(steps) == 6
    programs = 'python() { "$PYTHON" "$@"; }; fanfold() { python -m fanfold "$@"; }; '
    environment = {**os.environ, "PYTHON": sys.executable, "COLUMNS": "100"}
    for command, quoted in steps:
        done = subprocess.run(
            ["sh", "-c", programs + command], capture_output=True, text=True, env=environment, timeout=300
        )
        pattern = "".join(
            "(?:.*\n)+?" if line == "..." else re.escape(line) + "\n" for line in quoted.splitlines()
        )
        assert re.fullmatch(pattern, done.stdout), f"{command}\n{done.stdout}"
        assert (done.returncode, done.stderr) == (int("compare" in command), "")
    assert "<svg" in Path("lots.html").read_text()


@pytest.mark.parametrize("page", ["diverge.md", "identify.md"])
def test_the_python_examples_give_the_values_in_their_comments(folder, page):
    (example,) = blocks(page, "python")
    names = {}
    exec(example, names)
    claims = re.findall(r"^(.*?) +# (.*)$", example, re.MULTILINE)
    assert claims
    assert [eval(code, names) for code, _ in claims] == [ast.literal_eval(value) for _, value in claims]
