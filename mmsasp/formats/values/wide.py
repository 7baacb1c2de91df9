"""A table with a row per agent and a column per good, or the other way round."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from mmsasp.core.errors import InputError, quote
from mmsasp.core.numbering import Good
from mmsasp.formats import headings
from mmsasp.formats.delimited import counts_rows
from mmsasp.formats.readings import Draft, Options, numberings
from mmsasp.formats.spelling import looks_numeric
from mmsasp.formats.values.margins import draft_of
from mmsasp.formats.values.table import Table

_MOST_NAMINGS = 6
_CODE_DIGITS = {"id": 4, "no": 5, "nr": 5, "number": 5, "code": 5}
"""Under a heading with such a last word, numbers of one length are codes if they have so many digits."""


def read(table: Table, options: Options) -> Draft:
    """Every column holds values, but for the names and those that are skipped with a note."""
    transposed = options.transpose or bool(options.label)
    options = replace(options, transpose=transposed)
    across, down = ("agent", "good") if transposed else ("good", "agent")
    first = table.find(options.label) if options.label else _column_of_names(table)
    kept, notes = [], []
    for index in (index for index in table.filled if index != first):
        if table.keys[index] in headings.REMARK and table.is_worded(index):
            notes.append(f"{table.describe(index)} was not read")
        elif _identifies_rows(table, index, first, options):
            notes.append(f"{table.describe(index)} was not read; if it holds values, use --format table")
        else:
            kept.append(index)
            may_count = (len(table.body) > 2 or index < first) and counts_rows(table.column(index))
            if may_count or table.has_identifying_heading(index):
                notes.append(f"{table.describe(index)} was read as values, not as row numbers; if wrongly, remove it")
    if not kept:
        raise InputError(f"line {table.header.line}: the table has no column of values")
    columns, names = table.headings(kept, across), table.names(first, down)
    if not (table.is_corner(first) or options.label):
        insisted = bool(options.format) or table.keys[first] in (headings.GOOD if transposed else headings.AGENT)
        notes += _doubts(columns, f"line {table.header.line}", across, insisted)
        notes += _doubts(names, f"column {first + 1}", down, insisted)
        if kept[0] < first:
            notes.append(f"{table.describe(first)} was read as the names of the {down}s")
    if table.keys[first] in headings.GOOD and not transposed:
        notes.append(f"the rows under {quote(table.heading(first))} were read as agents; for goods, use --transpose")
    values = table.numbers(kept, first, options.decimal)
    draft = draft_of(names, columns, values, f"a table with a row per {down}", options)
    draft.notes += notes
    return draft


def read_picked(table: Table, options: Options) -> Draft:
    """A row per good, with the values in the columns that --value names."""
    picked = [table.find(heading) for heading in options.values]
    others = [index for index in table.filled if index not in picked]
    columns = [table.find(options.label)] if options.label else _columns_of_goods(table, others)
    namings: dict[str, list[Good]] = {} if columns else numberings(len(table.body))
    spare = [] if options.label else [index for index in others if table.is_distinct(index)]
    for index in list(dict.fromkeys(columns + spare))[:_MOST_NAMINGS]:
        option = f"--label {quote(table.heading(index))}" if table.heading(index) else "give it a heading for --label"
        namings[f"goods named by column {index + 1} ({option})"] = [*table.names(index, "good")]
    draft = Draft(next(iter(namings.values())), None, {}, how="a table with a row per good", namings=namings)
    names = list(map(str, draft.goods))
    for heading, column in zip(options.values, zip(*table.numbers(picked, (columns or picked)[0], options.decimal))):
        draft.rows[heading] = column  # one at a time, since a column that the user has picked is no total of others
        draft.notes += draft_of([heading], names, [column], draft.how, replace(options, transpose=False)).notes
    if others and not columns:
        draft.notes.append("the goods were numbered by their rows; if a column names them, pick it with --label")
    return draft


def _columns_of_goods(table: Table, others: list[int]) -> list[int]:
    """The columns that could name the goods. Row numbers come last, and then the same numbers in another order."""
    naming = [i for i in others if table.is_worded(i) or table.is_corner(i) or table.has_identifying_heading(i)]
    distinct = sorted(filter(table.is_distinct, others[:1] + naming), key=lambda i: counts_rows(table.column(i)))
    shuffled = [index for index in others if counts_rows(sorted(table.column(index), key=lambda c: (len(c), c)))]
    return distinct + shuffled or naming[:1]


def _column_of_names(table: Table) -> int:
    """The first column of words, or else the first column, unless that is pandas's index before a column of names."""
    first, *rest = table.filled
    for index in table.filled:
        if table.keys[index] not in headings.REMARK and table.is_worded(index) and any(table.column(index)):
            is_headed = table.is_corner(index) or table.keys[index] in headings.AGENT
            if is_headed or not table.is_corner(first) or _identifies_rows(table, first, index, Options()):
                return index
            break
    is_index = len(rest) > 1 and not table.keys[first] and counts_rows(table.column(first))
    return rest[0] if is_index and table.keys[rest[0]] in headings.NAME and not table.has_codes else first


def _identifies_rows(table: Table, index: int, names: int, options: Options) -> bool:
    """Whether a column only tells the rows apart, such as one of codes or of numbers in a row."""
    heading, is_headed = table.keys[index], table.has_identifying_heading(index)
    first, last = table.filled[0], table.filled[-1]
    if (names + 1 < index < last and not is_headed) or table.is_worded(index):
        return is_headed
    if not table.is_distinct(index):
        return False
    if index < names and (heading in headings.BLANK or table.heading(index) == "...1"):  # readr's blank heading
        return True
    if options.format:
        return False
    numbers_the_names = heading in headings.GOOD_NUMBERS and heading.startswith(table.keys[names] or " ")
    if heading in headings.IDENTIFIER or numbers_the_names or (options.transpose and heading in headings.GOOD_NUMBERS):
        return True
    cells = table.column(index)
    are_row_numbers = len(cells) > 1 and counts_rows(cells)
    if index < names < last and all(table.has_identifying_heading(i) for i in range(first, names) if i != index):
        return is_headed or heading in headings.AGENT or table.is_corner(index) or are_row_numbers
    if index not in (first, names + 1, last) or (table.has_codes and index > first):
        return False
    word = "".join(headings.words(table.heading(index))[-1:])
    are_codes = all(cell.isdigit() and len(cell) == len(cells[0]) for cell in cells)
    if are_codes and word in _CODE_DIGITS and len(cells[0]) >= _CODE_DIGITS[word]:
        return True
    is_sign = word == "id" or table.heading(index).casefold() in ("idx", "nr", "nr.", "no.", "#")
    return are_row_numbers and (is_sign or (index == first and heading in ("index", "no")))


def _doubts(labels: list[str], place: str, kind: str, insisted: bool) -> list[str]:
    """Numbers where names belong may be values of a table that has no header, or no column of names."""
    if not all(map(looks_numeric, labels)):
        return []
    whole = [int(cell) for cell in labels if cell.isascii() and cell.isdigit() and len(cell) < 19]
    if not insisted and (len(whole) < max(len(labels), 4) or any(a >= b for a, b in pairwise(whole))):
        raise InputError(
            f"{place}: these numbers may be values, or the names of the {kind}s; for names use --format table, or else"
            " add the missing names; a table with no names at all takes --format numbers"
        )
    return [f"{place}: these numbers were read as the names of the {kind}s"]
