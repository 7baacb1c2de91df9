"""Results for people: in a terminal, a REPL or a notebook."""

from __future__ import annotations

import html
import io
from collections.abc import Iterable, Sequence
from fractions import Fraction

from rich import box
from rich.console import Console, Group, RenderableType
from rich.table import Table
from rich.text import Text

from mmsasp.exact import show
from mmsasp.result import Call, Result

_HEADLINES = {
    "found": "Found a maximin share allocation.",
    "none": "No maximin share allocation exists.",
    "shares": "All shares are proved.",
}
_NUMERIC = ("share", "value", "call", "seconds")
_MOST_GOODS_SHOWN = 40

Rows = Sequence[Sequence[str]]


def printable(name: object) -> str:
    """A user's text with its control characters spelt out, so that it cannot steer a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(name))


def bundle_text(goods: Sequence[object]) -> str:
    more = f", ... ({len(goods)} goods)" if len(goods) > _MOST_GOODS_SHOWN else ""
    return ", ".join(map(printable, goods[:_MOST_GOODS_SHOWN])) + more if goods else "(nothing)"


def range_text(low: Fraction, high: Fraction) -> str:
    return show(low) if low == high else f"{show(low)} to {show(high)}"


def table(columns: Sequence[str], rows: Rows) -> Table:
    """Cells are plain text, never markup, and a long number wraps rather than losing digits."""
    built = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in columns:
        built.add_column(column, justify="right" if column in _NUMERIC else "left", overflow="fold")
    for row in rows:
        built.add_row(*map(Text, row))
    return built


def renderable(result: Result) -> RenderableType:
    headline, tables, notes = _parts(result)
    parts: list[RenderableType] = [Text(headline, style="bold"), ""]
    for caption, columns, rows in tables:
        parts += [Text(caption + "\n")] * bool(caption)
        parts += [table(columns, rows), ""]
    return Group(*parts, *map(Text, notes))


def calls_table(calls: Iterable[Call]) -> Table:
    rows = []
    for number, call in enumerate(calls, 1):
        needs = ", ".join(f"{printable(key)} >= {show(need)}" for key, need in call.thresholds.items())
        if call.restriction:
            good, agents = call.restriction[-1]
            needs = f"... and {printable(good)} to {' or '.join(printable(agent or 'nobody') for agent in agents)}"
        rows.append([str(number), call.phase.replace("_", "-"), needs + "?", call.answer, f"{call.seconds:.3f}"])
    return table(["call", "phase", "question", "answer", "seconds"], rows)


def as_text(result: Result) -> str:
    console = Console(file=(buffer := io.StringIO()), width=100, color_system=None, force_jupyter=False)
    console.print(renderable(result))
    return "\n".join(line.rstrip() for line in buffer.getvalue().splitlines())


def as_html(result: Result) -> str:
    """The classes keep MathJax away from dollar signs in names."""

    def element(tag: str, text: str) -> str:
        return f"<{tag}>{html.escape(text)}</{tag}>"

    headline, tables, notes = _parts(result)
    parts = [f"<p>{element('strong', headline)}</p>"]
    for caption, columns, rows in tables:
        cells = [[element("th", name) for name in columns], *([element("td", cell) for cell in row] for row in rows)]
        lines = "".join(f"<tr>{''.join(row)}</tr>" for row in cells)
        parts.append(f"<table>{element('caption', caption) if caption else ''}{lines}</table>")
    parts += [element("p", line) for line in notes]
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _parts(result: Result) -> tuple[str, list[tuple[str, Sequence[str], Rows]], list[str]]:
    """The headline, the tables with their captions, and the closing lines."""
    shares = {key: range_text(*ends) for key, ends in result.bounds.items()}
    tables: list[tuple[str, Sequence[str], Rows]] = []
    if result.allocation is not None:
        rows = [
            [
                printable(a),
                shares[a if a in shares else a.rpartition("#")[0]],
                show(result.values[a]) if a in result.values else "",
                bundle_text(bundle),
            ]
            for a, bundle in result.allocation.items()
        ]
        tables.append(("", ["agent", "share", "value", "bundle"], rows))
    else:
        rows = [[printable(key), shares[key], " | ".join(map(bundle_text, result.partitions[key]))] for key in shares]
        tables.append(("", ["agent", "share", "partition"], rows))
    notes = []
    if result.ratio_allocation is not None:
        best = "is not proved. The best so far" if result.best_ratio is None else f"is {show(result.best_ratio)}"
        rows = [[printable(agent), bundle_text(bundle)] for agent, bundle in result.ratio_allocation.items()]
        tables.append((f"The best ratio {best}:", ["agent", "bundle"], rows))
    elif result.ratio_asked and result.status != "unknown":
        notes.append("All shares are 0, so there is no best ratio.")
    calls = result.oracle_calls
    notes.append(
        f"Oracle calls: {calls.shares} shares + {calls.existence} existence + {calls.self_reduction} self-reduction"
        f" = {calls.total - calls.best_ratio} (bound {result.oracle_bound})"
        + (f", and {calls.best_ratio} for the best ratio" if result.ratio_asked else "")
    )
    used = dict.fromkeys(name for names in (*result.methods.values(), result.allocation_methods) for name in names)
    by = f" (settled by {', '.join(used)})" if used and list(used) != [result.oracle] else ""
    notes.append(printable(f"Strategy {result.strategy}, oracle {result.oracle}{by}, {result.seconds:.2f} s"))
    return _HEADLINES.get(result.status, f"Unknown: {printable(result.reason)}."), tables, notes
