"""What the restorer makes: listings, and the reason for each change to the scan."""

from collections.abc import Mapping
from dataclasses import dataclass

from fanfold.emulation.errors import InputError
from fanfold.legacy import algol, fortran
from fanfold.legacy.cards import Card, Statement
from fanfold.legacy.recipe import Section
from fanfold.legacy.scans import Scan

__all__ = ["Change", "Listing", "Restoration"]


@dataclass(frozen=True)
class Change:
    kind: str  # "rule", or an erratum's kind
    reason: str


@dataclass(frozen=True)
class Listing:
    """One routine or sample program."""

    section: Section
    language: str
    cards: tuple[Card, ...]
    changes: Mapping[int, list[Change]]  # by scan line

    @property
    def name(self) -> str:
        return self.section.name

    def images(self) -> list[tuple[int, str]]:
        """The lines as written to the file, each with its scan line."""
        return list((algol.typeset if self.language == "algol" else fortran.punch)(self.cards))

    def statements(self) -> list[Statement]:
        return list((algol.statements if self.language == "algol" else fortran.statements)(self.cards))

    def text(self) -> str:
        return "".join(f"{image}\n" for _, image in self.images())


@dataclass(frozen=True)
class Restoration:
    """All the listings of one report."""

    scan: Scan
    listings: tuple[Listing, ...]

    def listing(self, name: str) -> Listing:
        for listing in self.listings:
            if listing.name.casefold() == name.casefold():
                return listing
        names = ", ".join(listing.name for listing in self.listings)
        raise InputError(f"{self.scan.recipe.name} has no listing {name!r}; it has {names}")

    def files(self) -> dict[str, str]:
        """The text of each file, by its name."""
        names = dict.fromkeys(listing.section.file for listing in self.listings)
        return {name: "".join(f"{image}\n" for _, image in self._images(name)) for name in names}

    def scan_lines(self, file: str) -> list[int]:
        """The scan line of each card of a file, in order."""
        return [line for line, _ in self._images(file)]

    def _images(self, file: str) -> list[tuple[int, str]]:
        return [image for each in self.listings if each.section.file == file for image in each.images()]
