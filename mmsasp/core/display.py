"""Text for people: a page of tables, for a terminal, a REPL or a notebook. rich is imported on first use."""

from __future__ import annotations

import io
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from mmsasp.core.exact import show

if TYPE_CHECKING:
    from rich.console import RenderableType

_NUMERIC = ("share", "value", "call", "seconds")
_MOST_GOODS_SHOWN = 40

Rows = Sequence[Sequence[str]]


class Page(NamedTuple):
    """A headline, tables with their captions and columns, and closing lines."""

    headline: str
    tables: list[tuple[str, Sequence[str], Rows]]
    notes: list[str]


def printable(name: object) -> str:
    """A user's text with its control characters spelt out, so that it cannot steer a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(name))


def bundle_text(goods: Sequence[object], most: int = _MOST_GOODS_SHOWN) -> str:
    more = f", ... ({len(goods)} goods)" if len(goods) > most else ""
    return ", ".join(map(printable, goods[:most])) + more if goods else "(nothing)"


def range_text(low: Fraction, high: Fraction) -> str:
    return show(low) if low == high else f"{show(low)} to {show(high)}"


def table(columns: Sequence[str], rows: Rows) -> RenderableType:
    """Cells are plain text, never markup, and a long number wraps rather than losing digits."""
    from rich import box
    from rich.table import Table
    from rich.text import Text

    built = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in columns:
        built.add_column(column, justify="right" if column in _NUMERIC else "left", overflow="fold")
    for row in rows:
        built.add_row(*map(Text, row))
    return built


def renderable(page: Page) -> RenderableType:
    from rich.console import Group
    from rich.text import Text

    headline, tables, notes = page
    parts: list[RenderableType] = [Text(headline, style="bold"), ""]
    for caption, columns, rows in tables:
        parts += [Text(caption + "\n")] * bool(caption)
        parts += [table(columns, rows), ""]
    return Group(*parts, *map(Text, notes))


def as_text(page: Page) -> str:
    from rich.console import Console

    console = Console(file=(buffer := io.StringIO()), width=100, color_system=None, force_jupyter=False)
    console.print(renderable(page))
    return "\n".join(line.rstrip() for line in buffer.getvalue().splitlines())


def as_html(page: Page) -> str:
    """The classes keep MathJax away from dollar signs in names."""
    import html

    def element(tag: str, text: str) -> str:
        return f"<{tag}>{html.escape(text)}</{tag}>"

    headline, tables, notes = page
    parts = [f"<p>{element('strong', headline)}</p>"]
    for caption, columns, rows in tables:
        cells = [[element("th", name) for name in columns], *([element("td", cell) for cell in row] for row in rows)]
        lines = "".join(f"<tr>{''.join(row)}</tr>" for row in cells)
        parts.append(f"<table>{element('caption', caption) if caption else ''}{lines}</table>")
    parts += [element("p", line) for line in notes]
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
