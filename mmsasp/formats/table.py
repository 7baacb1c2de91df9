"""A table of values, CSV or TSV: a row per agent and a column per good, or the other way round."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from mmsasp.formats import delimited
from mmsasp.formats.delimited import Row
from mmsasp.formats.draft import Draft
from mmsasp.formats.spelling import Spelling, looks_numeric
from mmsasp.model import exact, limits
from mmsasp.model.errors import InputError, note, quote

_GOODS = "good|item|node|chore|room|office"
_CORNER = re.compile(
    rf"(?:{_GOODS}|agent|name|type|id|index|person|people|player|group|team|who|value)s?(?:[ _-]?(?:name|id)s?)?"
    r"(?: *[/\\] *\w+)?|unnamed: 0|",
    re.IGNORECASE,
)
"""What stands in the first cell of a table that has a header and a column of names."""
_OF_GOODS = re.compile(rf"(?:{_GOODS})s?(?:[ _-]?(?:name|id)s?)?", re.IGNORECASE)
_NUMBERING = re.compile(r"id|index|no\.?|#|unnamed: 0|", re.IGNORECASE)
_REMARKS = re.compile(r"(?:remark|note|comment|description)s?", re.IGNORECASE)
_SUMMARY = re.compile(r"(?:(?:grand )?total|sum|mean|average|count)s?:?", re.IGNORECASE)


def read(text: str, name: str, transpose: bool, decimal: str | None) -> Draft:
    across, down = ("agent", "good") if transpose else ("good", "agent")
    most = {"good": limits.GOODS, "agent": limits.AGENTS}
    rows, delimiter = delimited.rows(text, "\t;|,", most[down], most[across])
    header, body = _find_table(rows)
    for row in body:
        if len(row.cells) > len(header.cells):
            raise InputError(
                f"line {row.line}: {len(row.cells)} cells under a header of {len(header.cells)};"
                f" a cell that holds {quote(delimiter)} needs quotation marks"
            )
        row.cells.extend([""] * (len(header.cells) - len(row.cells)))
    first, *rest = _pick_columns(header, body, name)
    if not rest:
        raise InputError(f"line {header.line}: the table has no column of values")
    columns = _names([(header.line, index, header.cells[index]) for index in rest], across)
    names = _names([(row.line, first, row.cells[first]) for row in body], down)
    if not _CORNER.fullmatch(header.cells[first]):
        _check_labels(columns, name, f"line {header.line}", across)
        _check_labels(names, name, f"column {first + 1}", down)
    if _OF_GOODS.fullmatch(header.cells[first]) and not transpose:
        note(f"{name}: the rows under {quote(header.cells[first])} were read as agents; for goods, use --transpose")
    spelling = Spelling((row.cells[index] for row in body for index in rest), decimal, wary=delimiter == ";")
    values = [[_value(row, first, index, header, spelling) for index in rest] for row in body]
    turned = [list(column) for column in zip(*values)]
    _check_summaries(names, values, name, down)
    _check_summaries(columns, turned, name, across)
    if transpose:
        return Draft(names, None, dict(zip(columns, turned)))
    return Draft(columns, None, dict(zip(names, values)))


def _find_table(rows: list[Row]) -> tuple[Row, list[Row]]:
    """The header and the rows under it, without any title above or comment lines."""
    rows = [row for row in rows if not (len(row.cells) == 1 and row.cells[0].startswith("#"))]
    start = 0
    while start + 1 < len(rows) and (len(rows[start].cells) == 1 or rows[start].cells[0].startswith("# ")):
        start += 1
    rows = rows[start:]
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
    if named and not _CORNER.fullmatch(header.cells[0]):  # R writes no cell above the row names
        header = Row(header.line, ["", *header.cells])
    return header, body


def _pick_columns(header: Row, body: list[Row], file: str) -> list[int]:
    """The column of names, and then those of values: all but the blank ones, remarks and row numbers."""
    heads = header.cells
    kept = [index for index, head in enumerate(heads) if head or any(row.cells[index] for row in body)]
    worded = {index for index in kept if not any(looks_numeric(row.cells[index]) for row in body)}
    first = next((i for i in kept if i in worded and (i == kept[0] or _CORNER.fullmatch(heads[i]))), kept[0])
    skipped = {i for i in worded if i != first and _REMARKS.fullmatch(heads[i])}
    skipped |= {i for i in kept[:1] if i != first and _NUMBERING.fullmatch(heads[i])}
    for index in sorted(skipped):
        note(f"{file}: column {index + 1} ({quote(heads[index])}) was not read")
    return [first, *(index for index in kept if index != first and index not in skipped)]


def _names(cells: list[tuple[int, int, str]], kind: str) -> list[str]:
    seen: dict[str, str] = {}
    for line, index, cell in cells:
        place = f"line {line}, column {index + 1}"
        if not cell:
            raise InputError(f"{place}: the {kind} has no name")
        if seen.setdefault(cell, place) != place:
            raise InputError(f"{place}: the {kind} {quote(cell)} is repeated; it is also at {seen[cell]}")
    return list(seen)


def _check_labels(labels: list[str], file: str, place: str, kind: str) -> None:
    """Numbers where names belong may be values of a table that has no header, or no column of names."""
    if all(map(looks_numeric, labels)):
        whole = [int(cell) for cell in labels if cell.isascii() and cell.isdigit() and len(cell) < 19]
        if len(whole) < max(len(labels), 4) or any(a >= b for a, b in pairwise(whole)):
            raise InputError(
                f"{place}: these numbers may be values, or the names of the {kind}s;"
                " add the missing names, or else leave the table's first cell empty"
            )
        note(f"{file}: {place}: these numbers were read as the names of the {kind}s")


def _check_summaries(labels: list[str], lines: Sequence[list[exact.Exact]], file: str, kind: str) -> None:
    for index, label in enumerate(labels):
        if _SUMMARY.fullmatch(label):
            if lines[index] == list(map(sum, zip(*lines[:index]))):
                raise InputError(f"{quote(label)} adds up the others, and is no {kind}; remove it")
            note(f"{file}: {quote(label)} was read as one of the {kind}s; remove it if it only sums up the others")


def _value(row: Row, first: int, index: int, header: Row, spelling: Spelling) -> exact.Exact:
    try:
        if not row.cells[index]:
            raise InputError("the cell is empty; write 0 if the good is worth nothing")
        return spelling.read(row.cells[index])
    except InputError as error:
        place = f"line {row.line}, column {index + 1} ({quote(row.cells[first])}, {quote(header.cells[index])})"
        raise InputError(f"{place}: {error}") from None
