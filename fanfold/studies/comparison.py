"""Comparing any two printouts."""

import os
import re
import unicodedata
from typing import Literal

from fanfold.emulation.errors import InputError
from fanfold.emulation.text import normalize_text, read_text
from fanfold.golden.comparison import Comparison, Tolerance, compare_texts

__all__ = ["compare"]

Side = Literal["original", "new", "both"]

_FILE_NAME = re.compile(r"\S*(?:[/\\]\S*[A-Za-z]\S*|\.[A-Za-z]\w+)")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]")
_CONTROL_COLUMN = re.compile(r"^[-+01]", re.MULTILINE)


def compare(
    original: str | os.PathLike[str],
    new: str | os.PathLike[str],
    *,
    tolerance: float = 0.0,
    absolute_tolerance: float = 0.0,
    carriage_control: Side | None = None,
) -> Comparison:
    """Align two printouts, each a file or the text itself, and judge them field by field.

    Numbers agree if their digits do, or if they differ by at most `tolerance` times the larger, or by at most
    `absolute_tolerance`. `carriage_control` names the printout whose first column still holds the printer's
    control characters.
    """
    if carriage_control not in (None, "original", "new", "both"):
        raise InputError(f"carriage_control must be 'original', 'new' or 'both', not {carriage_control!r}")
    allowed = Tolerance(tolerance, absolute_tolerance)
    texts = {"original": read_printout(original), "new": read_printout(new)}
    for side, text in texts.items():
        if carriage_control in (side, "both"):
            texts[side] = _CONTROL_COLUMN.sub(" ", text)
    if not any(map(str.strip, texts.values())):
        raise InputError("both printouts are empty")
    return compare_texts(texts["original"], texts["new"], allowed)


def read_printout(printout: str | os.PathLike[str]) -> str:
    return _as_printed(_text_of(printout))


def _as_printed(text: str) -> str:
    """Without what a terminal log or another editor adds, and no reader sees."""
    return unicodedata.normalize("NFC", _COLOUR_CODE.sub("", text).replace("\0", ""))


def _text_of(printout: str | os.PathLike[str]) -> str:
    # A mistyped file name must be an error, and not a one-line printout.
    if isinstance(printout, str) and (
        "\n" in printout or not (os.path.exists(printout) or _FILE_NAME.fullmatch(printout))
    ):
        return normalize_text(printout)
    return read_text(printout)
