"""Finds the table in a CSV-like text, and reads its cells as names or numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from mmsasp.formats import delimited
from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.readings import Ambiguous, Options
from mmsasp.formats.spelling import Spelling, looks_numeric
from mmsasp.model import exact, limits
from mmsasp.model.errors import InputError, quote, suggest

GOODS = "good|item|node|chore|room|office"
CORNER = re.compile(
    rf"(?:{GOODS}|agent|name|type|id|index|person|people|player|group|team|who|value)s?(?:[ _-]?(?:name|id)s?)?"
    r"(?: *[/\\] *\w+)?|unnamed: 0|",
    re.IGNORECASE,
)
"""What stands in the first cell of a table that has a header and a column of names."""
ROW_NUMBERS = re.compile(r"(?i:id|index|idx|row|n[or]\.?|#|unnamed: [0-9.]+|\.\.\.1|level_0|)")
IDENTIFIERS = re.compile(r"(?i:.*[ _.-](?:id|no\.?|number|code)|(?:f|uu?|object|row)id|geoid[0-9]*|fips)|.*[a-z]I[Dd]")
_CODE = re.compile("[A-Z]{2}")
_NARROW = 10
"""A table with fewer columns may have a row for each agent and good."""


@dataclass
class Table:
    """Every row of `body` has as many cells as `header`."""

    header: Row
    body: list[Row]
    delimiter: str

    def heading(self, index: int) -> str:
        return self.header.cells[index]

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.body]

    def filled(self) -> list[int]:
        """The columns that are not blank."""
        return [index for index, heading in enumerate(self.header.cells) if heading or any(self.column(index))]

    def is_worded(self, index: int) -> bool:
        return not any(looks_numeric(row.cells[index]) for row in self.body)

    def is_distinct(self, index: int) -> bool:
        cells = self.column(index)
        return all(cells) and len(set(cells)) == len(cells)

    def find(self, heading: str) -> int:
        if self.header.cells.count(heading) > 1:
            raise InputError(f"line {self.header.line}: two columns are headed {quote(heading)}")
        if heading not in self.header.cells:
            hint = suggest(heading, self.header.cells) or f"; there are {', '.join(self.header.cells[:20])}"
            raise InputError(f"line {self.header.line}: no column is headed {quote(heading)}{hint}")
        return self.header.cells.index(heading)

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


def are_codes(labels: Sequence[str]) -> bool:
    """Among the codes of states or countries, ID and NO are names like the others."""
    return len(labels) > 1 and all(map(_CODE.fullmatch, labels))


def refuse_identifiers(labels: Sequence[str], format: str) -> None:
    """For labels that may as well be those of goods or agents. Naming the `format` says that they are."""
    for label in () if are_codes(labels) else labels:
        if label and (ROW_NUMBERS.fullmatch(label) or IDENTIFIERS.fullmatch(label)):
            raise Ambiguous(
                f"the numbers under {quote(label)} may be identifiers; remove them, or have them read as values with"
                f" --format {format}"
            )


def find_table(text: str, options: Options) -> Table:
    by_good = options.transpose or options.values or options.label
    narrow = max(map(text[:1000].partition("\n")[0].count, "\t;|,")) < _NARROW
    most_rows = limits.EDGES if options.format == "long" else limits.GOODS if by_good or narrow else limits.AGENTS
    most_columns = limits.AGENTS if by_good else limits.GOODS
    rows, delimiter = delimited.rows(text, "\t;|,", most_rows, most_columns)
    if all(len(row.cells) < 2 for row in rows) and not any(row.cells == [*options.values] for row in rows[:20]):
        rows, delimiter = delimited.rows(text, " ", most_rows, most_columns)
    header, *body = _from_header(rows, options.values)
    if all(len(row.cells) == len(header.cells) + 1 for row in body):  # R writes no cell above the row names
        names = [row.cells[0] for row in body]
        worded = not any(map(looks_numeric, names)) and not CORNER.fullmatch(header.cells[0])
        if worded or (counts_rows(names) and '\n"1"' in text):
            header = Row(header.line, ["", *header.cells])
    headings = {cell.lower() for cell in header.cells}
    if not (options.format or options.values) and ({"source", "target"} <= headings or {"from", "to"} <= headings):
        raise Ambiguous(
            f"line {header.line} heads a table of edges, which goes after --graph; if it holds values, use --format"
            " table or --format long"
        )
    for row in body:
        if len(row.cells) > len(header.cells):
            raise InputError(
                f"line {row.line}: {len(row.cells)} cells under a header of {len(header.cells)};"
                f" a cell that holds {quote(delimiter)} needs quotation marks"
            )
        row.cells.extend([""] * (len(header.cells) - len(row.cells)))
    return Table(header, body, delimiter)


def _from_header(rows: list[Row], wanted: Collection[str]) -> list[Row]:
    """The header and the rows under it, without any title above or comment lines."""
    rows = [row for row in rows if not (len(row.cells) == 1 and row.cells[0].startswith("#"))]
    for index, row in enumerate(rows[:-1][:20] if wanted else ()):
        if set(wanted) <= set(row.cells):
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
        if seen.setdefault(cell, place) != place:
            raise InputError(f"{place}: the {kind} {quote(cell)} is repeated; it is also at {seen[cell]}")
    return list(seen)
