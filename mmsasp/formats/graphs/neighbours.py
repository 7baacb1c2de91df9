"""Formats with an entry per good: GAL, lists of neighbours, and adjacency matrices."""

from __future__ import annotations

import re
from collections.abc import Sequence, Set
from itertools import takewhile

from mmsasp.core import limits
from mmsasp.core.errors import InputError, located, quote
from mmsasp.core.numbering import Good
from mmsasp.formats import headings
from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.graphs.node_graph import NodeGraph, known_good
from mmsasp.formats.graphs.numbered import numbered_graph, whole_number, worded_lines
from mmsasp.formats.readings import Ambiguous, Unlike
from mmsasp.formats.spelling import looks_numeric

_LIST = re.compile(r"""[^\s,;|:\[\](){}'"]+""")
_TRUTH = {"true": "1", "false": "0", "": "0"}


def read_gal(text: str) -> NodeGraph:
    """After the header, each unit has a line with its name and its number of neighbours, and a line with those."""
    lines = worded_lines(text, ())
    start, header = next(lines, (1, [""]))
    size = header[1] if len(header) > 1 and header[0] == "0" else " ".join(header)
    if not size.isdigit() or (len(header) > 1 and all(map(looks_numeric, header[2:] or ["x"]))):
        raise Unlike(f"line {start}: expected the header 'UNITS' or '0 UNITS FILE KEY'")
    graph, arcs = NodeGraph("GAL", directed=f"line {start}"), []
    for line, words in lines:
        if len(words) != 2:
            fault = InputError if graph.nodes else Unlike
            raise fault(f"line {line}: expected a unit and its number of neighbours")
        with located(f"line {line}"):
            graph.add_node(words[0], {})
            count = whole_number(words[1], limits.GOODS)
            line, listed = next(lines, (line, [])) if count else (line, [])
            if len(listed) != count:
                raise InputError(f"{count} neighbours are announced, but the next line has {len(listed)}")
        arcs += [(line, words[0], other) for other in listed]
    if str(len(graph.nodes)) != size:
        raise InputError(f"line {start}: the header announces {size[:20]} units, but there are {len(graph.nodes)}")
    for line, unit, other in arcs:
        with located(f"line {line}"):
            graph.add_edge(unit, other)
    if counts_rows(numbers := sorted(map(str, graph.nodes), key=lambda unit: (len(unit), unit))):
        graph.numbered, graph.nodes = True, {number: {} for number in numbers}
    return graph


def read_lists(rows: Sequence[Row], known: Set[str], insisted: bool) -> NodeGraph:
    """Each line has a good and then her neighbours, in cells of their own or in one. A header may stand above.

    Unless the user has `insisted`, or a column is headed as that of the lists, every good must have its line.
    """
    graph = NodeGraph("lists of neighbours", partial=True)
    if columns := _list_columns(rows, known):
        rows, insisted = [Row(row.line, [*map(row.cell, columns)]) for row in rows[1:]], True
        graph.how += f" in the columns {columns[0] + 1} and {columns[1] + 1}"
    if not insisted and len(rows) < len(known):
        raise Unlike("some good has no line of its own")
    lists = [Row(line, [name for cell in cells for name in _names(cell, known)]) for line, cells in rows]
    lists = [row for row in lists if row.cells]
    if lists and known.isdisjoint(lists[0].cells) and not any(map(looks_numeric, lists[0].cells)):
        lists = lists[1:]
    if not insisted and (len(lists) != len(known) or {names[0] for _, names in lists} != known):
        raise Unlike("some good has no line of its own")
    if all(names[1:2] == [str(len(names) - 2)] for _, names in lists) and _agree(lists, 2):
        lists = [Row(line, [names[0], *names[2:]]) for line, names in lists]
        graph.notes.append("the second number of each line was read as the number of neighbours")
    if not insisted and not all(known >= set(names) for _, names in lists):
        raise Unlike("not every cell is a good")
    graph.nodes = {known_good(name, known, line): {} for line, names in lists for name in names}
    graph.edges = [(names[0], other) for _, names in lists for other in names[1:]]
    graph.yields = not (insisted or _agree(lists, 1))
    is_even = len({len(names) for _, names in lists}) == 1
    if graph.yields and is_even and all(looks_numeric(names[-1]) for _, names in lists):
        raise Unlike("lines of numbers that are all as long, and do not agree, are edges with weights or a matrix")
    return graph


def goods_of_lists(header: list[str], body: Sequence[Row], insisted: bool) -> set[str]:
    """Where no table names the goods."""
    headed = [index for index, cell in enumerate(header) if headings.key(cell) in headings.NEIGHBOURS]
    if insisted or headed:
        cells = (cell for row in body for cell in (map(row.cell, headed) if len(header) > 2 and headed else row.cells))
        return {name for cell in cells for name in _names(cell, set())}
    return {row.cells[0].removesuffix(":") for row in body}


