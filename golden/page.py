"""Reading a job's golden page: what the report says, which of its fields count, and the notes on them."""

import re
import tomllib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from fanfold.emulation.errors import InputError
from fanfold.golden.comparison.fields import Field, Keys, read_lines
from fanfold.golden.comparison.verdicts import is_number
from fanfold.golden.job import Job

__all__ = ["Note", "Page", "PageField", "page_of", "read_page"]

KNOWN_MISS = "known miss"
_NOTE_KINDS = ("misprint", "scan fault", "misprint or scan fault", KNOWN_MISS)
_PAGE_KEYS = {"source", "typed", "reference", "remarks", "page", "file", "note"}
_NOTE_KEYS = {"line", "field", "kind", "regenerated", "evidence"}
_PAGE_LINE = re.compile(r"\s*([0-9]*)\s*\| ?(.*)")
_BRACES = re.compile(r"\{([^{}@]+)(?:@([0-9]+))?\}")
_LOST = "?"


@dataclass(frozen=True)
class Note:
    """Why a field differs. It excuses one regenerated text on the named machines, and nothing else."""

    kind: str
    regenerated: str
    machines: tuple[str, ...]
    evidence: str


@dataclass(frozen=True)
class PageField:
    place: Field  # in the page's text
    scan_line: int
    note: Note | None = None


@dataclass(frozen=True)
class Page:
    source: str
    text: str
    scan_lines: tuple[int | None, ...]  # for each line of the text
    fields: tuple[PageField, ...]  # those that count
    lost: int  # numbers that were printed but are not in the scan
    typed: bool  # by the authors, so that there is no printer's spelling to match
    whole: bool  # a verbatim printout, in which words and extra lines count as well
    reference: str | None  # where it comes from, if it is no period printout
    remarks: tuple[str, ...]


def page_of(job: Job) -> Page | None:
    path = Path(__file__).parent / f"{job.name}.toml"
    return read_page(path, job.machine) if path.exists() else None


def read_page(path: Path, own_machine: str) -> Page:
    try:
        return _page(tomllib.loads(path.read_text(encoding="utf-8")), path.parent, own_machine)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _page(data: dict[str, Any], folder: Path, own_machine: str) -> Page:
    if unknown := data.keys() - _PAGE_KEYS:
        raise ValueError(f"unknown key {min(unknown)!r}")
    if "source" not in data or ("page" in data) == ("file" in data):
        raise ValueError("a page needs 'source', and either 'page' or 'file'")
    if "file" in data:
        text = (folder / data["file"]).read_text(encoding="utf-8")
        scan_lines: list[int | None] = list(range(1, text.count("\n") + 2))
        fields = [PageField(field, field.line) for field in _fields(text) if is_number(field.text)]
    else:
        text, scan_lines, fields = _transcription(data["page"])
    counted = [field for field in fields if field.place.text != _LOST]
    for entry in data.get("note", ()):
        _attach(entry, counted, own_machine)
    return Page(
        source=data["source"],
        text=text,
        scan_lines=tuple(scan_lines),
        fields=tuple(counted),
        lost=len(fields) - len(counted),
        typed=data.get("typed", False),
        whole="file" in data,
        reference=data.get("reference"),
        remarks=tuple(data.get("remarks", ())),
    )


def _fields(text: str) -> list[Field]:
    return [field for line in read_lines(text, Keys()) for field in line.fields()]


def _transcription(page: str) -> tuple[str, list[int | None], list[PageField]]:
    lines: list[str] = []
    scan_lines: list[int | None] = []
    fields = []
    for entry in filter(str.strip, page.split("\n")):
        parts = _PAGE_LINE.fullmatch(entry)
        if not parts:
            raise ValueError(f"expected 'scan line | text', found {entry!r}")
        scan_lines.append(int(parts[1]) if parts[1] else None)
        for braces in _BRACES.finditer(parts[2]):
            if not (scan_line := braces[2] or parts[1]):
                raise ValueError(f"{braces[0]} has no scan line")
            column = len(_BRACES.sub(r"\1", parts[2][: braces.start()]))
            fields.append(PageField(Field(braces[1], len(lines) + 1, column), int(scan_line)))
        lines.append(_BRACES.sub(r"\1", parts[2]))
        if re.search("[{}]", lines[-1]):
            raise ValueError(f"unmatched brace in {entry!r}")
    text = "\n".join(lines)
    found = set(_fields(text))
    for field in fields:
        if field.place not in found:
            raise ValueError(f"scan line {field.scan_line}: {field.place.text!r} does not read as one field")
    return text, scan_lines, fields


def _attach(entry: dict[str, Any], fields: list[PageField], own_machine: str) -> None:
    if entry.keys() - {"occurrence", "machines"} != _NOTE_KEYS or not entry["evidence"].strip():
        raise ValueError(f"a note needs {', '.join(sorted(_NOTE_KEYS))}; found {', '.join(sorted(entry))}")
    where = f"the note on {entry['field']!r} at line {entry['line']}"
    if entry["kind"] not in _NOTE_KINDS:
        raise ValueError(f"{where}: the kinds are {', '.join(_NOTE_KINDS)}")
    places = [
        i for i, f in enumerate(fields) if (f.scan_line, f.place.text) == (entry["line"], entry["field"])
    ]
    occurrence = entry.get("occurrence", 1)
    if not 1 <= occurrence <= len(places):
        raise ValueError(f"{where} fits no counted field")
    at = places[occurrence - 1]
    if fields[at].note:
        raise ValueError(f"{where} is the second on that field")
    machines = tuple(entry.get("machines", [own_machine]))
    evidence = " ".join(entry["evidence"].split())
    fields[at] = replace(fields[at], note=Note(entry["kind"], entry["regenerated"], machines, evidence))
