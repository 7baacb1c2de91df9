"""Formats whose vertices are just numbers: DIMACS and PACE, METIS, Matrix Market and graph6."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from mmsasp.core import exact, limits
from mmsasp.core.errors import InputError, located, quote
from mmsasp.core.numbering import Good
from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.readings import Ambiguous, Unlike


def read_dimacs(text: str, first: int | None, goods: Sequence[Good]) -> NodeGraph:
    """`first` is the lowest vertex, if the user has said so. The `goods` may cast doubt on it."""
    lines = worded_lines(text, ("c", "#", "%"))
    line, header = next(lines, (1, []))
    with located(f"line {line}"):
        if header[:1] != ["p"] or len(header) not in (3, 4):
            raise InputError("expected the header 'p edge VERTICES EDGES' or 'p tw VERTICES EDGES'")
        size, count = whole_number(header[-2], limits.GOODS), whole_number(header[-1], 2 * limits.EDGES)
    vertex = partial(whole_number, most=size - (first == 0), least=first or 0)
    edges, weights, directed = [], {}, ""
    for line, words in lines:
        with located(f"line {line}"):
            kind = words.pop(0) if words[0] in ("e", "a", "n") else ""
            if len(words) != 2 and not (len(words) == 3 and kind in ("e", "a")):
                raise InputError("expected an edge, as two vertex numbers")
            if kind == "n":
                weights[vertex(words[0])] = words[1]
            else:
                edges.append((vertex(words[0]), vertex(words[1])))
                directed = directed or (f"line {line}" if kind == "a" else "")
    if count not in (0, len(edges)) and count != len(set(map(frozenset, edges))):  # some writers leave a 0
        raise InputError(f"the header announces {count} edges, but there are {len(edges)}")
    if first is None:
        first = _lowest_vertex({end for edge in edges for end in edge} | weights.keys(), size, goods)
    graph = numbered_graph(f"DIMACS or PACE, numbered from {first}", size, first)
    graph.edges, graph.directed = list(edges), directed
    for number, weight in weights.items():
        graph.nodes[number]["weight"] = weight
    return graph


def _lowest_vertex(used: set[int], size: int, goods: Sequence[Good]) -> int:
    if 0 in used and size in used:
        raise InputError(f"the vertices include both 0 and {size}, which is one more than the header announces")
    if used and not used & {0, size} and set(map(str, goods)) == set(map(str, range(size))):
        raise Ambiguous(
            "two readings fit and differ, so say which: vertices from 1, as the format has it (--graph-format dimacs),"
            " or from 0, as the goods are named (--graph-format dimacs0)"
        )
    return 0 if 0 in used else 1


def read_metis(text: str, goods: int | None) -> NodeGraph:
    """Line k has the neighbours of vertex k. Weights of vertices become the attributes `weight`, `weight2`, ..."""
    numbered_lines = enumerate(text.split("\n"), 1)
    lines = ((line, content.split()) for line, content in numbered_lines if not content.lstrip().startswith("%"))
    start, header = next(((line, words) for line, words in lines if words), (1, []))
    if not (2 <= len(header) <= 4 and all(map(str.isdecimal, header)) and set(header[2:3] and header[2]) <= set("01")):
        raise Unlike(f"line {start}: expected the header 'VERTICES EDGES [FORMAT [WEIGHTS]]'")
    if goods is not None and header[0] != str(goods):
        raise Unlike(f"line {start}: the graph has {header[0][:20]} vertices, but there are {goods} goods")
    with located(f"line {start}"):
        size, count = whole_number(header[0], limits.GOODS), whole_number(header[1], limits.EDGES)
        has_size, has_weights, has_lengths = (flag == "1" for flag in [*header, "0"][2].zfill(3)[-3:])
        weights = whole_number([*header, "1", "1"][3], limits.AGENTS) if has_weights else 0
    rows = list(lines)
    if len(rows) < size or any(words for _, words in rows[size:]):
        raise Unlike(f"line {start}: the header announces {size} vertices, but not so many lines follow")
    graph = numbered_graph("METIS", size, 1)
    for vertex, (line, words) in enumerate(rows[:size], 1):
        with located(f"line {line}"):
            own, links = words[has_size : has_size + weights], words[has_size + weights :]
            if len(own) < weights or (has_lengths and len(links) % 2):
                raise InputError("a weight that the header announces is missing")
            graph.nodes[vertex] |= {f"weight{k if k > 1 else ''}": word for k, word in enumerate(own, 1)}
            graph.edges += [(vertex, whole_number(word, size, 1)) for word in links[:: 1 + has_lengths]]
    if goods is not None and any(u == v for u, v in graph.edges):
        raise Unlike("in METIS, no vertex lists itself")
    if arc := graph.one_way_arc():
        raise InputError(f"vertex {arc[0]} lists {arc[1]}, which does not list it back")
    if len(graph.edges) != 2 * count:
        raise InputError(f"line {start}: the header announces {count} edges, but there are {len(graph.edges) // 2}")
    return graph


def read_matrix_market(text: str) -> NodeGraph:
    """Each entry that is not 0 is an edge."""
    banner = text.lstrip().partition("\n")[0].lower().split()
    lines = worded_lines(text, ("%",))
    line, header = next(lines, (1, []))
    with located(f"line {line}"):
        if "coordinate" not in banner or len(header) != 3 or header[0] != header[1]:
            raise InputError("expected a square matrix in the coordinate form")
        size, count = whole_number(header[0], limits.GOODS), whole_number(header[2], 2 * limits.EDGES)
    graph, entries = numbered_graph("Matrix Market", size, 1), 0
    for line, words in lines:
        with located(f"line {line}"):
            if len(words) != 3 - ("pattern" in banner):
                raise InputError("expected a row, a column and, unless the matrix is a pattern, a number")
            entries += 1
            if all(map(exact.parse, words[2:])):
                graph.edges.append((whole_number(words[0], size, 1), whole_number(words[1], size, 1)))
    if entries != count:
        raise InputError(f"the header announces {count} entries, but there are {entries}")
    return graph


def read_graph6(text: str) -> NodeGraph:
    """One graph in graph6 or sparse6."""
    import networkx as nx

    words = text.split()
    if len(words) != 1:
        raise InputError(f"the file holds {len(words)} graphs; keep one line")
    code = words[0].removeprefix(">>graph6<<").removeprefix(">>sparse6<<")
    if stray := re.search("[^?-~]", code.removeprefix(":")):  # networkx would decode it as some edges or other
        raise InputError(f"not valid graph6: {quote(words[0])} has the character {quote(stray[0])}")
    limits.at_most(_graph6_size(code.removeprefix(":")), limits.GOODS, "vertices")
    decode: Callable[[bytes], nx.Graph] = nx.from_sparse6_bytes if code.startswith(":") else nx.from_graph6_bytes
    try:
        decoded = decode(code.encode())
    except (nx.NetworkXError, ValueError, IndexError) as error:
        raise InputError(f"not valid graph6: {error}") from None
    graph = numbered_graph("graph6", len(decoded), 0)
    graph.edges = list(decoded.edges())
    return graph


def _graph6_size(code: str) -> int:
    digits = code[2:8] if code.startswith("~~") else code[1:4] if code.startswith("~") else code[:1]
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def numbered_graph(how: str, size: int, first: int) -> NodeGraph:
    return NodeGraph(how, {vertex: {} for vertex in range(first, first + size)}, numbered=True)


def numbered_goods(goods: Sequence[Good]) -> Sequence[Good]:
    """The goods that 1, 2, ... stand for: those with these numbers for names, or else the goods in their order."""
    named = {str(good): good for good in goods}
    numbers = list(map(str, range(1, len(goods) + 1)))
    return [named[number] for number in numbers] if named.keys() == set(numbers) else goods


def worded_lines(text: str, comment_marks: tuple[str, ...]) -> Iterator[tuple[int, list[str]]]:
    """The numbered lines, in words, that are neither empty nor comments."""
    for line, content in enumerate(text.split("\n"), 1):
        if (words := content.split()) and not words[0].startswith(comment_marks):
            yield line, words


def whole_number(word: str, most: int, least: int = 0) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19 and least <= int(word) <= most):
        raise InputError(f"expected a whole number from {least} to {most:,}, not {quote(word)}")
    return int(word)