def _list_columns(rows: Sequence[Row], known: Set[str]) -> tuple[int, int] | None:
    """In a table with several columns: those of the goods and of the lists, if one is headed so and has a list."""
    keys, body = [headings.key(cell) for cell in rows[0].cells] if rows else [], rows[1:]
    headed = [index for index, key in enumerate(keys) if key in headings.NEIGHBOURS]
    if len(keys) < 3 or len(headed) != 1 or any(len(row.cells) > len(keys) for row in body):
        return None
    if all(len(_names(row.cell(headed[0]), known)) < 2 for row in body):
        return None
    owners = [
        i for i in range(len(keys)) if i not in headed and len(known & {row.cell(i) for row in body}) == len(body)
    ]
    owners = [index for index in owners if keys[index] not in headings.EDGE_NUMBERS - {"id"}] or owners
    if len(owners) != 1:
        raise Ambiguous(f"line {rows[0].line}: beside the neighbours, just one column must name the goods")
    return owners[0], headed[0]


def _agree(lists: Sequence[Row], start: int) -> bool:
    """Whether each good lists, from the cell `start` on, just those that list her, and each once."""
    arcs = [(names[0], other) for _, names in lists for other in names[start:]]
    return len(set(arcs)) == len(arcs) > 0 and set(arcs) == {(v, u) for u, v in arcs if u != v}


def _names(cell: str, known: Set[str]) -> list[str]:
    """Where lists are of different lengths, R pads them with NA, and pandas turns their integers into floats."""
    if cell in known or cell.removesuffix(".0") in known:
        return [cell if cell in known else cell.removesuffix(".0")]
    if cell in ("NA", "NaN", "nan"):
        return []
    parts = [part.strip(" []{}'\"") for part in re.split("[,;|]", cell)]
    return parts if known >= set(parts) else _LIST.findall(cell)


def read_matrix(rows: Sequence[Row], known: Set[str], insisted: bool) -> NodeGraph:
    """A row and a column per good. Its size or a title may stand above, and then names or numbers for the columns."""
    size = len(known)
    titles = list(takewhile(lambda row: len(row.cells) == 1, rows[:-size]))
    rows = rows[len(titles) :]
    header = rows[0].cells if len(rows) > size else []
    if len(header) <= size + 1 and set(header[-size:]) == known:
        graph, names, body = _with_names(rows[0], rows[1:], known)
        insisted = insisted or size > 3 or len(header) > size or not all(map(looks_numeric, header))
    else:
        numbers, first, body = [re.sub("^[VX]", "", cell) for cell in header if cell], 0, rows
        if header == [str(size)] * 2:
            body = rows[1:]
        elif len(numbers) == size > 2 and counts_rows(numbers):
            first, body = int(numbers[0]), rows[1:]
            if all(len(row.cells) == size + 1 for row in body) and counts_rows([row.cells[0] for row in body]):
                body = [Row(line, cells[1:]) for line, cells in body]
        if len(body) != size or any(len(row.cells) != size for row in body):
            raise Unlike(f"a matrix for {size} goods needs {size} rows of {size} numbers")
        if not all(looks_numeric(_TRUTH.get(cell.lower(), cell)) for cell in body[0].cells):
            raise Unlike(f"line {body[0].line}: a matrix has only numbers")
        graph = numbered_graph("an adjacency matrix", size, first)
        names = list(graph.nodes)
        insisted = insisted or (size > 2 and all(set(row.cells) <= {"0", "1"} for row in body))
    _add_entries(graph, body, names)
    if not insisted and (graph.one_way_arc() or any(u == v for u, v in graph.edges)):
        raise Unlike("a matrix must be symmetric, with zeros on its diagonal")
    graph.notes += [f"line {line} was taken for a title" for line, cells in titles if cells != [str(size)]]
    return graph


def _with_names(header: Row, body: Sequence[Row], known: Set[str]) -> tuple[NodeGraph, Sequence[Good], Sequence[Row]]:
    """The goods of the columns, those of the rows, and the entries. Rows with no names are in the columns' order."""
    size = len(known)
    graph = NodeGraph("an adjacency matrix with names", {name: {} for name in header.cells[-size:]})
    if len(header.cells) == len(body) == size and all(len(row.cells) == size for row in body):
        return graph, header.cells, body
    fault = Unlike if header.cells[0] else InputError
    for line, cells in body:
        if cells[0] not in known:
            raise fault(f"line {line}: a row of the matrix starts with {quote(cells[0])}, which is no good")
    if not len(body) == len({row.cells[0] for row in body}) == size:
        raise fault("the rows of a matrix must name each good once")
    return graph, [row.cells[0] for row in body], [Row(line, cells[1:]) for line, cells in body]


def _add_entries(graph: NodeGraph, rows: Sequence[Row], names: Sequence[Good]) -> None:
    graph.directed, weighted = f"line {rows[0].line}", False
    for name, (line, cells) in zip(names, rows):
        if len(cells) > len(names):
            raise InputError(f"line {line}: {len(cells)} entries for {len(names)} goods")
        for other, cell in zip(graph.nodes, cells):
            entry = _TRUTH.get(cell.lower(), cell)
            if not looks_numeric(entry):
                raise InputError(f"line {line}: the entry {quote(cell)} is not a number")
            if re.split("[eE/]", entry)[0].strip("+-0.,"):
                graph.edges.append((name, other))
                weighted = weighted or not re.fullmatch(r"1([.,]0*)?([eE]\+?0+)?", entry)
    if weighted:
        graph.notes.append("every entry other than 0 was read as an edge")
