"""The pieces of a self-contained HTML page. Whatever is not `Html` already is escaped on the way in."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from fanfold.pages.sheet import Fold, Sheet, SheetLine, SheetRow, Tone, pieces, printable

__all__ = ["Html", "document", "element", "legend", "paper", "table"]

# The page may style itself, and do nothing else.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_ROWS_IN_A_BLOCK = 120


class Html(str):
    """Markup that was built here, and so is safe to insert."""

    __slots__ = ()


Content = str | Iterable["Content"]


def _markup(content: Content) -> str:
    if isinstance(content, Html):
        return content
    if isinstance(content, str):
        return escape(printable(content))
    return "".join(map(_markup, content))


def element(tag: str, /, *content: Content, **attributes: str) -> Html:
    """In the names of attributes, `class_` stands for class and `aria_label` for aria-label."""
    listed = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape(printable(value))}"'
        for name, value in attributes.items()
        if value
    )
    return Html(f"<{tag}{listed}>{_markup(content)}</{tag}>")


def document(title: str, *body: Content, style: str = "") -> str:
    """A whole page. `style` is further CSS of the caller's own."""
    css = Path(__file__).with_name("page.css").read_text(encoding="utf-8") + style
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"{element('title', title)}\n<style>\n{css}</style>\n</head>\n"
        f"{element('body', element('h1', title), *body)}\n</html>\n"
    )


def table(rows: Sequence[Sequence[Content]], text_columns: int = 1, class_: str = "") -> Html:
    """The first row is the heading. The first columns are flush left and the figures flush right."""

    def cells(tag: str, row: Sequence[Content]) -> Html:
        return element(
            "tr", (element(tag, c, class_="text" * (at < text_columns)) for at, c in enumerate(row))
        )

    head, body = element("thead", cells("th", rows[0])), element("tbody", (cells("td", r) for r in rows[1:]))
    return element("div", element("table", head, body, class_=class_), class_="card")


def legend(meanings: dict[Tone, str]) -> Html:
    entries = (
        element("span", element("mark", "123", class_=tone), " ", text) for tone, text in meanings.items()
    )
    return element("p", entries, class_="legend")


def paper(titles: Sequence[str], sheet: Sheet) -> Html:
    """Any number of printouts side by side on green-bar paper."""
    rows = list(sheet)
    lines = [row.columns for row in rows if isinstance(row, SheetRow)]
    # Each column gets a share of the paper by its longest line; 8 is for the line number.
    widths = [
        8 + min(132, max([len(title), *(len(line.text) for columns in lines for line in columns[at])]))
        for at, title in enumerate(titles)
    ]
    head = element("div", (element("div", title) for title in titles), class_="row titles")
    # Blocks let a browser skip the layout of what is out of sight.
    blocks = (
        element("div", map(_row, rows[at : at + _ROWS_IN_A_BLOCK]), class_="block later" if at else "block")
        for at in range(0, len(rows), _ROWS_IN_A_BLOCK)
    )
    columns = " ".join(f"minmax(0,{width}fr)" for width in widths)
    form = element(
        "div", head, blocks, class_="form", style=f"--columns:{columns};--characters:{sum(widths)}"
    )
    return element("div", form, class_="paper")


def _row(row: SheetRow | Fold) -> Html:
    if isinstance(row, Fold):
        return element("div", row.text, class_="fold")
    columns = (element("div", map(_line, lines)) for lines in row.columns)
    remarks = (element("p", text, class_=f"remark {tone}") for text, tone in row.remarks)
    return element("div", columns, remarks, Html("\n"), class_="row")


def _line(line: SheetLine) -> Html:
    text = (element("mark", piece, class_=tone) if tone else piece for piece, tone in pieces(line) if piece)
    return element("pre", text, data_line=line.label)
