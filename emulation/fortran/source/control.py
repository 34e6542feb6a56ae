"""Job-control cards: IBM's JCL, IBSYS, Univac's EXEC 8, and CDC's record marks."""

from __future__ import annotations

import re
from enum import Enum, auto

from fanfold.emulation.fortran.diagnostics import Card


class Control(Enum):
    """What a control card says of the cards after it."""

    NOTHING = auto()
    DATA = auto()  # they are for the program to read
    SOURCE_OR_DATA = auto()
    ASSEMBLY = auto()
    OTHER_INPUT = auto()  # they are for the loader, or are some other file


_IBSYS = (
    "JOB|ID|EXECUTE|IB[A-Z]{3}|DATA|ENTRY|EOF|STOP|ORIGIN|INCLUDE|ATTACH|AS|FILE|NAME|SIZE|USE|OMIT|POOL"
    "|GROUP|LABEL|ETC|PAUSE|DATE|SETUP|REWIND|RESTORE|RELEASE|SWITCH|IEDIT|OEDIT|TEXT|CDICT|FDICT|DKEND|COMPILE"
)
_RECORD_MARK = r"(6[-/]?)?7[-/]8[-/]9\b|[*/~#&%-]*EO[RFI]\b[ *~-]*$|\*WEOR"


def control_of(card: Card) -> Control | None:
    """None unless this is a control card."""
    text = card.text[:72].rstrip().upper()
    if not text or text[0] not in "/$@*~#&%-67E":
        return None
    if text.startswith(("//", "/*", "/&")):
        return _job_control_language(text)
    if text[0] == "@":
        return _exec8(text)
    if re.match(_RECORD_MARK, text):
        return Control.SOURCE_OR_DATA
    if re.match(rf"\$(({_IBSYS})\b(?! *=)|\*)", text):
        return _ibsys(text)
    if re.fullmatch(r"\* *DATA", text):
        return Control.SOURCE_OR_DATA
    return Control.NOTHING if re.match(r"\*DECK\b|\* {5}XEQ$", text) else None


def ends_data(card: Card, opener: Card | None) -> bool:
    """Whether the card ends the data that `opener` began. Other systems' control cards may be data."""
    control = control_of(card)
    if control is None or (card.text[0] == "$" and "=" in card.text):  # the latter is NAMELIST input
        return False
    if opener is None or re.match(_RECORD_MARK, card.text[:72].rstrip().upper()):
        return card.text[0] != "*" or control is Control.SOURCE_OR_DATA
    return card.text[0] == opener.text[0]


def _job_control_language(text: str) -> Control:
    inline = re.match(r"//([\w.$#@]*) +DD +(\*|DATA\b)", text)
    if inline is None:
        return Control.NOTHING
    step, _, name = inline[1].rpartition(".")
    if name == "FT05F001" or (step, name) == ("GO", "SYSIN"):
        return Control.DATA
    if step == "ASM":
        return Control.ASSEMBLY
    return Control.SOURCE_OR_DATA if name in ("SYSIN", "") and step != "LKED" else Control.OTHER_INPUT


def _exec8(text: str) -> Control:
    if re.match(r"@[ A-Z]{0,3}XQT\b", text):
        return Control.DATA
    if re.match(r"@[ A-Z]{0,3}ASM\b", text):
        return Control.ASSEMBLY
    return Control.OTHER_INPUT if re.match(r"@[ A-Z]{0,3}MAP\b", text) else Control.NOTHING


def _ibsys(text: str) -> Control:
    if text.startswith("$DATA"):
        return Control.DATA
    if text.startswith("$ENTRY"):
        return Control.SOURCE_OR_DATA
    if text.startswith("$IBMAP"):
        return Control.ASSEMBLY
    return Control.OTHER_INPUT if text.startswith(("$TEXT", "$CDICT", "$FDICT")) else Control.NOTHING
