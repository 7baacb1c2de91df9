"""Rows of a CSV-like text, whichever delimiter it uses."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from mmsasp.errors import InputError

_ANNOUNCED = re.compile(r'"?sep=(.)"?[^\w\n]*\n')


class Row(NamedTuple):
    line: int
    cells: list[str]


def rows(text: str, delimiters: str) -> tuple[list[Row], str]:
    """The rows that are not empty, with their cells stripped, and the delimiter that splits them most evenly."""
    if announced := _ANNOUNCED.match(text):
        text, delimiters = "\n" + text[announced.end() :], announced[1]
    present = [delimiter for delimiter in delimiters if delimiter in text] or [delimiters[-1]]
    delimiter = present[0] if len(present) == 1 else max(present, key=lambda d: _evenness(text, d))
    return _split(text, delimiter, None), delimiter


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
    except csv.Error as error:
        raise InputError(f"line {line}: {error}; is a quotation mark left open?") from None
    return found
