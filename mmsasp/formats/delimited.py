"""Rows of a CSV-like text, whichever delimiter it uses."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from mmsasp.core.errors import InputError
from mmsasp.core.limits import DIGITS, at_most

_ANNOUNCED = re.compile(r'"?sep=(.)"?[^\w\n]*\n')
_FILLED = re.compile(r"^[\t ;|,]*+[^\n]", re.MULTILINE)
_MARGIN = 20
"""Rows or columns that a table may have beside those of its goods and agents."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def rows(text: str, delimiters: str, most_rows: int, most_columns: int) -> tuple[list[Row], str]:
    """The rows that are not empty, with their cells stripped, and the delimiter that splits them most evenly."""
    if announced := _ANNOUNCED.match(text):
        text, delimiters = "\n" + text[announced.end() :], announced[1]
    head = text[: 32 * most_columns].split("\n", _MARGIN)[:_MARGIN]
    at_most(max(line.count(mark) for line in head for mark in delimiters) - _MARGIN, most_columns, "columns or more")
    present = [delimiter for delimiter in delimiters if delimiter in text] or [delimiters[-1]]
    delimiter = present[0] if len(present) == 1 else max(present, key=lambda d: _evenness(text, d))
    if text.count("\n") > most_rows:  # counted on the raw text, so that an oversized table is never split
        at_most(sum(1 for _ in _FILLED.finditer(text)) - _MARGIN, most_rows, "rows or more")
    return _split(text, delimiter, None), delimiter


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    if not cells or cells[0] not in ("0", "1"):
        return False
    return all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))


def _evenness(text: str, delimiter: str) -> int:
    try:
        widths = Counter(len(row.cells) for row in _split(text, delimiter, 200))
    except InputError:
        return -1
    return max((count for width, count in widths.items() if width > 1), default=0)


def _split(text: str, delimiter: str, most: int | None) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    found, line = [], 1
    try:
        for cells in islice(reader, most):
            cells = [cell.strip().strip("\u200b\ufeff") for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                found.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error:
        cause = f"a quotation mark is left open, or a number has more than {DIGITS:,} digits"
        raise InputError(f"line {line}: a cell is too long: {cause}") from None
    return found
