"""Finds the scans among a user's files by what they contain."""

import hashlib
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from fanfold.emulation.errors import InputError
from fanfold.emulation.text import normalize_text, read_text
from fanfold.legacy.recipe import Recipe
from fanfold.legacy.rules import find_splitter

__all__ = ["Scan", "checksum", "find_scans", "make_scan", "normalise"]

_LARGEST_SCAN = 2_000_000  # bytes; the longest takes 270 kB in UTF-32


@dataclass(frozen=True)
class Scan:
    recipe: Recipe
    lines: Mapping[int, str]


def normalise(text: str) -> str:
    """The text without what editors and transfers change: line ends, trailing blanks, outer empty lines."""
    text = normalize_text(unicodedata.normalize("NFC", text)).replace("\N{NO-BREAK SPACE}", " ")
    lines = (line.rstrip() for line in text.split("\n"))
    return "\n".join(lines).strip("\n")


def checksum(text: str) -> str:
    return hashlib.sha256(normalise(text).encode()).hexdigest()


def make_scan(recipe: Recipe, text: str) -> Scan:
    text = normalise(text)
    lines = find_splitter(recipe.split)(text) if recipe.split else text.split("\n")
    return Scan(recipe, dict(enumerate(lines, recipe.first_line)))


def find_scans(place: Path, recipes: Sequence[Recipe]) -> list[Scan]:
    """Each recipe's scan, from a file or from the files in and below a folder."""
    wanted = {recipe.checksum: recipe for recipe in recipes}
    found: dict[str, Scan] = {}
    lookalikes: dict[str, Path] = {}
    unreadable: list[str] = []
    for path in _candidates(place):
        try:
            text = read_text(path)
        except (InputError, OSError):
            unreadable.append(path.name)
            continue
        if recipe := wanted.get(checksum(text)):
            found[recipe.name] = make_scan(recipe, text)
            if len(found) == len(recipes):
                break
        else:
            words = " ".join(text.split())
            lookalikes |= {recipe.name: path for recipe in recipes if recipe.phrase in words}
    problems = [_absence(r, place, lookalikes.get(r.name)) for r in recipes if r.name not in found]
    if problems:
        if unreadable:
            problems.append(f"not readable as text: {', '.join(unreadable[:5])}")
        if found:
            problems.append(f"to use only the scans found, add --report {' --report '.join(sorted(found))}")
        raise InputError("; ".join(problems))
    return [found[recipe.name] for recipe in recipes]


def _candidates(place: Path) -> Iterator[Path]:
    if not place.exists():
        raise InputError(f"{place}: no such file or folder")
    paths = sorted(place.rglob("*"), key=lambda path: (len(path.parts), path)) if place.is_dir() else [place]
    return (path for path in paths if path.is_file() and path.stat().st_size <= _LARGEST_SCAN)


def _absence(recipe: Recipe, place: Path, lookalike: Path | None) -> str:
    if lookalike is None:
        return f"no scan of {recipe.name} ({recipe.title}) in {place}"
    return (
        f"{lookalike} looks like {recipe.name} ({recipe.title}) but is a different scan: "
        f"its checksum is not {recipe.checksum[:12]}, so the errata would not fit it"
    )
