"""Finds the table in a CSV-like text, and reads its cells as names or numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property

from mmsasp.core import exact, limits
from mmsasp.core.errors import InputError, quote, suggest
from mmsasp.core.numbering import composed
from mmsasp.formats import delimited, headings
from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.readings import Ambiguous, Options
from mmsasp.formats.spelling import Spelling, looks_numeric

_NARROW = 10
"""A table with fewer columns may have a row for each agent and good."""


class Table:
    """Every row of `body` has as many cells as `header`. `filled` has the columns that are not blank."""

    def __init__(self, header: Row, body: list[Row], delimiter: str) -> None:
        self.header, self.body, self.delimiter = header, body, delimiter
        self.keys = list(map(headings.key, header.cells))
        self.filled = [index for index, heading in enumerate(header.cells) if heading or any(self.column(index))]

    @cached_property
    def has_codes(self) -> bool:
        """Among the codes of states or countries, ID and NO are names like the others."""
        return len(self.filled) > 2 and all(re.fullmatch("[A-Z]{2}", self.heading(i)) for i in self.filled[1:])

    def heading(self, index: int) -> str:
        return self.header.cells[index]

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.body]

    def describe(self, index: int) -> str:
        return f"column {index + 1} ({quote(self.heading(index))})"

    def under(self, listed: Collection[str]) -> list[int]:
        return [index for index, key in enumerate(self.keys) if key in listed]

    def is_corner(self, index: int) -> bool:
        """Whether its heading is one that stands above names, alone or as in agent/good."""
        return re.split(r"[/\\]", self.keys[index])[0] in headings.CORNER

    def has_identifying_heading(self, index: int) -> bool:
        return headings.identifies(self.heading(index)) and not (self.has_codes and index > self.filled[0])

    def is_worded(self, index: int) -> bool:
        return not any(looks_numeric(row.cells[index]) for row in self.body)

    def is_distinct(self, index: int) -> bool:
        cells = self.column(index)
        return all(cells) and len(set(cells)) == len(cells)

    def find(self, heading: str) -> int:
        found = [index for index, cell in enumerate(self.header.cells) if composed(cell) == composed(heading)]
        if len(found) > 1:
            raise InputError(f"line {self.header.line}: two columns are headed {quote(heading)}")
        if not found:
            hint = suggest(heading, self.header.cells) or f"; there are {', '.join(self.header.cells[:20])}"
            raise InputError(f"line {self.header.line}: no column is headed {quote(heading)}{hint}")
        return found[0]

    def headings(self, columns: Sequence[int], kind: str) -> list[str]:
        return _names([(self.header.line, index, self.heading(index)) for index in columns], kind)

    def names(self, index: int, kind: str) -> list[str]:
        return _names([(row.line, index, row.cells[index]) for row in self.body], kind)

    def numbers(self, columns: Sequence[int], names: int, decimal: str | None) -> list[list[exact.Exact]]:
        """A list per row. The column `names` tells the rows apart in messages."""
        cells = (row.cells[index] for row in self.body for index in columns)
        spelling = Spelling(cells, decimal, wary=self.delimiter == ";")
        return [[self._number(row, index, names, spelling) for index in columns] for row in self.body]

    def _number(self, row: Row, index: int, names: int, spelling: Spelling) -> exact.Exact:
        try:
            if not row.cells[index]:
                raise InputError("the cell is empty; write 0 if the good is worth nothing")
            return spelling.read(row.cells[index])
        except InputError as error:
            place = f"line {row.line}, column {index + 1} ({quote(row.cells[names])}, {quote(self.heading(index))})"
            hint = ""
            if any(self.column(index)) and self.is_worded(index):
                hint = "; if there is a row per good, pick the columns of values with --value"
            raise InputError(f"{place}: {error}{hint}") from None


def find_table(text: str, options: Options) -> Table:
    by_good = options.transpose or options.values or options.label
    narrow = max(map(text[:1000].partition("\n")[0].count, "\t;|,")) < _NARROW
    most_rows = limits.EDGES if options.format == "long" else limits.GOODS if by_good or narrow else limits.AGENTS
    most_columns = limits.AGENTS if by_good else limits.GOODS
    rows, delimiter = delimited.rows(text, "\t;|,", most_rows, most_columns)
    if all(len(row.cells) < 2 for row in rows) and not any(_heads(row, options.values) for row in rows[:20]):
        rows, delimiter = delimited.rows(text, " ", most_rows, most_columns)
    header, *body = _from_header(rows, options.values)
    if all(len(row.cells) == len(header.cells) + 1 for row in body):  # R writes no cell above the row names
        names = [row.cells[0] for row in body]
        is_quoted = f'\n"{names[0]}"' in text
        worded = not any(map(looks_numeric, names)) and headings.key(header.cells[0]) not in headings.CORNER
        if worded or (is_quoted and (counts_rows(names) or text.startswith('"'))):
            header = Row(header.line, ["", *header.cells])
    for row in body:
        if len(row.cells) > len(header.cells):
            raise InputError(
                f"line {row.line}: {len(row.cells)} cells under a header of {len(header.cells)};"
                f" a cell that holds {quote(delimiter)} needs quotation marks"
            )
        row.cells.extend([""] * (len(header.cells) - len(row.cells)))
    table = Table(header, body, delimiter)
    for ends in () if options.format or options.values else headings.ends(header.cells, sure=True):
        naming = [index for index in table.filled if table.is_worded(index) or table.keys[index] in headings.AGENT]
        is_numbered = not naming and table.keys[0] in headings.ROW_NUMBERS
        if is_numbered or not set(ends).isdisjoint([table.filled[0], *naming[:1]]):
            advice = "if it holds values, use --format table or --format long"
            raise Ambiguous(f"line {header.line} heads a table of edges, which goes after --graph; {advice}")
    return table


def _heads(row: Row, wanted: Collection[str]) -> bool:
    return bool(wanted) and set(map(composed, wanted)) <= set(map(composed, row.cells))


def _from_header(rows: list[Row], wanted: Collection[str]) -> list[Row]:
    """The header and the rows under it, without any title above or comment lines."""
    rows = [row for row in rows if not (len(row.cells) == 1 and row.cells[0].startswith("#"))]
    for index, row in enumerate(rows[:-1][:20]):
        if _heads(row, wanted):
            return rows[index:]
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
            "found no scenario here: expected JSON, a graph with values, ASP facts, or a table with a header and rows"
            " of values (an edge list goes after --graph)"
        )
    return rows


def _names(cells: list[tuple[int, int, str]], kind: str) -> list[str]:
    limits.at_most(len(cells), limits.AGENTS if kind == "agent" else limits.GOODS, f"{kind}s")
    seen: dict[str, str] = {}
    for line, index, cell in cells:
        place = f"line {line}, column {index + 1}"
        if not cell:
            raise InputError(f"{place}: the {kind} has no name")
        if seen.setdefault(composed(cell), place) != place:
            raise InputError(f"{place}: the {kind} {quote(cell)} is repeated; it is also at {seen[composed(cell)]}")
    return [cell for _, _, cell in cells]
