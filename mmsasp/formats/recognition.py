"""Which format a text declares itself to be. A format that we know and do not read is refused with advice."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mmsasp.core.errors import InputError, quote
from mmsasp.formats.delimited import counts_rows

SHAPES = "it has shapes, and no edges; GerryChain's Graph.from_file(FILE).to_json(OUT) or libpysal makes a graph of it"
_BY_IGRAPH = "convert it with igraph: Graph.Read(FILE).write_graphml(OUT)"
_PREFLIB = "a PrefLib file, which has rankings and not values; give each agent a number for each good"
_TGF = "TGF, which is not read; keep only the edges, with the goods' names"
_PREAMBLE = r"(?:\s++|(?:#|//|Creator\b|Version\b)[^\n]*+|/\*.*?\*/)*+"
_XML_ROOT = r"<(?![?!])(?:\w+:)?(\w+)"

_NOT_READ = {
    _PREAMBLE
    + r"(?i:(?:strict\s+)?(?:di)?graph)\b[^\[\n,;{]*+\s*+\{(?![}'])": "DOT; Graphviz's gv2gml converts it to GML",
    r"(?:\s++|%[^\n]*+)*+\*(?i:vertices|network)\b": f"a Pajek file; {_BY_IGRAPH}",
    _PREAMBLE + r"LEDA\.GRAPH": "a LEDA file; convert it with networkx: write_graphml(read_leda(FILE), OUT)",
    r"(?:\s++|c[^\n]*+)*+p\s+w?cnf\s": "a CNF formula; `mmsasp reduce` makes a scenario of it",
    r"\s*+```": "a block of Markdown; remove its lines of backticks",
    r"(?:\s*+#[^\n]*+)*?\s*+# *DATA TYPE: *(?:[st]o[ci]|cat)\b": _PREFLIB,
    r"\s*+(?i:33D32945|section +(?:comments?|graph)\s*\n)": "SteinLib's STP; keep only its lines E, without the E",
    r"(?:\s++|%[^\n]*+)*+@(?i:relation)\s": "Weka's ARFF; save the table as CSV",
    r"\s*+META\s*+key;value": "a Pabulib file, which has votes and not values",
}
_SEEMS_TO_BE = {
    r"\A\s*+0 +[0-9]+ .*[^\W\d].*\n\S+\s+\S+ +\S+ *$": "GWT, whose units must be the goods' names",
    r"\A\s*+[0-9]++\n(?:[0-9]++,[^\d\n].*+\n)++[0-9]+,[0-9]+,[0-9]+$": _PREFLIB,
    r"\A(?:[^#\n].*+\n)++# *\n\S+ +\S": _TGF,
    r"^(?:NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION": "TSPLIB, which is not read; keep only the edges",
    r"\A\s*+(?i:dl)[\s,]+(?i:n[rcm]?) *=|\A\*(?i:node data)": "DL or VNA, which is not read; keep only the edges",
    r"\Anodedef>|\A\(tlp ": "GDF or Tulip's TLP, which is not read; Gephi converts it to GraphML",
    r"\A\s*+(?:graph|flowchart) +(?:T[DB]|LR|RL|BT)\b": "a Mermaid diagram, which is not read; keep only the edges",
    r"^goods +[0-9]+\s+bids +[0-9]+": "a CATS auction, which has bids on bundles and not values of goods",
    r"^ *\|? *:?---+:? *\||\\begin\{tabular|<(?i:table)\b": "a table in Markdown, LaTeX or HTML; save it as CSV",
    r"^\w+ *= *(?:\[|array2d|[0-9]+;)": "MiniZinc data, TOML or code, which is not read; save the data as CSV or JSON",
    r"\A\s*+[\[{]\(?(?:\(|\w+: )": "a Python literal, which is not read; write one edge or one agent to a line",
    r"^# DATA TYPE:": "a PrefLib file, which has no values",
    r"\A\s*+<\w": "XML, but neither GraphML nor GEXF",
    r"\A---$|^\w+: *\n +(?:- |\w+:)": "YAML, which is not read; save it as JSON",
    r"^[a-z]\w*\(.{0,200}\)\.": "ASP facts, but none is good/1, node/1 or edge/2; rename them",
}
"""These explain why a file could not be read. A file that only looks like one of them is read as any other."""
_DECLARED = {
    "json": r"""\s*+(?:\{\s*+(?:["'}/]|\w+\s*:|$)|\[\s*+[\[{\]"0-9]|/[/*])""",
    "xml": r"\s*+<(?:\?xml|!|(?:\w+:)?(?:graphml|gexf|kml)\b)",
    "gml": _PREAMBLE + r"graph\s*+\[",
    "matrix-market": r"\s*+%%MatrixMarket",
}
_DIMACS = r"(?m)^[ \t]*+p[ \t]++[a-z]++[ \t]++[0-9]++[ \t]++[0-9]++[ \t]*+$"
_SHORT_DIMACS = r"(?:\s++|c\b[^\n]*+)*+p[ \t]++[0-9]++[ \t]++[0-9]++[ \t]*+\n"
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
    return "dimacs" if re.search(_DIMACS, text) or re.match(_SHORT_DIMACS, text) else None


@contextmanager
def naming_other_formats(text: str) -> Iterator[None]:
    """Around the reading of plain rows. If that fails, and the text has the marks of a known format, say so."""
    try:
        yield
    except InputError as error:
        for pattern, what in _SEEMS_TO_BE.items():
            if what not in str(error) and re.search(pattern, text[:100_000], re.MULTILINE):
                raise InputError(f"{error} (this seems to be {what})") from None
        raise


def refuse_rankings(text: str) -> None:
    """Lines such as `3: 1,2,4` are lists of neighbours in a graph, but PrefLib's rankings in place of values."""
    if re.fullmatch(r"(?:\s++|#[^\n]*+|[0-9]++: *+[0-9{][0-9,{} ]*+\n?)++", text):
        raise InputError(f"this is {_PREFLIB}; if it has lists of neighbours, it goes after --graph")


def refuse_tgf(text: str) -> None:
    """TGF numbers its nodes and gives them labels, and has its edges under a lone #. A label would pass for an end."""
    if lines := re.match(r"((?:[0-9]++[ \t]++\S.*+\n)++)# *+\n[0-9]++[ \t]++[0-9]", text):
        nodes = [line.split() for line in lines[1].split("\n")[:-1]]
        ids = [node[0] for node in nodes]
        ends = {end for line in text[lines.end(1) :].split("\n")[1:] for end in line.split()[:2]}
        if counts_rows(ids) and ends <= set(ids) and any(node[1:] != node[:1] for node in nodes):
            raise InputError(f"this is {_TGF}; if every line is an edge, use --graph-format edges")


def json_format(data: Any, is_graph: bool) -> str:
    """A name that --format takes."""
    top = data if isinstance(data, dict) else {}
    if top.get("type") in ("FeatureCollection", "Feature", "GeometryCollection", "Topology"):
        raise InputError(f"this is {'Topo' if data['type'] == 'Topology' else 'Geo'}JSON, which is not read: {SHAPES}")
    if isinstance(top.get("elements"), dict) and "nodes" in data["elements"]:
        raise InputError("this is Cytoscape's JSON, which is not read; export GraphML in its place")
    if "nodes" in top and "agents" not in top and (_depth(top["nodes"]) > 1 or not top.get("edges")):
        return "node-link"
    if "mms" in top and "goods" not in top:
        raise InputError("this is a result, not a scenario")
    if len({"goods", "edges", "agents"} & top.keys()) > 1 and "valuations" not in top:
        return "scenario"
    if layout := _pandas_layout(data):
        raise InputError(f'this is a table in JSON, as from pandas with orient="{layout}"; save it with to_csv')
    if nested := [key for key, item in top.items() if _depth(item) > 1 and key not in ("agents", "edges", "links")]:
        raise InputError(f"the data is wrapped in another object; keep only what stands under {quote(nested[0])}")
    if is_graph and "goods" not in top:
        raise InputError(
            "a JSON list of edges or of neighbours is not read; write one edge to a line, or networkx's node-link JSON"
        )
    is_ours = {"goods", "edges", "agents", "format"} & top.keys() or not all(map(_depth, top.values()))
    return "scenario" if is_ours else "valuations"


def _pandas_layout(data: Any) -> str | None:
    if not isinstance(data, dict):
        return "records" if isinstance(data, list) and data and isinstance(data[0], dict) else None
    if _depth(data.get("data")) > 1 and {"columns", "schema"} & data.keys():
        return "split" if "columns" in data else "table"
    words = [cell for column in data.values() if isinstance(column, dict) for cell in [column.get("0")] if cell]
    return "columns" if any(type(word) is str and word[0].isalpha() for word in words) else None


def _depth(item: Any) -> int:
    """How deep lists and objects are nested, by their first entries."""
    if not isinstance(item, dict | list):
        return 0
    return 1 + _depth(next(iter(item.values() if isinstance(item, dict) else item), None))


def _xml_format(text: str) -> str:
    root = re.search(_XML_ROOT, re.sub(r"<!--.*?(?:-->|\Z)", "", text[:100_000], flags=re.DOTALL))
    if root and root[1] in ("kml", "FeatureCollection"):
        raise InputError(f"this map in XML is not read: {SHAPES}")
    return "gexf" if root and root[1] == "gexf" else "graphml"


def _has_graph6_length(word: str) -> bool:
    """The first character gives the number of vertices, and six pairs of them go in each of the others."""
    size = ord(word[0]) - 63
    return word[0] in ">:~" or len(word) == 1 + (size * (size - 1) // 2 + 5) // 6
