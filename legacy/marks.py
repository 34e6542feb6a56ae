"""The `# L1249` marks that tie a port to its listing, and the check that the two cover each other."""

import importlib.util
import io
import re
import tokenize
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from fanfold.legacy.listing import Restoration
from fanfold.legacy.recipe import Recipe

__all__ = ["MarkCheck", "MarkedCode", "check_marks", "port_marks", "read_marks"]

_MARKS = re.compile(r"# (L\d+(?:-\d+)?(?: L\d+(?:-\d+)?)*)(?=$|  )")
_ATTEMPT = re.compile(r"#\s*L\d")
_NOT_CODE = (tokenize.NL, tokenize.INDENT, tokenize.DEDENT, tokenize.ENDMARKER)


@dataclass(frozen=True)
class MarkedCode:
    """The Python that one comment marks: from the start of its statement, or from the mark before."""

    file: str
    line: int
    code: tuple[str, ...]  # empty if the comment stands by no code
    spans: tuple[tuple[int, int], ...]  # first and last scan line of each mark; empty if malformed

    def covers(self, line: int) -> bool:
        return any(first <= line <= last for first, last in self.spans)


@dataclass(frozen=True)
class MarkCheck:
    statements: int
    marks: int
    problems: tuple[str, ...]


def port_marks(recipe: Recipe) -> list[MarkedCode]:
    spec = importlib.util.find_spec("fanfold.port")
    assert spec is not None and spec.origin is not None
    root = Path(spec.origin).parent
    paths = [path for port in recipe.ports for path in _sources(root / port)]
    return [
        marked
        for path in paths
        for marked in read_marks(f"port/{path.relative_to(root).as_posix()}", path.read_text("utf-8"))
    ]


def read_marks(file: str, source: str) -> Iterator[MarkedCode]:
    lines = source.split("\n")
    start: int | None = None
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        row = token.start[0]
        if token.type == tokenize.COMMENT:
            if _ATTEMPT.search(token.string):
                code = () if start is None else tuple(lines[start - 1 : row])
                yield MarkedCode(file, row, code, _spans(token.string))
                start = None
        elif token.type == tokenize.NEWLINE:
            start = None
        elif token.type not in _NOT_CODE and start is None:
            start = row


def check_marks(restoration: Restoration, marks: Sequence[MarkedCode]) -> MarkCheck:
    """Every executable statement outside the samples has a mark, and every mark names a statement."""
    problems = []
    executable = 0
    statement_lines: set[int] = set()
    marked_lines = {line for mark in marks if mark.code for a, b in mark.spans for line in range(a, b + 1)}
    for listing in restoration.listings:
        for statement in listing.statements():
            statement_lines.update(statement.lines)
            if statement.executable and not listing.section.sample:
                executable += 1
                if marked_lines.isdisjoint(statement.lines):
                    problems.append(
                        f"{listing.name}, line {statement.lines[0]}: no mark for {statement.text}"
                    )
    for mark in marks:
        problems += [f"{mark.file}:{mark.line}: {fault}" for fault in _faults(mark, statement_lines)]
    return MarkCheck(executable, sum(len(mark.spans) for mark in marks), tuple(problems))


def _faults(mark: MarkedCode, statement_lines: set[int]) -> Iterator[str]:
    if not mark.spans:
        yield "the mark is malformed; write # L12, # L12 L14 or # L12-14, and two spaces before a remark"
    elif not mark.code:
        yield "the mark stands by no code"
    for first, last in mark.spans:
        if last < first:
            yield f"L{first}-{last} runs backwards"
        for line in sorted({first, last} - statement_lines):
            yield f"L{line} points at no statement"


def _sources(port: Path) -> list[Path]:
    module = port.with_suffix(".py")
    return [module] if module.is_file() else sorted(port.rglob("*.py"))


def _spans(comment: str) -> tuple[tuple[int, int], ...]:
    match = _MARKS.search(comment)
    marks = re.findall(r"L(\d+)(?:-(\d+))?", match[1]) if match else []
    return tuple((int(first), int(last or first)) for first, last in marks)
