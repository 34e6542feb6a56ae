"""A report of headed sections, made once and shown in a terminal or on a page."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from fanfold.pages import markup, terminal
from fanfold.pages.sheet import printable

_WIDTH_OF_PROSE = 100


class Table(NamedTuple):
    """`align` has < or > for each column. The first row is the heading."""

    align: str
    rows: Sequence[Sequence[str]]


class Quotation(NamedTuple):
    """A line of the user's, such as a statement."""

    text: str


Block: TypeAlias = str | Table | Quotation


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def as_text(sections: Iterable[Section]) -> str:
    screen = terminal.Terminal(min(terminal.Terminal.of_stdout().width, _WIDTH_OF_PROSE), colour=False)
    return "\n\n".join(
        "\n".join([title, *(line for block in blocks for line in _lines(block, screen))])
        for title, blocks in sections
    )


def _lines(block: Block, screen: terminal.Terminal) -> Iterator[str]:
    if isinstance(block, str):
        yield from (f"  {line.lstrip()}" for line in screen.paragraph(block))
    elif isinstance(block, Quotation):
        yield f"    {printable(block.text)}"
    else:
        widths = [max(map(len, column)) for column in zip(*block.rows, strict=True)]
        for row in block.rows:
            cells = (
                f"{cell:{side}{width}}" for cell, side, width in zip(row, block.align, widths, strict=True)
            )
            yield f"    {printable('  '.join(cells))}".rstrip()


def as_html(section: Section) -> markup.Html:
    return markup.element("section", markup.element("h2", section.title), map(block_as_html, section.blocks))


def block_as_html(block: Block) -> markup.Html:
    element = markup.element
    if isinstance(block, str):
        return element("p", block)
    if isinstance(block, Quotation):
        return element("p", element("code", block.text))

    def cells(tag: str, row: Sequence[str]) -> markup.Html:
        sides = zip(row, block.align, strict=True)
        return element("tr", (element(tag, cell, class_="text" * (side == "<")) for cell, side in sides))

    body = element("tbody", (cells("td", row) for row in block.rows[1:]))
    return element("div", element("table", element("thead", cells("th", block.rows[0])), body), class_="card")
