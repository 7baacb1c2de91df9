"""Values with no names: numbers separated by spaces, perhaps under a line of counts. The agents are a1, a2, ..."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from mmsasp.formats import delimited
from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.draft import Draft
from mmsasp.formats.readings import Ambiguous, Options, Unlike, only_reading
from mmsasp.formats.spelling import Spelling
from mmsasp.formats.values.margins import Lines, draft_of
from mmsasp.formats.values.wide import numberings
from mmsasp.model import limits
from mmsasp.model.errors import InputError, located

_COMMENT = re.compile(r"^[ \t]*+[#%][^\n]*+", re.MULTILINE)


def is_plain(text: str, options: Options) -> bool:
    """Whether the text is nothing but numbers and spaces. A tab at the start is an empty cell above names."""
    marks = "+./eE" + ("," if options.decimal == "comma" else "")
    numbers = _COMMENT.sub("", text).lstrip("\n")
    return bool(re.fullmatch(rf"(?!\t) *+(?:[-+.]?[0-9][-0-9{marks}]*+(?<![,eE])(?:\s++|\Z))++", numbers))


def read(text: str, options: Options) -> Draft:
    if not is_plain(text, options):
        delimiters = "\t;|, "
    elif all("\t" in line.rstrip() for line in _COMMENT.sub("", text).split("\n") if line.strip()):
        delimiters = "\t"  # a cell may be empty, or have spaces between its digits
    else:
        text, delimiters = text.replace("\t", " "), " "
    most_rows, most_columns = (limits.GOODS, limits.AGENTS) if options.transpose else (limits.AGENTS, limits.GOODS)
    rows, _ = delimited.rows(_COMMENT.sub("", text), delimiters, most_rows, most_columns)
    if not rows:
        raise InputError("there is no number in this file")
    attempts = {
        f"{what} (--format {name})": partial(attempt, rows, options)
        for name, what, attempt in (
            ("counted-numbers", f"counts in line {rows[0].line}", _counted),
            ("numbers", "values in every line", _uncounted),
        )
        if options.format in (name, None)
    }
    return only_reading(attempts, lambda draft: draft.rows)


def draft(rows: Lines, how: str, options: Options) -> Draft:
    if options.transpose:
        rows = list(zip(*rows))
    namings = numberings(len(rows[0]))
    agents, goods = [f"a{number}" for number in range(1, len(rows) + 1)], next(iter(namings.values()))
    found = draft_of(
        agents, goods, rows, f"{how} with a row per {'good' if options.transpose else 'agent'}", options.format
    )
    found.namings = namings
    return found


def _counted(rows: list[Row], options: Options) -> Draft:
    """The counts are those of the rows and the columns, or just the number of values."""
    (line, counts), *body = rows
    if len(counts) > 2 or not body or not all(map(str.isdecimal, counts)):
        raise Unlike(f"line {line}: expected the numbers of rows and of columns")
    if counts[0] == str(len(body) - 1) and set(body[-1].cells) == {"1"}:
        body.pop()  # Spliddit's files end with the number of copies of each good
    height, width = str(len(body)), str(len(body[0].cells))
    fitting = [[height, width], [width] if height == "1" else [height]]
    if counts not in fitting and not (options.format and counts == [width, height]):
        fault = Unlike if len(counts) == len(body[0].cells) else InputError
        raise fault(f"line {line}: these are not the counts of the {height} rows and {width} columns below")
    return _matrix(body, f"numbers under the counts in line {line},", options)


def _uncounted(rows: list[Row], options: Options) -> Draft:
    first_row, first_column = rows[0].cells, [row.cells[0] for row in rows]
    if any(len(row.cells) != len(first_row) for row in rows) and len(first_row) <= 2:
        raise Unlike(f"line {rows[0].line} is not as long as the others")
    found, doubt = _matrix(rows, "numbers", options), ""
    if len(rows) > 1 and len(first_row) > 2 and counts_rows(first_row):
        doubt = f"line {rows[0].line} may number the columns"
    elif len(rows) > 2 and len(first_row) > 1 and counts_rows(first_column):
        doubt = "column 1 may number the rows"
    elif len(rows) > 2 and len(first_row) == 2 and not options.transpose:
        doubt = "pairs of numbers may be edges, which go after --graph"
    elif len(first_row) > 2 and first_row[:2] == [str(len(rows) - 1), str(len(first_row))]:
        doubt = f"line {rows[0].line} may count the rows and the columns"
    elif len(first_row) == 3 and _is_grid(first_column, [row.cells[1] for row in rows]):
        doubt = "each line may hold an agent, a good and a value (--format long)"
    if doubt and not options.format:
        raise Ambiguous(f"{doubt}; if all these numbers are values, use --format numbers")
    return found


def _is_grid(left: Sequence[str], right: Sequence[str]) -> bool:
    """Whether each of several cells on the left meets each of several on the right just once."""
    height, width = len(set(left)), len(set(right))
    return min(height, width) > 1 and height * width == len(left) == len(set(zip(left, right)))


def _matrix(rows: Sequence[Row], how: str, options: Options) -> Draft:
    width = len(rows[0].cells)
    if width == 1 < len(rows) and not (options.transpose or options.format):
        raise Ambiguous(
            "two readings fit and differ, so say which: a row per good (--transpose), or one good and a row per agent"
            " (--format numbers)"
        )
    spelling = Spelling((cell for row in rows for cell in row.cells), options.decimal, wary=False)
    values = []
    for line, cells in rows:
        with located(f"line {line}"):
            if len(cells) != width:
                raise InputError(f"{len(cells)} numbers, where line {rows[0].line} has {width}")
            if not all(cells):
                raise InputError("a cell is empty; write 0 if the good is worth nothing")
            values.append([spelling.read(cell) for cell in cells])
    return draft(values, how, options)
