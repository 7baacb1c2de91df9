"""A table with a row per edge. The goods that are known show which columns hold the ends."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import partial

from mmsasp.formats import delimited
from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.readings import Ambiguous, Unlike, only_reading
from mmsasp.formats.spelling import looks_numeric
from mmsasp.model import limits
from mmsasp.model.errors import InputError, quote, suggest
from mmsasp.model.numbering import Good

Known = Mapping[str, Good]
Ends = tuple[int, int]

_TITLE_LINES = 5
_EDGE_DATA = re.compile(r"[\t;|, ]\"?\{.*\}\"?\s*$")
"""What networkx writes after an edge."""
_ENTRIES = frozenset(("0", "1", "0.0", "1.0", "NA", ".", ""))
_END_WORDS = "source target, from to, src dst, tail head, focal neighbor, u v, i j, 1 2, a b, start end"
"""The headings of the two ends differ by one of these pairs."""
_NO_END = re.compile(
    r"(?:edge|link|row)?[ _]?(?:index|no\.?|nr|number)|(?:edge|link|row)[ _]?(?:id)?|eid|#|unnamed: \d+|"
    r"|.*(?:weight|length|cost|dist|capacity|perim).*|value|key|count|type|w",
    re.IGNORECASE,
)


def rows_of(text: str, known: Known) -> list[Row]:
    """The cells of any plain graph file, without its comments."""
    text = "\n".join(_uncommented(line, known) for line in text.split("\n"))
    rows, delimiter = delimited.rows(text, "\t;|, ", limits.EDGES, limits.GOODS)
    if delimiter in " \t":
        return [_respaced(row, known) for row in rows]
    return rows


def read_counted(rows: Sequence[Row], known: Known, ends: Sequence[str]) -> NodeGraph:
    """Edges under a line with the numbers of goods and of edges."""
    size = len(set(known.values()))
    counts = " ".join(rows[0].cells).split() if rows else []
    if len(counts) != 2 or counts[0] != str(size) or not counts[1].isdecimal():
        raise Unlike(f"the first line does not hold two counts, of the {size} goods and of the edges")
    graph = read(rows[1:], known, ends)
    if counts[1] not in (str(len(graph.edges)), str(len(set(map(frozenset, graph.edges))))):
        raise InputError(f"line {rows[0].line} announces {counts[1][:20]} edges, but there are {len(graph.edges)}")
    graph.how += f" under the counts in line {rows[0].line}"
    return graph


def read(rows: Sequence[Row], known: Known, ends: Sequence[str]) -> NodeGraph:
    """`ends` has the headings of the two columns, or their numbers, if the user has given them."""
    if not ends and (size := size_as_matrix(rows)):
        raise InputError(
            f"this looks like an adjacency matrix of {size} goods; it needs a row and a column for each of the"
            f" {len(set(known.values()))} goods, under their names or none, and a number in every cell"
        )
    table = _EdgeTable(rows, known, ends)
    if ends:
        return table.graph(table.given_ends(ends), certain=True)
    marked = table.headed_ends()
    pairs = marked or [table.likely_ends()]
    table.refuse_melted_matrix(pairs[0])
    attempts = {table.describe(pair): partial(table.graph, pair, certain=bool(marked)) for pair in pairs}
    return only_reading(attempts, lambda graph: set(map(frozenset, graph.edges)))


class _EdgeTable:
    """`header` is empty if there is none. `lone` has the lines with one cell, and `body` the others."""

    def __init__(self, rows: Sequence[Row], known: Known, ends: Sequence[str]) -> None:
        self.known, start = known, 0
        while start < min(len(rows), _TITLE_LINES) and self._is_heading(
            rows[start], rows[start + 1 : start + 50], ends
        ):
            start += 1
        self.above, self.header = list(rows[:start]), list[str]()
        self.body = [row for row in rows[start:] if len(row.cells) > 1]
        self.lone = [row for row in rows[start:] if len(row.cells) == 1]
        if not self.body and (strangers := [*self.above[1:], *(r for r in self.lone if r.cells[0] not in known)]):
            line, cells = strangers[0]
            hint = next(filter(None, (suggest(cell, known.values()) for cell in cells[:10])), "")
            raise InputError(f"line {line}: nothing in {quote(' '.join(cells))} names a good{hint}")
        if not self.body:
            raise InputError("there is no edge in this file")
        self.width = max(len(row.cells) for row in self.body)
        self.columns = [[_cell(row, index) for row in self.body] for index in range(min(self.width, 50))]
        if self.above and len(last := self.above[-1].cells) >= self.width:
            self.header = last
        elif self.above and len(last) == self.width - 1 > 1 and counts_rows(self.columns[0]) and self._all_goods(2):
            self.header = ["", *last]  # R writes no cell above the row names

    def given_ends(self, ends: Sequence[str]) -> Ends:
        header = self.header or (self.above[-1].cells if self.above else [])
        if set(ends) <= set(header):
            return header.index(ends[0]), header.index(ends[1])
        for end in ends:
            if end not in header and end not in map(str, range(1, self.width + 1)):
                raise InputError(f"--ends: there is no column {quote(end)}{suggest(end, header)}")
        first, second = (header.index(end) if end in header else int(end) - 1 for end in ends)
        return first, second

    def headed_ends(self) -> list[Ends]:
        """The pairs of columns that the header marks as ends, if any of them holds goods."""
        for pairs in _marked_pairs(self.header):
            if fitting := [pair for pair in pairs if all(2 * self._goods_in(end) >= 1 for end in pair)]:
                return fitting
        return []

    def likely_ends(self) -> Ends:
        """The first two columns of goods. A third may hold weights, unless the first may as well number the rows."""
        columns = [index for index in range(len(self.columns)) if not self._is_no_end(index)]
        fitting = [index for index in columns if 2 * self._goods_in(index) >= 1]
        if len(fitting) < 2:  # the error will name a cell of the best two
            best = sorted(columns if len(columns) > 1 else range(2), key=self._goods_in, reverse=True)
            return min(best[:2]), max(best[:2])
        first, second, *more = fitting
        extra = [index for index in more if self._all_goods(index)]
        uneven = len({len(row.cells) for row in self.body}) > 1 or bool(self.lone)
        for row in self.body if more or uneven else ():
            others = [cell for cell in row.cells[second + 1 :] if cell in self.known]
            if others and not self.header and (uneven or len(others) > 1 or not looks_numeric(others[0])):
                raise InputError(
                    f"line {row.line}: an edge has two goods, and this line has more;"
                    " list one edge to a line, or pick two columns with --ends"
                )
        keys = self.columns[first]
        if extra and (len(set(keys)) == len(keys) if self.above else len(keys) > 1 and counts_rows(keys)):
            rival = second, extra[0]
            if self._has_loop((first, second)) or not self._has_loop(rival):
                choice = f"{self.describe((first, second))}, or {self.describe(rival)}"
                raise Ambiguous(f"two readings fit and differ, so say which: {choice}")
        return first, second

    def describe(self, ends: Ends) -> str:
        first, second = (self.header[end] if self.header and self.header[end] else str(end + 1) for end in ends)
        return f"edges in the columns {first} and {second} (--ends {first},{second})"

    def graph(self, ends: Ends, certain: bool) -> NodeGraph:
        """The ends are `certain` if the user or the header has named them."""
        graph, source = NodeGraph("a list of edges", partial=True), ""
        for row in self.body:
            # In the US Census's files, a line whose first cells are empty goes on with the good above.
            source = _cell(row, ends[0]) if any(row.cells[: ends[0] + 1]) or not source else source
            graph.edges.append((self._good(row, source), self._good(row, _cell(row, ends[1]))))
        graph.nodes = {good: {} for edge in graph.edges for good in edge}
        self._account_for_lone_cells(graph)
        if self.width > 2:
            graph.how = "a table of " + self.describe(ends).partition(" (")[0]
            if not certain:
                graph.notes.append(f"only the columns {ends[0] + 1} and {ends[1] + 1} were read, as the ends of edges")
        for row in self.above:
            if not (row is self.above[-1] and (certain or any(_marked_pairs(row.cells)))):
                graph.notes.append(f"line {row.line} names no good, and was taken for a title or a header")
        return graph

    def refuse_melted_matrix(self, ends: Ends) -> None:
        """A row for every pair, with 0 where there is no edge."""
        size = len(set(self.columns[ends[0]]) | set(self.columns[ends[1]]))
        for index, column in enumerate(self.columns):
            if index > max(ends) and 2 * len(column) >= size * (size - 1) and size > 2:
                entries = {cell.lower().removesuffix(".0") for cell in column}
                if entries in ({"0", "1"}, {"false", "true"}):
                    raise Ambiguous(
                        f"column {index + 1} has a 0 or a 1 for every pair of goods, and may say which are edges;"
                        f" remove the rows with 0, or take them all with --ends {ends[0] + 1},{ends[1] + 1}"
                    )

    def _account_for_lone_cells(self, graph: NodeGraph) -> None:
        """Above the edges, a lone cell may be a count or declare a good. Among them, it is a good with no edge."""
        counts = (str(len(set(self.known.values()))), str(len(self.body)))
        for row in self.lone:
            above, cell = row.line < self.body[0].line, row.cells[0]
            if not (above and cell in counts) and self._good(row, cell) in graph.nodes and not above:
                raise InputError(f"line {row.line}: an edge has two goods, and this line has one")
            if not above:
                graph.notes.append(f"line {row.line} names only one good, so it is no edge")

    def _is_heading(self, row: Row, below: Sequence[Row], ends: Sequence[str]) -> bool:
        cells = row.cells
        if self.known.keys().isdisjoint(cells) and not all(map(looks_numeric, cells)):
            return True
        if counts_rows(cells[cells[0] == "" :]) and len(cells) > 1 and cells[cells[0] == ""] == "0":
            return cells[0] == "" or self.known.keys().isdisjoint(cells) or "0" in ends  # pandas numbers its columns
        # Headings such as u and v may be goods too, but then a word stands above a column of numbers.
        return any(_marked_pairs(cells)) and any(
            cell not in self.known and not looks_numeric(cell) and all(looks_numeric(_cell(r, index)) for r in below)
            for index, cell in enumerate(cells[2:], 2)
        )

    def _is_no_end(self, index: int) -> bool:
        if self.header and _NO_END.fullmatch(self.header[index]):
            return True
        return self.width > 2 and counts_rows(self.columns[index]) and not self._all_goods(index)

    def _goods_in(self, index: int) -> float:
        """The share of goods among a column's cells that are not empty."""
        cells = [cell for cell in self.columns[index] if cell] if index < len(self.columns) else []
        return sum(cell in self.known for cell in cells) / max(len(cells), 1)

    def _all_goods(self, index: int) -> bool:
        return self._goods_in(index) == 1

    def _has_loop(self, ends: Ends) -> bool:
        return any(u == v for u, v in zip(self.columns[ends[0]], self.columns[ends[1]]))

    def _good(self, row: Row, cell: str) -> Good:
        if cell not in self.known:
            raise InputError(f"line {row.line}: unknown good {quote(cell)}{suggest(cell, self.known.values())}")
        return self.known[cell]


