"""Edges alone, for `--graph`: a list of pairs of names, or a PACE .gr file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from mmsasp.formats import delimited
from mmsasp.formats.delimited import Row
from mmsasp.formats.spelling import looks_numeric
from mmsasp.model import limits
from mmsasp.model.errors import InputError, located, note, quote, suggest
from mmsasp.model.numbering import Good, spellings

Edges = list[tuple[Good, Good]]

PACE_HEADER = re.compile(r"^[ \t]*+p[ \t]++[a-z]++[ \t]++[0-9]++[ \t]++[0-9]++[ \t]*+$", re.MULTILINE)
_HEADING = re.compile(
    r"(?:source|target|from|to|src|dst|u|v|a|b|tail|head|start|end|node|vertex|good|item|id)[ _]?[12ab]?", re.IGNORECASE
)


def read(text: str, name: str, goods: Sequence[Good]) -> Edges:
    """The edges between `goods`. Other columns, such as weights, are ignored with a note."""
    known = by_text(goods)
    text = "\n".join(_uncommented(line, known) for line in text.split("\n"))
    rows, delimiter = delimited.rows(text, "\t;|, ", limits.EDGES, limits.GOODS)
    if delimiter in " \t":
        rows = [_respaced(row, known) for row in rows]
    rows = _below_header(rows, known, name)
    edges: Edges = []
    extras = {}
    for line, cells in rows:
        for cell in cells[:2]:
            if cell not in known:
                raise InputError(f"line {line}: unknown good {quote(cell)}{suggest(cell, goods)}")
        if len(cells) == 1:
            note(f"{name}: line {line} names only one good, so it is no edge")
            continue
        edges.append((known[cells[0]], known[cells[1]]))
        extras[line] = [] if cells[2:] and cells[2].startswith("{") else cells[2:]  # networkx writes edge data so
    if not edges:
        raise InputError("there is no edge in this file")
    ragged = len(set(map(len, extras.values()))) > 1 or len(extras) < len(rows)
    for line, extra in extras.items():
        if any(cell in known for cell in extra) and (ragged or extra[1:] or not looks_numeric(extra[0])):
            raise InputError(f"line {line}: an edge has two goods, and this line has more; list one edge to a line")
    if len(rows) == len(goods) > 2 and all(
        len(row.cells) == len(goods) and set(row.cells) <= {"0", "1"} for row in rows
    ):
        raise InputError("this looks like an adjacency matrix; list one edge to a line")
    if any(extras.values()):
        note(f"{name}: only the first two columns were read, as the ends of each edge")
    return edges


def _respaced(row: Row, known: dict[str, Good]) -> Row:
    """A line that mixes tabs and spaces, split at both."""
    words = " ".join(row.cells).split()
    mixed = not known.keys() >= set(row.cells[:2]) and known.keys() >= set(words[:2])
    return Row(row.line, words) if mixed else row


def _below_header(rows: list[Row], known: dict[str, Good], name: str) -> list[Row]:
    """The rows without those at the top that name no good, and in just the two columns that a header marks."""
    for index, (line, cells) in enumerate(rows):
        if not known.keys().isdisjoint(cells):
            return rows[index:]
        ends = [place for place, cell in enumerate(cells) if _HEADING.fullmatch(cell)][-2:]
        if len(ends) == 2:
            return [Row(line, [(cells + [""] * ends[1])[end] for end in ends]) for line, cells in rows[index + 1 :]]
        if index + 1 == len(rows) or index > 3:
            break
        note(f"{name}: line {line} names no good, and was taken for a title or a header")
    return rows


def by_text(goods: Sequence[Good]) -> dict[str, Good]:
    """The goods under the names that a text file can give them."""
    accented = [good for good in goods if isinstance(good, str) and not good.isascii()]
    return {name: good for good in accented for name in spellings(good)} | {str(good): good for good in goods}


def read_pace(text: str, goods: Sequence[Good]) -> Edges:
    """Vertex k is the good named k if there are such goods, and otherwise the k-th."""
    lines = pace_lines(text)
    line, header = next(lines)
    with located(f"line {line}"):
        if header[0] != "p" or len(header) != 4:
            raise InputError("expected the header 'p tw VERTICES EDGES'")
        size, count = (whole_number(word, limits.EDGES) for word in header[2:])
        if size != len(goods):
            raise InputError(f"the graph has {size} vertices, but there are {len(goods)} goods")
    vertices, edges = numbered_goods(goods), []
    for line, words in lines:
        with located(f"line {line}"):
            words = words[words[0] == "e" :]
            if len(words) != 2:
                raise InputError("expected an edge, as two vertex numbers")
            u, v = (vertices[whole_number(word, size, 1) - 1] for word in words)
            edges.append((u, v))
    if len(edges) != count:
        raise InputError(f"the header announces {count} edges, but there are {len(edges)}")
    return edges


def numbered_goods(goods: Sequence[Good]) -> Sequence[Good]:
    """The goods that a PACE file's vertices 1, 2, ... stand for."""
    named = {str(good): good for good in goods}
    numbers = list(map(str, range(1, len(goods) + 1)))
    return [named[number] for number in numbers] if named.keys() == set(numbers) else goods


def pace_lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The numbered lines, in words, that are neither empty nor comments."""
    for line, content in enumerate(text.split("\n"), 1):
        if (words := content.split()) and not words[0].startswith(("c", "#")):
            yield line, words


def whole_number(word: str, most: int, least: int = 0) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19 and least <= int(word) <= most):
        raise InputError(f"expected a whole number from {least} to {most:,}, not {quote(word)}")
    return int(word)


def _uncommented(line: str, known: dict[str, Good]) -> str:
    """A comment starts with # or %, unless a good's name does."""
    content = line.strip()
    if content.startswith(("#", "%")) and re.split(r"[\t;|, ]", content, maxsplit=1)[0] not in known:
        return ""
    return content.partition(" # ")[0] if '"' not in content else content
