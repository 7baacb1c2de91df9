"""A table with a row per agent and a column per good, or the other way round."""

from __future__ import annotations

import re
from itertools import pairwise

from mmsasp.formats.delimited import counts_rows
from mmsasp.formats.draft import Draft
from mmsasp.formats.readings import Options
from mmsasp.formats.spelling import looks_numeric
from mmsasp.formats.values.margins import draft_of
from mmsasp.formats.values.table import CORNER, GOODS, IDENTIFIERS, ROW_NUMBERS, Table, are_codes, refuse_identifiers
from mmsasp.model.errors import InputError, quote
from mmsasp.model.numbering import Good

_OF_GOODS = re.compile(rf"(?:{GOODS})s?(?:[ _-]?(?:name|id)s?)?", re.IGNORECASE)
_REMARKS = re.compile(r"(?:remark|note|comment|description)s?", re.IGNORECASE)
_TWO_SENSES = re.compile(r"id|row|n[or]|.* (?:no\.?|number|code|key)", re.IGNORECASE)
"""Headings of identifiers that a good may have too."""
_MOST_NAMINGS = 6


def read(table: Table, options: Options) -> Draft:
    """Every column holds values, but for the names and those that are skipped with a note."""
    transposed = options.transpose or bool(options.label)
    across, down = ("agent", "good") if transposed else ("good", "agent")
    first = table.find(options.label) if options.label else _column_of_names(table)
    others = [index for index in table.filled() if index != first]
    coded = are_codes([table.heading(index) for index in others])
    rest = [index for index in others if (coded and index > first) or not _holds_no_values(table, index, first)]
    skipped = sorted(set(others).difference(rest))
    if not rest:
        raise InputError(f"line {table.header.line}: the table has no column of values")
    columns, names = table.headings(rest, across), table.names(first, down)
    if not (options.format or coded):
        refuse_identifiers([table.heading(index) for index in rest if table.is_distinct(index)], "table")
    notes = [f"column {index + 1} ({quote(table.heading(index))}) was not read" for index in skipped]
    if not CORNER.fullmatch(table.heading(first)) and not options.label:
        notes += _doubts(columns, f"line {table.header.line}", across) + _doubts(names, f"column {first + 1}", down)
    if _OF_GOODS.fullmatch(table.heading(first)) and not transposed:
        notes.append(f"the rows under {quote(table.heading(first))} were read as agents; for goods, use --transpose")
    for index in rest if len(names) > 2 else ():
        if counts_rows(table.column(index)):
            notes.append(f"column {index + 1} ({quote(table.heading(index))}) was read as values, not as row numbers")
    values = table.numbers(rest, first, options.decimal)
    how = f"a table with a row per {down}"
    if transposed:
        draft = draft_of(columns, names, list(zip(*values)), how, options.format)
    else:
        draft = draft_of(names, columns, values, how, options.format)
    draft.notes += notes
    return draft


def read_picked(table: Table, options: Options) -> Draft:
    """A row per good, with the values in the columns that --value names."""
    picked = [table.find(heading) for heading in options.values]
    columns = [table.find(options.label)] if options.label else _columns_of_goods(table, picked)
    namings: dict[str, list[Good]] = {
        f"goods named by column {index + 1} ({_option_for(table.heading(index))})": [*table.names(index, "good")]
        for index in columns
    }
    namings = namings or numberings(len(table.body))
    values = table.numbers(picked, (columns or picked)[0], options.decimal)
    goods = next(iter(namings.values()))
    drafts = [  # one at a time, since a column that the user has picked is no margin of the others
        draft_of([heading], goods, [column], "a table with a row per good", options.format)
        for heading, column in zip(options.values, zip(*values))
    ]
    rows = {heading: draft.rows[heading] for heading, draft in zip(options.values, drafts)}
    notes = list(dict.fromkeys(note for draft in drafts for note in draft.notes))
    if not columns and len(table.filled()) > len(picked):
        notes.append("the goods were numbered by their rows; if a column names them, pick it with --label")
    return Draft(goods, None, rows, how=drafts[0].how, notes=notes, namings=namings)


def _option_for(heading: str) -> str:
    return f"--label {quote(heading)}" if heading else "give it a heading for --label"


def numberings(size: int) -> dict[str, list[Good]]:
    """The namings of goods that have no names."""
    return {
        f"goods numbered from {first} (give good {lone} a line of its own in the graph)": [*range(first, first + size)]
        for first, lone in ((1, size), (0, 0))
    }


def _columns_of_goods(table: Table, picked: list[int]) -> list[int]:
    """The columns that could name the goods. Row numbers come last, and then the same numbers in another order."""
    others = [index for index in table.filled() if index not in picked]
    naming = [
        index
        for index in others
        if table.is_worded(index)
        or any(pattern.fullmatch(table.heading(index)) for pattern in (CORNER, ROW_NUMBERS, IDENTIFIERS))
    ]
    distinct = [index for index in dict.fromkeys(others[:1] + naming) if table.is_distinct(index)]
    distinct.sort(key=lambda index: counts_rows(table.column(index)))
    shuffled = [index for index in others if counts_rows(sorted(table.column(index), key=lambda c: (len(c), c)))]
    return list(dict.fromkeys(distinct + shuffled))[:_MOST_NAMINGS] or naming[:1]


def _column_of_names(table: Table) -> int:
    """The first column of words under a fitting heading, or after nothing but row numbers; else the first column."""
    filled = table.filled()
    for place, index in enumerate(filled):
        if table.is_worded(index) and not _REMARKS.fullmatch(table.heading(index)) and any(table.column(index)):
            if CORNER.fullmatch(table.heading(index)) or all(_holds_no_values(table, i, index) for i in filled[:place]):
                return index
            break
    if len(filled) > 2 and not table.heading(filled[0]) and counts_rows(table.column(filled[0])):
        heading = table.heading(filled[1])
        naming = CORNER.fullmatch(heading) and re.search("id|name|agent", heading, re.IGNORECASE)
        if naming and not are_codes([table.heading(index) for index in filled[1:]]):
            return filled[1]
    return filled[0]


def _holds_no_values(table: Table, index: int, names: int) -> bool:
    heading = table.heading(index)
    if table.is_worded(index):
        return bool(_REMARKS.fullmatch(heading) or IDENTIFIERS.fullmatch(heading))
    counting = len(table.body) > 1 and counts_rows(table.column(index))
    if index < names and counting:
        return True
    if index > names and _TWO_SENSES.fullmatch(heading):
        return counting
    numbering = ROW_NUMBERS.fullmatch(heading) and (heading or index < names)
    return bool(numbering or IDENTIFIERS.fullmatch(heading)) and table.is_distinct(index)


def _doubts(labels: list[str], place: str, kind: str) -> list[str]:
    """Numbers where names belong may be values of a table that has no header, or no column of names."""
    if not all(map(looks_numeric, labels)):
        return []
    whole = [int(cell) for cell in labels if cell.isascii() and cell.isdigit() and len(cell) < 19]
    if len(whole) < max(len(labels), 4) or any(a >= b for a, b in pairwise(whole)):
        raise InputError(
            f"{place}: these numbers may be values, or the names of the {kind}s; add the missing names, or else leave"
            " the table's first cell empty; a table with no names at all takes --format numbers"
        )
    return [f"{place}: these numbers were read as the names of the {kind}s"]