def size_as_matrix(rows: Sequence[Row]) -> int:
    """The side of a square of zeros and ones that leaves at most a header and a column of names, or else 0."""
    for body in (rows, rows[1:]):
        size = len(body)
        if size > 2 and all(len(cells) - size in (0, 1) and _ENTRIES.issuperset(cells[-size:]) for _, cells in body):
            return size
    return 0


def _marked_pairs(header: Sequence[str]) -> list[list[Ends]]:
    """For each pair of words, the columns whose headings differ by it. In V1, V2, V3 nothing is marked."""
    place = {heading.lower(): index for index, heading in enumerate(header)}
    marked = []
    for one, other in map(str.split, _END_WORDS.split(", ")):
        third = {"1": "3", "a": "c"}.get(one, "\0")
        headings = [text for text in place if one in text and text.replace(one, third) not in place]
        partners = [(text, other.join(text.rsplit(one, 1))) for text in headings]
        marked.append([(place[text], place[partner]) for text, partner in partners if partner in place])
    return marked


def _cell(row: Row, index: int) -> str:
    return row.cells[index] if index < len(row.cells) else ""


def _respaced(row: Row, known: Known) -> Row:
    """A line that mixes tabs and spaces, split at both."""
    words = " ".join(row.cells).split()
    mixed = not known.keys() >= set(row.cells[:2]) and known.keys() >= set(words[:2]) and row.cells[0]
    return Row(row.line, words) if mixed else row


def _uncommented(line: str, known: Known) -> str:
    """A comment starts with # or %, unless a good's name does."""
    content = line.strip()
    if content.startswith(("#", "%")) and re.split(r"[\t;|, ]", content, maxsplit=1)[0] not in known:
        return ""
    if content.endswith(("}", '}"')) and ("{}" in content or ":" in content):
        content = _EDGE_DATA.sub("", content)
    empty_cells = "\t" * (len(line) - len(line.lstrip("\t")))
    return empty_cells + (content.partition(" # ")[0] if '"' not in content else content)
