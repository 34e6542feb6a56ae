"""Text views of a restored listing: against its scan, and beside its port."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

from fanfold.legacy.listing import Listing, Restoration
from fanfold.legacy.marks import MarkedCode

__all__ = ["against_scan", "beside_port"]


def against_scan(restoration: Restoration, listing: Listing) -> Iterator[str]:
    """Each changed line as scanned (-) and as restored (+), with the reasons; then the bugs that stay."""
    section, scan = listing.section, restoration.scan
    images = _images_by_line(listing)
    kinds = Counter(kind for changes in listing.changes.values() for kind in {each.kind for each in changes})
    summary = ", ".join(f"{kind} {count}" for kind, count in sorted(kinds.items())) or "none"
    yield f"{_heading(restoration, listing)}; lines changed: {summary}"
    for line in section.lines:
        if line in listing.changes:
            yield f"{line:>5} - {scan.lines[line].expandtabs()}".rstrip()
            yield from (f"      + {image}" for image in images[line])
            yield from (f"      ? {change.kind}: {change.reason}" for change in listing.changes[line])
    for bug in scan.recipe.bugs:
        if bug.lines[0] in section.lines:
            yield f"{bug.lines[0]:>5} ! bug of the original, kept: {bug.text}"


def beside_port(restoration: Restoration, listing: Listing, marks: Sequence[MarkedCode]) -> Iterator[str]:
    """The listing on the left and, by each statement, the Python that carries its mark."""
    images = listing.images()
    code = _code_by_line(listing, marks)
    beside = [mark for marked in code.values() for mark in marked]
    files = ", ".join(dict.fromkeys(mark.file for mark in beside))
    yield _heading(restoration, listing) + (f", beside {files}" if files else "; it has no port")
    width = min(100, max((len(image) for _, image in images), default=0))
    for line, group in groupby(images, lambda image: image[0]):
        left = [row for _, image in group for row in _fold(image, width)]
        right = [
            f"{mark.line - len(mark.code) + offset:>4} {text}"
            for mark in code.pop(line, [])
            for offset, text in enumerate(mark.code, 1)
        ]
        for row, (image, text) in enumerate(zip_longest(left, right, fillvalue="")):
            yield f"{'' if row else line:>5} {image:<{width}} |{text}".rstrip()


def _heading(restoration: Restoration, listing: Listing) -> str:
    lines = listing.section.lines
    return f"{restoration.scan.recipe.name}: {listing.name}, scan lines {min(lines)}-{max(lines)}"


def _fold(image: str, width: int) -> list[str]:
    return [image] if len(image) <= width else textwrap.wrap(image, width)


def _images_by_line(listing: Listing) -> dict[int, list[str]]:
    images: defaultdict[int, list[str]] = defaultdict(list)
    for line, image in listing.images():
        images[line].append(image)
    return images


def _code_by_line(listing: Listing, marks: Sequence[MarkedCode]) -> dict[int, list[MarkedCode]]:
    """Each piece of Python goes by the first line that it names, and by the others only if they are bare."""
    present = {line for line, _ in listing.images()}
    code: defaultdict[int, list[MarkedCode]] = defaultdict(list)
    starts = [(mark, [first for first, _ in mark.spans if first in present]) for mark in marks]
    for mark, lines in starts:
        if lines:
            code[lines[0]].append(mark)
    for mark, lines in starts:
        for line in lines[1:]:
            if line not in code:
                code[line].append(MarkedCode(mark.file, mark.line, (f"(with {lines[0]})",), mark.spans))
    return code
