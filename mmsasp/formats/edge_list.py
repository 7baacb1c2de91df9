"""Edges alone, for `--graph`: a list of pairs of names, or a PACE .gr file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from mmsasp import limits
from mmsasp.errors import InputError, located, note, quote, suggest
from mmsasp.formats import delimited
from mmsasp.formats.spelling import looks_numeric
from mmsasp.scenario import Good, spellings

Edges = list[tuple[Good, Good]]

PACE_HEADER = re.compile(r"^[ \t]*+p[ \t]++[a-z]++[ \t]++[0-9]++[ \t]++[0-9]++[ \t]*+$", re.MULTILINE)
_HEADING = re.compile(
    r"(?:source|target|from|to|src|dst|u|v|a|b|tail|head|start|end|node|vertex|good|item|id)[ _]?[12ab]?", re.IGNORECASE
)


def read(text: str, name: str, goods: Sequence[Good]) -> Edges:
    """The edges between `goods`. A third column, of weights, is ignored."""
    known = by_text(goods)
    text = "\n".join(_uncommented(line, known) for line in text.split("\n"))
    rows, delimiter = delimited.rows(text, "\t;|, ")
    edges: Edges = []
    widths: set[int] = set()
    for line, cells in rows:
        if (
            delimiter in " \t"
            and not known.keys() >= set(cells[:2])
            and known.keys() >= set((words := " ".join(cells).split())[:2])
        ):
            cells = words  # tabs and spaces mixed
        if not widths and not known.keys() >= set(cells[:2]):
            if all(map(_HEADING.fullmatch, cells[:2])) and known.keys().isdisjoint(cells[:2]):
                continue
            if len(cells) != 2 and known.keys().isdisjoint(cells):
                note(f"{name}: line {line} names no good, and was taken for a title")
                continue
        with located(f"line {line}"):
            for cell in cells[:2]:
                if cell not in known:
                    raise InputError(f"unknown good {quote(cell)}{suggest(cell, goods)}")
            extra = [] if cells[2:] and cells[2].startswith("{") else cells[2:]  # networkx writes edge data so
            if len(cells) > 1:
                widths.add(len(extra))
                edges.append((known[cells[0]], known[cells[1]]))
            if any(cell in known for cell in extra) and (len(widths) > 1 or not looks_numeric(extra[0]) or extra[1:]):
                raise InputError("an edge has two goods, and this line has more")
    if not edges:
        raise InputError("there is no edge in this file")
    if max(widths):
        note(f"{name}: only the first two columns were read, as the ends of each edge")
    return edges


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
