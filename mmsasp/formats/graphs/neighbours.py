"""Formats with an entry per good: GAL, lists of neighbours, and adjacency matrices."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile

from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.graphs.numbered import numbered_graph, whole_number, worded_lines
from mmsasp.formats.readings import Unlike
from mmsasp.formats.spelling import looks_numeric
from mmsasp.formats.values.table import ROW_NUMBERS
from mmsasp.model import limits
from mmsasp.model.errors import InputError, located, quote, suggest
from mmsasp.model.numbering import Good

_LIST = re.compile(r"""[^\s,;|:\[\](){}'"]+""")
_NEIGHBOURS = re.compile(r"neighbou?rs|(?:neighbou?r|adj|adjacency)[ _]?(?:ids|list)|adj|adjacent", re.IGNORECASE)
_MISSING = ("NA", "NaN", "nan")
_TRUTH = {"true": "1", "false": "0", "": "0"}


def read_gal(text: str) -> NodeGraph:
    """After the header, each unit has a line with its name and its number of neighbours, and a line with those."""
    lines = worded_lines(text, ())
    start, header = next(lines, (1, []))
    if not (len(header) == 1 or (len(header) in (3, 4) and header[0] == "0")) or not header[len(header) > 1].isdigit():
        raise Unlike(f"line {start}: expected the header 'UNITS' or '0 UNITS FILE KEY'")
    graph, arcs = NodeGraph("GAL", directed=f"line {start}"), []
    for line, words in lines:
        with located(f"line {line}"):
            if len(words) != 2:
                raise InputError("expected a unit and its number of neighbours")
            graph.add_node(words[0], {})
            count = whole_number(words[1], limits.GOODS)
            line, listed = next(lines, (line, [])) if count else (line, [])
            if len(listed) != count:
                raise InputError(f"{count} neighbours are announced, but the next line has {len(listed)}")
        arcs += [(line, words[0], other) for other in listed]
    if str(len(graph.nodes)) != (size := header[len(header) > 1]):
        raise InputError(f"line {start}: the header announces {size[:20]} units, but there are {len(graph.nodes)}")
    for line, unit, other in arcs:
        with located(f"line {line}"):
            graph.add_edge(unit, other)
    graph.numbered = counts_rows(list(map(str, graph.nodes)))
    return graph


def read_list_column(rows: Sequence[Row], known: Mapping[str, Good]) -> NodeGraph:
    """A table with a row per good, in which one of several columns is headed as that of her neighbours."""
    header, body = rows[0].cells if rows else [], rows[1:]
    headed = [index for index, heading in enumerate(header) if _NEIGHBOURS.fullmatch(heading)]
    if len(header) < 3 or len(headed) != 1 or any(len(row.cells) > len(header) for row in body):
        raise Unlike("no column is headed as that of the neighbours")
    columns = list(zip(*(cells + [""] * (len(header) - len(cells)) for _, cells in body)))
    if not body or all(len(_names(cell, known)) < 2 for cell in columns[headed[0]]):
        raise Unlike("no cell holds a list")
    keys = {
        column: heading
        for heading, column in zip(header, columns)
        if heading != header[headed[0]] and len(set(column)) == len(column) and known.keys() >= set(column)
    }
    owners = [
        column for column, heading in keys.items() if not ROW_NUMBERS.fullmatch(heading) or heading.lower() == "id"
    ]
    if len(owners := owners or list(keys)) != 1:
        raise InputError(f"line {rows[0].line}: beside {quote(header[headed[0]])}, just one column must name the goods")
    lists = [Row(row.line, [owner, cell]) for row, owner, cell in zip(body, owners[0], columns[headed[0]])]
    graph = read_lists(lists, known, insisted=True)
    graph.how += f" in the columns {keys[owners[0]] or 1} and {header[headed[0]]}"
    return graph


def read_lists(rows: Sequence[Row], known: Mapping[str, Good], insisted: bool) -> NodeGraph:
    """Each line has a good and then her neighbours, in cells of their own or in one. A header may stand above.

    Unless the user has `insisted` on this format, every good must have its line.
    """
    lists = [(line, [name for cell in cells for name in _names(cell, known)]) for line, cells in rows]
    lists = [(line, names) for line, names in lists if names]
    if lists and known.keys().isdisjoint(lists[0][1]) and not any(map(looks_numeric, lists[0][1])):
        lists = lists[1:]
    if not insisted:
        heads = [known.get(names[0]) for _, names in lists]
        if len(heads) != len(set(heads)) or set(heads) != set(known.values()):
            raise Unlike("some good has no line of its own")
    graph = NodeGraph("lists of neighbours", partial=True)
    if _are_counted([names for _, names in lists]):
        lists = [(line, [names[0], *names[2:]]) for line, names in lists]
        graph.notes.append("the second number of each line was read as the number of neighbours")
    for line, names in lists:
        for name in names:
            if name not in known:
                fault = InputError if insisted else Unlike
                raise fault(f"line {line}: unknown good {quote(name)}{suggest(name, known.values())}")
            graph.nodes[known[name]] = {}
        graph.edges += [(known[names[0]], known[other]) for other in names[1:]]
    # Lines of numbers that are all as long are more often edges with weights, or the rows of a matrix.
    even = len({len(names) for _, names in lists}) == 1 and all(looks_numeric(names[-1]) for _, names in lists)
    if not insisted and even and (graph.one_way_arc() or len(set(graph.edges)) < len(graph.edges)):
        raise Unlike("the lists do not agree with each other")
    return graph


def _are_counted(lists: Sequence[Sequence[str]]) -> bool:
    """Whether the number of her neighbours follows each good, and the lists agree with each other without it."""
    if not all(names[1:2] == [str(len(names) - 2)] for names in lists):
        return False
    arcs = {(names[0], other) for names in lists for other in names[2:]}
    return bool(arcs) and all((v, u) in arcs for u, v in arcs)


def _names(cell: str, known: Mapping[str, Good]) -> list[str]:
    """Where lists are of different lengths, R pads them with NA, and pandas turns their integers into floats."""
    for name in (cell, cell.removesuffix(".0")):
        if name in known:
            return [name]
    if cell in _MISSING:
        return []
    parts = [part.strip(" []{}'\"") for part in re.split("[,;|]", cell)]
    return parts if known.keys() >= set(parts) else _LIST.findall(cell)


def read_labelled_matrix(rows: Sequence[Row], known: Mapping[str, Good]) -> NodeGraph:
    """The header has the goods. The rows start with them too, or else are in the same order."""
    size = len(set(known.values()))
    titles = list(takewhile(lambda row: len(row.cells) == 1 and row.cells[0] not in known, rows[:-1]))
    if len(rows) < len(titles) + 2:
        raise Unlike("a matrix with names needs a header and rows")
    header, *body = rows[len(titles) :]
    # A table of edges has no such header, unless pandas has numbered its columns.
    worded = {cell for cell in header.cells if cell in known and not looks_numeric(cell)}
    certain = not header.cells[0] and len(worded) == size > 2
    try:
        graph = _labelled_matrix(header, body, known, size)
    except Unlike as error:
        raise (InputError if certain else Unlike)(str(error)) from None
    if size < 4 and len(header.cells) == size and all(map(looks_numeric, header.cells)) and graph.one_way_arc():
        raise Unlike("these may be edges")
    graph.notes += [f"line {row.line} was taken for a title" for row in titles]
    return graph


def _labelled_matrix(header: Row, body: Sequence[Row], known: Mapping[str, Good], size: int) -> NodeGraph:
    if len(header.cells) not in (size, size + 1) or len({known.get(c) for c in header.cells[-size:]} - {None}) < size:
        raise Unlike(f"line {header.line}: the header of a matrix must name each good once, and nothing else")
    names = columns = [known[cell] for cell in header.cells[-size:]]
    if len(header.cells) > size or len(body) != size or any(len(row.cells) != size for row in body):
        for line, cells in body:
            if cells[0] not in known:
                raise Unlike(f"line {line}: a row of the matrix starts with {quote(cells[0])}, which is no good")
        names, body = [known[row.cells[0]] for row in body], [Row(line, cells[1:]) for line, cells in body]
        if not len(names) == len(set(names)) == size:
            raise Unlike("the rows of a matrix must name each good once")
    graph = NodeGraph("an adjacency matrix with names", {name: {} for name in columns})
    _add_entries(graph, body, names, columns)
    return graph


def read_matrix(rows: Sequence[Row], size: int, insisted: bool) -> NodeGraph:
    """A matrix with no names, perhaps under a line with its size, or with the numbers that pandas and R put in."""
    first, header = 0, rows[0].cells if len(rows) == size + 1 else []
    numbers = [re.sub("^[VX]", "", cell) for cell in header if cell]
    if header in ([str(size)], [str(size)] * 2):
        rows = rows[1:]
    elif len(numbers) == size > 2 and counts_rows(numbers):
        first, rows = int(numbers[0]), rows[1:]
        if all(len(row.cells) == size + 1 for row in rows) and counts_rows([row.cells[0] for row in rows]):
            rows = [Row(line, cells[1:]) for line, cells in rows]
    if len(rows) != size or any(len(row.cells) != size for row in rows):
        raise Unlike(f"a matrix for {size} goods needs {size} rows of {size} numbers")
    graph = numbered_graph("an adjacency matrix", size, first)
    _add_entries(graph, rows, list(graph.nodes), list(graph.nodes))
    plain = size > 2 and all(set(row.cells) <= {"0", "1"} for row in rows)
    if not (insisted or plain) and (graph.one_way_arc() or any(u == v for u, v in graph.edges)):
        raise Unlike("a matrix must be symmetric, with zeros on its diagonal")
    return graph


def _add_entries(graph: NodeGraph, rows: Sequence[Row], names: Sequence[Good], columns: Sequence[Good]) -> None:
    graph.directed, weighted = f"line {rows[0].line}", False
    for name, (line, cells) in zip(names, rows):
        if len(cells) > len(columns):
            raise Unlike(f"line {line}: {len(cells)} entries for {len(columns)} goods")
        for other, cell in zip(columns, cells):
            entry = _TRUTH.get(cell.lower(), cell)
            if not looks_numeric(entry):
                raise Unlike(f"line {line}: the entry {quote(cell)} is not a number")
            if re.split("[eE/]", entry)[0].strip("+-0.,"):
                graph.edges.append((name, other))
                weighted = weighted or not re.fullmatch(r"1([.,]0*)?([eE]\+?0+)?", entry)
    if weighted:
        graph.notes.append("every entry other than 0 was read as an edge")
