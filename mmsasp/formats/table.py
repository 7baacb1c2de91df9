"""A table of values, CSV or TSV: a row per agent and a column per good, or the other way round."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise

from mmsasp import exact, limits
from mmsasp.errors import InputError, note, quote
from mmsasp.formats import delimited
from mmsasp.formats.delimited import Row
from mmsasp.formats.draft import Draft
from mmsasp.formats.spelling import Spelling, looks_numeric

_CORNER = re.compile(
    r"(?:agent|name|type|id|index|person|people|player|group|team|who|good|item|node|chore|value|unnamed: 0)s?\b|$",
    re.IGNORECASE,
)
_REMARKS = re.compile(r"(?:remark|note|comment|description)s?", re.IGNORECASE)
_TOTALS = ("total", "totals", "sum", "grand total")


def read(text: str, name: str, transpose: bool, decimal: str | None) -> Draft:
    rows, delimiter = delimited.rows(text, "\t;|,")
    header, *body = _arrange(*_find_table(rows), name)
    across, down = ("agent", "good") if transpose else ("good", "agent")
    limits.at_most(len(body) if transpose else len(header.cells) - 1, limits.GOODS, "goods")
    if len(header.cells) < 2:
        raise InputError(f"line {header.line}: the table has no column of values")
    columns = _names([(header.line, index, cell) for index, cell in enumerate(header.cells[1:], 2)], across)
    for row in body:
        if len(row.cells) > len(header.cells):
            raise InputError(
                f"line {row.line}: {len(row.cells)} cells under a header of {len(header.cells)};"
                f" a cell that holds {quote(delimiter)} needs quotation marks"
            )
    names = _names([(row.line, 1, row.cells[0]) for row in body], down)
    _check_labels(header, names, name, across, down)
    spelling = Spelling((cell for row in body for cell in row.cells[1:]), decimal, wary=delimiter == ";")
    values = [_values(row, columns, spelling) for row in body]
    turned = [list(column) for column in zip(*values)]
    for labels, lines, place in ((names, values, f"line {body[-1].line}"), (columns, turned, "the last column")):
        if labels[-1].casefold().rstrip(":") in _TOTALS and lines[-1] == list(map(sum, zip(*lines[:-1]))):
            raise InputError(f"{place}: {quote(labels[-1])} adds up the others, and is no agent or good; remove it")
    return (
        Draft(names, None, dict(zip(columns, turned))) if transpose else Draft(columns, None, dict(zip(names, values)))
    )


def _find_table(rows: list[Row]) -> tuple[Row, list[Row]]:
    """The header and the rows under it, without any title above or comment lines."""
    rows = [row for row in rows if not (len(row.cells) == 1 and row.cells[0].startswith("#"))]
    while len(rows) > 1 and len(rows[0].cells) == 1:
        del rows[0]
    if rows and (widths := Counter(len(row.cells) for row in rows[1:])):
        width = max(widths, key=lambda cells: (widths[cells], cells))
        for index, row in enumerate(rows[:-1]):
            # Narrower rows are a title only if a row of names follows; a row of numbers is never skipped.
            if index and not any(map(looks_numeric, row.cells[1:])) and len(row.cells) >= width:
                rows = rows[index:]
            if len(row.cells) >= width or (index and len(row.cells) > 2):
                break
    if len(rows) < 2 or max(len(row.cells) for row in rows) < 2:
        raise InputError(
            "found no scenario here: expected JSON, GraphML, ASP facts, or a table with a header and rows of values"
            " (an edge list goes after --graph)"
        )
    header, *body = rows
    named = all(len(row.cells) == len(header.cells) + 1 and not looks_numeric(row.cells[0]) for row in body)
    if named and not _CORNER.match(header.cells[0]):  # R writes no cell above the row names
        header = Row(header.line, ["", *header.cells])
    return header, body


def _arrange(header: Row, body: list[Row], file: str) -> list[Row]:
    """The rows with the column of names first, and without columns that are blank or hold remarks."""
    width = len(header.cells)
    if any(len(row.cells) > width for row in body):
        return [header, *body]
    columns = list(zip(*(row.cells + [""] * (width - len(row.cells)) for row in (header, *body))))
    kept = [index for index, column in enumerate(columns) if any(column)]
    worded = [index for index in kept if not any(map(looks_numeric, columns[index][1:]))]
    for index in worded:
        if index != kept[0] and _REMARKS.fullmatch(header.cells[index]):
            note(f"{file}: the column {quote(header.cells[index])} was not read")
            kept.remove(index)
    if kept[0] not in worded:
        kept.sort(key=lambda index: not (index in worded and _CORNER.match(header.cells[index])))
    return [Row(row.line, [columns[index][place] for index in kept]) for place, row in enumerate((header, *body))]


def _names(cells: list[tuple[int, int, str]], kind: str) -> list[str]:
    seen: dict[str, str] = {}
    for line, column, cell in cells:
        place = f"line {line}, column {column}"
        if not cell:
            raise InputError(f"{place}: the {kind} has no name")
        if seen.setdefault(cell, place) != place:
            raise InputError(f"{place}: the {kind} {quote(cell)} is repeated; it is also at {seen[cell]}")
    return list(seen)


def _check_labels(header: Row, names: list[str], file: str, across: str, down: str) -> None:
    """Numbers where names belong may be values of a table that has no header, or no column of names."""
    if _CORNER.match(header.cells[0]):
        return
    for labels, place, kind in ((header.cells[1:], f"line {header.line}", across), (names, "column 1", down)):
        if all(map(looks_numeric, labels)):
            whole = [int(cell) for cell in labels if cell.isascii() and cell.isdigit() and len(cell) < 19]
            if len(whole) < max(len(labels), 4) or any(a >= b for a, b in pairwise(whole)):
                raise InputError(
                    f"{place}: these numbers may be values, or the names of the {kind}s;"
                    " add the missing names, or else leave the table's first cell empty"
                )
            note(f"{file}: {place}: these numbers were read as the names of the {kind}s")


def _values(row: Row, columns: list[str], spelling: Spelling) -> list[exact.Exact]:
    values = []
    for index, column in enumerate(columns, 1):
        try:
            if not row.cells[index]:
                raise InputError("the cell is empty; write 0 if the good is worth nothing")
            values.append(spelling.read(row.cells[index]))
        except InputError as error:
            place = f"line {row.line}, column {index + 1} ({quote(row.cells[0])}, {quote(column)})"
            raise InputError(f"{place}: {error}") from None
    return values
