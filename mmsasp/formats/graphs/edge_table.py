"""A table with a row per edge. Its ends are the first two columns of goods, unless the header marks two others."""

from __future__ import annotations

import re
from collections.abc import Sequence, Set
from itertools import pairwise
from operator import eq

from mmsasp.core import limits
from mmsasp.core.errors import InputError, quote, suggest
from mmsasp.core.numbering import composed
from mmsasp.formats import delimited, headings
from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.graphs.node_graph import NodeGraph, known_good
from mmsasp.formats.readings import Ambiguous, Options, Unlike
from mmsasp.formats.spelling import looks_numeric

Ends = tuple[int, int]

_TITLE_LINES = 5
_EDGE_DATA = re.compile(r"[\t;|, ]\"?\{.*\}\"?\s*$")
"""What networkx writes after an edge."""
_ENTRIES = frozenset(("0", "1", "0.0", "1.0", "NA", ".", ""))


def rows_of(text: str, known: Set[str]) -> list[Row]:
    """The cells of any plain graph file, without its comments."""
    text = "\n".join(_uncommented(line, known) for line in composed(text).split("\n"))
    rows, delimiter = delimited.rows(text, "\t;|, ", limits.EDGES, limits.GOODS)
    has_quoted_header = len(rows) > 1 and text.startswith('"') and known.isdisjoint(rows[0].cells)
    if has_quoted_header and all(len(row.cells) == len(rows[0].cells) + 1 > 2 for row in rows[1:]):
        rows[0].cells.insert(0, "")  # R writes no cell above the row names
    return [_respaced(row, known) for row in rows] if delimiter in " \t" else rows


def read_counted(rows: Sequence[Row], known: Set[str], options: Options) -> NodeGraph:
    """Edges under a line that starts with the numbers of goods and edges, in either order. It may be an edge too."""
    counts = " ".join(rows[0].cells).split() if rows else []
    if is_swapped := counts[:2] == [str(len(rows) - 1), str(len(known))] and counts[0] != counts[1]:
        counts[:2] = counts[1], counts[0]
    if len(counts) < 2 or counts[0] != str(len(known)) or not all(map(str.isdecimal, counts)):
        raise Unlike(f"the first line does not hold two counts, of the {len(known)} goods and of the edges")
    graph, place = read(rows[1:], known, options), f"line {rows[0].line}"
    if counts[1] not in (str(len(graph.edges)), str(len(set(map(frozenset, graph.edges))))):
        raise InputError(f"{place} announces {counts[1][:20]} edges, but there are {len(graph.edges)}")
    graph.how += f" under the counts in {place}"
    is_as_wide = any(len(row.cells) == len(counts) for row in rows[1:])
    graph.yields = is_as_wide and (is_swapped or known >= set(counts[:2])) and not options.graph_format
    pairs = [(str(u).zfill(20), str(v).zfill(20)) for u, v in graph.edges] if graph.yields and not is_swapped else []
    stands_out = len(pairs) > 2 and all(u < v for u, v in pairs) and (len(counts) > 2 or pairs == sorted(pairs))
    adds_an_edge = counts[0] != counts[1] and (counts[1], counts[0]) not in graph.edges
    if stands_out and adds_an_edge and len(graph.nodes) == len(known):
        raise Ambiguous(
            "two readings fit and differ, so say which: an edge in every line (--graph-format edges), or counts in"
            f" {place} (--graph-format counted-edges)"
        )
    return graph


def read(rows: Sequence[Row], known: Set[str], options: Options) -> NodeGraph:
    table, graph = EdgeTable(rows, known, options.ends), NodeGraph("a list of edges", partial=True)
    (first, second), *rivals = table.ends()
    if not (options.ends or options.graph_format):
        table.refuse_other_layouts(first, second)
    source = ""
    for row in table.body:
        # In the US Census's files, a line whose first cells are empty goes on with the good above.
        source = row.cell(first) if any(row.cells[: first + 1]) or not source else source
        graph.edges.append((known_good(source, known, row.line), known_good(row.cell(second), known, row.line)))
    graph.nodes = {good: {} for edge in graph.edges for good in edge}
    for line, (cell,) in table.lone:  # above the edges, a count or a good; among them, a good with no edge
        if line > table.body[0].line:
            if known_good(cell, known, line) in graph.nodes:
                raise InputError(f"line {line}: an edge has two goods, and this line has one")
            graph.notes.append(f"line {line} names only one good, so it is no edge")
        elif cell not in (str(len(known)), str(len(table.body))):
            known_good(cell, known, line)
    is_marked = bool(options.ends) or (first, second) in table.marked
    if len(table.columns) > 2:
        graph.how = f"a table of edges in the columns {table.name(first)} and {table.name(second)}"
        if rivals or not is_marked:
            option = f"--ends {rivals[0][0] + 1},{rivals[0][1] + 1}" if rivals else "--ends"
            columns = f"{first + 1} and {second + 1}"
            graph.notes.append(f"only the columns {columns} were read, as the ends of edges; {option} picks others")
    is_sure = is_marked and known.isdisjoint(table.header)
    titles = [row for row in table.above if not (is_sure and row.cells is table.header)]
    graph.notes += [f"line {row.line} was taken for a title or a header" for row in titles]
    return graph


