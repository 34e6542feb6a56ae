"""A source file's name and decoded text."""

from typing import NamedTuple


class SourceFile(NamedTuple):
    name: str
    text: str
