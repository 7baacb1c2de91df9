"""Which format a text declares itself to be. A format that we know and do not read is refused with advice."""

from __future__ import annotations

import re

from mmsasp.model.errors import InputError

SHAPES = "it has shapes, and no edges; GerryChain's Graph.from_file(FILE).to_json(OUT) or libpysal makes a graph of it"
_BY_IGRAPH = "convert it with igraph: Graph.Read(FILE).write_graphml(OUT)"
_PREAMBLE = r"(?:\s++|(?:#|//|Creator\b|Version\b)[^\n]*+|/\*.*?\*/)*+"
_XML_ROOT = r"<(?![?!])(?:\w+:)?(\w+)"

_NOT_READ = {
    _PREAMBLE
    + r"(?i:(?:strict\s+)?(?:di)?graph)\b[^\[\n,;{]*+\s*+\{(?![}'])": "DOT; Graphviz's gv2gml converts it to GML",
    r"(?:\s++|%[^\n]*+)*+\*(?i:vertices|network)\b": f"a Pajek file; {_BY_IGRAPH}",
    _PREAMBLE + r"LEDA\.GRAPH": "a LEDA file; convert it with networkx: write_graphml(read_leda(FILE), OUT)",
    r"(?:\s++|c[^\n]*+)*+p\s+w?cnf\s": "a CNF formula; `mmsasp reduce` makes a scenario of it",
    r"\s*+```": "a block of Markdown; remove its lines of backticks",
}
_DECLARED = {
    "json": r"""\s*+(?:\{\s*+(?:["'}/]|\w+\s*:|$)|\[\s*+[\[{\]"0-9]|/[/*])""",
    "xml": r"\s*+<(?:\?xml|!|(?:\w+:)?(?:graphml|gexf|kml)\b)",
    "gml": _PREAMBLE + r"graph\s*+\[",
    "matrix-market": r"\s*+%%MatrixMarket",
}
_DIMACS = r"(?m)^[ \t]*+p[ \t]++[a-z]++[ \t]++[0-9]++[ \t]++[0-9]++[ \t]*+$"
_GRAPH6 = r"\s*+(?:(?:>>(?:graph|sparse)6<<)?:?[?-~]++[ \t]*+(?:\n\s*+|\Z))++\Z"
_FACTS = r"""(?mx)
        (?: ^ | \. | \*% ) [ \t]*+
        (?: (?: good | agent | value | edge | node | vertex ) [ \t]*+ \(
            [^\n]{0,200}? (?: \) \s*+ (?: \. | :- ) | ; [ \t]*+ $ )  # the statement's end, or a pool that goes on
          | \# (?: script | include | const ) \b )"""


def declared_format(text: str) -> str | None:
    """A name that --format or --graph-format takes, or None for plain rows of cells."""
    if not text.strip():
        raise InputError("the file is empty")
    if re.match(r'\s*+\{\s*+"', text):  # the usual case, which thus compiles none of the other patterns
        return "json"
    if text.startswith((">>graph6<<", ">>sparse6<<")):
        return "graph6"
    if re.match(_GRAPH6, text) and _has_graph6_length(text.split(maxsplit=1)[0]):
        return "graph6"
    for pattern, what in _NOT_READ.items():
        if re.match(pattern, text, re.DOTALL):
            raise InputError(f"this format is not read: it is {what}")
    for name, pattern in _DECLARED.items():
        if re.match(pattern, text, re.DOTALL):
            return _xml_format(text) if name == "xml" else name
    if re.search(_FACTS, text):
        return "asp"
    return "dimacs" if re.search(_DIMACS, text) else None


def _xml_format(text: str) -> str:
    root = re.search(_XML_ROOT, re.sub(r"<!--.*?(?:-->|\Z)", "", text[:100_000], flags=re.DOTALL))
    if root and root[1] in ("kml", "FeatureCollection"):
        raise InputError(f"this map in XML is not read: {SHAPES}")
    return "gexf" if root and root[1] == "gexf" else "graphml"


def _has_graph6_length(word: str) -> bool:
    """The first character gives the number of vertices, and six pairs of them go in each of the others."""
    size = ord(word[0]) - 63
    return word[0] in ">:~" or len(word) == 1 + (size * (size - 1) // 2 + 5) // 6