class EdgeTable:
    """`above` has the titles and the `header`, if any. `lone` has the lines with one cell, and `body` the others."""

    def __init__(self, rows: Sequence[Row], known: Set[str], ends: Sequence[str]) -> None:
        self.known, self.given, start = known, list(map(composed, ends)), 0
        while start < min(len(rows), _TITLE_LINES) and self._is_heading(rows[start].cells, rows[start + 1 : 50]):
            start += 1
        self.above = list(rows[:start])
        self.body = [row for row in rows[start:] if len(row.cells) > 1]
        self.lone = [row for row in rows[start:] if len(row.cells) == 1]
        if not self.body:
            for line, cells in [*self.above[1:], *(row for row in self.lone if row.cells[0] not in known)]:
                hint = next(filter(None, (suggest(cell, known) for cell in cells[:10])), "")
                raise InputError(f"line {line}: nothing in {quote(' '.join(cells))} names a good{hint}")
            raise InputError("there is no edge in this file")
        width = min(max(len(row.cells) for row in self.body), 1000 if ends else 50)
        self.columns = [[row.cell(index) for row in self.body] for index in range(width)]
        tops = [row.cells for row in self.above if headings.ends(row.cells) and len(row.cells) == width]
        self.header = (tops or [row.cells for row in self.above] or [[]])[-1]  # a row of units may stand under it
        self.marked = headings.ends(self.header)
        if len(self.header) == width - 1 > 1 and counts_rows(self.columns[0]) and known >= set(self.columns[2]):
            self.header = ["", *self.header]  # as R writes it without quotation marks
        self.keys = [headings.key(heading) for heading in self.header] if len(self.header) >= width else []

    def name(self, index: int) -> str:
        return (self.keys and self.header[index]) or str(index + 1)

    def ends(self) -> list[Ends]:
        """The pairs of columns that could hold the ends, with the one to take first."""
        if self.given:
            return [(self._find(self.given[0]), self._find(self.given[1]))]
        of_goods = [index for index in range(len(self.columns)) if self._holds_goods(index)]
        others = [index for index in range(len(self.columns)) if not self._is_passed_over(index, of_goods)]
        fit = [index for index in others if index in of_goods]
        # With fewer than two, one that was passed over is an end after all, or else an error will name a cell.
        before = [index for index in of_goods if fit and index < fit[0]]
        first, second = sorted(list(dict.fromkeys([*fit, *before[-1:], *others, 0, 1]))[:2])
        marked = [pair for pair in headings.ends(self.header) if self.keys and set(pair) <= set(of_goods)]
        if self.keys and not marked:
            marked = [pair for pair in pairwise(fit) if self.keys[pair[1]] in headings.NEIGHBOUR]
        sure = headings.ends(self.header, sure=True)
        if better := [pair for pair in marked if pair in sure or min(pair) <= second]:
            plain = [(first, second)] if len(fit) > 1 and sorted(better[0]) != [first, second] else []
            return list(dict.fromkeys(better + marked + plain))
        if len(fit) > 2 and self.known >= set(self.columns[fit[2]]):
            marked.append((second, fit[2]))
        if before and len(fit) > 1:
            marked.insert(0, (of_goods[0], of_goods[1]))
        return [(first, second), *marked]

    def refuse_other_layouts(self, first: int, second: int) -> None:
        """Matrices, lists of neighbours and lines of several kinds, from which two columns would lose something."""
        top = self.header if self.body[0].cells[0] else self.body[0].cells
        size = len(self.known) if len(self.known) > 3 and self.known <= set(top) else size_as_matrix(self.body)
        if size:
            raise InputError(
                f"this looks like an adjacency matrix of {size} goods; it needs a row and a column for each of the"
                f" {len(self.known)} goods, under their names or none, and a number in every cell"
            )
        tags = [cell.lower() for cell in self.columns[0]] if first and not self.keys else []
        if tags.count("e") > 1 and (odd := [row for row, tag in zip(self.body, tags) if tag != "e"]):
            raise InputError(f"line {odd[0].line}: the edges start with e, and this line does not; remove it")
        lone = [row for row in self.lone if row.line > self.body[0].line or row.cells != [str(len(self.known))]]
        uneven = len({len(row.cells) for row in self.body}) > 1 or bool(lone)
        for row in () if self.keys or len(self.columns) < 3 else self.body:
            others = [cell for cell in row.cells[second + 1 :] if cell in self.known]
            if others and (uneven or len(others) > 1 or not looks_numeric(others[0])):
                advice = "list one edge to a line, or pick two columns with --ends"
                raise InputError(f"line {row.line}: an edge has two goods, and this line has more; {advice}")
        size = len({*self.columns[first], *self.columns[second]})
        for index in range(max(first, second) + 1, len(self.columns)):
            entries = {cell.lower().removesuffix(".0") for cell in self.columns[index]}
            if entries in ({"0", "1"}, {"false", "true"}) and 2 * len(self.body) >= size * (size - 1) > 2:
                raise Ambiguous(
                    f"column {index + 1} has a 0 or a 1 for every pair of goods, and may say which are edges;"
                    f" remove the rows with 0, or take them all with --ends {first + 1},{second + 1}"
                )

    def _find(self, end: str) -> int:
        if end not in self.header and end not in map(str, range(1, len(self.columns) + 1)):
            raise InputError(f"--ends: there is no column {quote(end)}{suggest(end, self.header)}")
        return self.header.index(end) if end in self.header else int(end) - 1

    def _is_heading(self, cells: list[str], below: Sequence[Row]) -> bool:
        if all(looks_numeric(cell) for cell in cells if cell):  # pandas numbers its columns
            is_no_edge = not cells[0] or self.known.isdisjoint(cells) or "0" in self.given
            return is_no_edge and len(cells) > 1 and "0" in cells[:2] and counts_rows(cells[not cells[0] :])
        if self.known.isdisjoint(cells) or is_gwt(cells, below):
            return True
        # Headings such as u and v may be goods too, but then some other cell shows that the line is no edge.
        words = {index for index, cell in enumerate(cells) if cell not in self.known and not looks_numeric(cell)}
        heads_data = any(headings.key(cells[index]) in headings.EDGE_DATA for index in words)
        return any(heads_data or not words.isdisjoint(pair) for pair in headings.ends(cells))

    def _holds_goods(self, index: int) -> bool:
        """Most of its cells must be goods, so that a misspelt one is reported. Row numbers must all be."""
        cells = list(filter(None, self.columns[index]))
        goods = sum(cell in self.known for cell in cells)
        return goods > 0 and 2 * goods >= len(cells) and (goods == len(cells) or not counts_rows(cells))

    def _is_passed_over(self, index: int, of_goods: list[int]) -> bool:
        """Whether it numbers or weighs the edges, although its numbers may be goods too."""
        heading, cells = self.keys[index] if self.keys else None, self.columns[index]
        are_serial = counts_rows(cells)
        if heading in headings.EDGE_NUMBERS and heading != "id":
            are_serial = len(set(filter(str.isdecimal, cells))) == len(cells)
        if are_serial and len(of_goods) > 2 and index == of_goods[0] and heading not in headings.BLANK:
            own, middle, last = (self.columns[column] for column in of_goods[:3])
            loops_with_it, loops_without = any(map(eq, own, middle)), any(map(eq, middle, last))
            if loops_with_it != loops_without and self.known >= set(last):
                return loops_with_it
        if index == 0 and self.keys and headings.is_second_end(self.header[1]):
            return False
        if index < 2 and self.keys[:2] == ["", ""]:  # a row of units, or pandas's index of pairs
            return False
        if heading in headings.EDGE_DATA:
            return all(map(looks_numeric, filter(None, cells)))
        return are_serial and heading in headings.EDGE_NUMBERS


