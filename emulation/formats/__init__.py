"""FORMAT: parsing, field editing in each machine's spelling, and the line printer."""

from fanfold.emulation.formats.errors import FormatError
from fanfold.emulation.formats.parser import parse_format
from fanfold.emulation.formats.printer import Printer
from fanfold.emulation.formats.spelling import Spelling

__all__ = ["FormatError", "Printer", "Spelling", "parse_format"]