def is_gwt(cells: list[str], below: Sequence[Row]) -> bool:
    """A GWT file starts with 0, the number of units, and the names of the map and of its key. Weighted arcs follow."""
    is_header = len(cells) > 3 and cells[0] == "0" and cells[1].isdecimal() and not all(map(looks_numeric, cells))
    return is_header and all(len(row.cells) == 3 and looks_numeric(row.cells[2]) for row in below)


def size_as_matrix(rows: Sequence[Row]) -> int:
    """The side of a square of zeros and ones that leaves at most a header and a column of names, or else 0."""
    for body in (rows, rows[1:]):
        size = len(body)
        if size > 2 and all(len(cells) - size in (0, 1) and _ENTRIES.issuperset(cells[-size:]) for _, cells in body):
            return size
    return 0


def _respaced(row: Row, known: Set[str]) -> Row:
    """A line that mixes tabs and spaces, split at both."""
    if known >= set(row.cells[:2]) or not row.cells[0]:
        return row
    words = " ".join(row.cells).split()
    return Row(row.line, words) if known >= set(words[:2]) else row


def _uncommented(line: str, known: Set[str]) -> str:
    """A comment starts with # or %, unless a good's name does, or it is a spreadsheet's error."""
    content = line.strip()
    if content.startswith(("#", "%")) and re.split(r"[\t;|, ]", content, maxsplit=1)[0] not in known:
        return content if re.match(r"#N/A|#[A-Z/0]+[!?]", content) else ""
    if content.endswith(("}", '}"')) and ("{}" in content or ":" in content):
        content = _EDGE_DATA.sub("", content)
    empty_cells = "\t" * (len(line) - len(line.lstrip("\t")))
    return empty_cells + (content.partition(" # ")[0] if '"' not in content else content)
