"""Files as people save them give the clean file's scenario, and faulty ones an error with the place and cause."""

import json
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import mmsasp
from mmsasp import InputError, Scenario
from mmsasp.core.errors import InputNote

pytestmark = pytest.mark.filterwarnings("ignore::mmsasp.core.errors.InputNote")

GOODS, ROWS = ["café", "b", "c"], {"Zoë": [Fraction(1, 2), 1200, 3], "Bob": [1, 0, Fraction(5, 4)]}
PATH, COMPLETE = Scenario(nx.path_graph(GOODS), ROWS), Scenario(nx.complete_graph(GOODS), ROWS)
JSON = """{"goods": ["café", "b", "c"],
"edges": [["café", "b"], ["b", "c"]],
"agents": {"Zoë": [0.5, 1200, 3], "Bob": {"café": 1, "c": "5/4"}}}"""
CSV = "agent,café,b,c\nZoë,0.5,1200,3\nBob,1,0,1.25\n"
GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="z" for="node" attr.name="Zoë" attr.type="double"/>
<key id="b" for="node" attr.name="Bob"><default>0</default></key>
<graph edgedefault="undirected">
<node id="café"><data key="z">0.5</data><data key="b">1</data></node>
<node id="b"><data key="z"> 1.2e3 </data></node>
<node id="c"><data key="z">3</data><data key="b">1.25</data></node>
<edge source="café" target="b"/><edge source="b" target="c"/>
</graph></graphml>"""
VALUES = {"value": ["Zoë", "Bob"]}


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(write, codec, ending):
    def saved(text, name="input"):
        return write(text.replace("\n", ending).encode(codec), name)

    assert mmsasp.load(saved(JSON)) == PATH
    assert mmsasp.load(saved(GRAPHML), **VALUES) == PATH
    assert mmsasp.load(saved(CSV), graph=saved("café b\nb c\n", "edges")) == PATH


def test_a_code_page_is_never_guessed_silently(write):
    with pytest.warns(InputNote, match="Windows-1252"):
        mmsasp.load(write(CSV.encode("cp1252")))
    assert mmsasp.load(write("agent,дом\nЯ,1\n".encode("cp1251")), text_encoding="cp1251").goods == ("дом",)


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        CSV.replace(",", "\t"),
        CSV.replace(",", ";").replace(".", ","),
        "sep=;\n" + CSV.replace(",", ";"),
        "Office values\n\n" + CSV,
        "Offices, March 2026\n" + CSV,
        "Office values,,,\n,,,\n" + CSV.replace("\n", ",,\n\n"),
        CSV.replace(",", " , ").replace("1200", "1.2E+03"),
        CSV.replace("agent", "").replace("0.5", '"0.5"').replace("1200", '"1,200.0"'),
        CSV.replace("agent,", ""),
        "# made by x, y, z, w\n" + CSV,
        ",name,café,b,c\n0,Zoë,0.5,1200,3\n1,Bob,1,0,1.25\n",
        "café,,b,agent,c,Remarks\n0.5,,1200,Zoë,3,checked\n1,,0,Bob,1.25\n",
        CSV.replace("1200", "1\N{NO-BREAK SPACE}200").replace("1.25", "5/4"),
        "".join(f",{line}\n" for line in CSV.splitlines()),
    ],
)
def test_tables_as_people_save_them(write, text):
    assert mmsasp.load(write(text)) == COMPLETE


@pytest.mark.parametrize(
    ("text", "message"), [(CSV.replace("agent", "good"), "--transpose"), (CSV + "Mean,1,600,2\n", "'Mean' was read as")]
)
def test_a_doubtful_table_gets_a_note(write, text, message):
    with pytest.warns(InputNote, match=message):
        mmsasp.load(write(text))


def test_a_saved_result_gets_its_tuples_back(tmp_path):
    scenario = Scenario(nx.grid_2d_graph(2, 2), [[1, 1, 1, 1]])
    mmsasp.save(result := mmsasp.solve(scenario), tmp_path / "r.json")
    assert mmsasp.load_result(tmp_path / "r.json", scenario) == result


def test_table_options(write):
    assert mmsasp.load(write("good,Zoë,Bob\ncafé,.5,1\nb,1200,0\nc,3,1.25"), transpose=True) == COMPLETE
    for decimal, value in (("point", 1234), ("comma", Fraction(1234, 1000))):
        assert mmsasp.load(write("agent;a\nAnn;1,234\n"), decimal=decimal).value("Ann", "a") == value
    assert mmsasp.load(write(",007,7\nAnn,1,2\n"), agents=3).goods == ("007", "7")
    assert mmsasp.load(write(CSV), agents=[2, 1]).agents == ("Zoë#1", "Zoë#2", "Bob")


@pytest.mark.parametrize(
    "text",
    [
        "# a path\ncafé b {}\nb\tc {}\n",
        "source,target,weight\ncafé,b,1.5\nc,b,2\nc,c,1\n",
        "cafe\u0301 b\nb c\n",
        ",source,target\n0,café,b\n1,b,c\n",
        "room,neighbour\ncafé,b\nb,c\n",
        "café;b\n\nb;c\nb;café\n",
        "c a comment\np tw 3 2\n1 2\n2 3\n",
        GRAPHML,
        json.dumps(nx.node_link_data(nx.path_graph(GOODS))),
    ],
)
def test_graph_files(write, text):
    assert mmsasp.load(write(CSV), graph=write(text, "edges")) == PATH


@pytest.mark.parametrize("form", ["links", "edges", "adjacency"])
def test_networkx_json(write, form):
    graph = nx.path_graph(3)
    for node, data in graph.nodes(data=True):
        data.update({name: float(row[node]) for name, row in ROWS.items()}, name=GOODS[node], x=node, y=0)
    data = nx.adjacency_data(graph) if form == "adjacency" else nx.node_link_data(graph, edges=form)
    scenario = mmsasp.load(write(json.dumps(data)), label="name", **VALUES)
    assert scenario == PATH
    assert scenario.positions["c"] == (2, 0)
    with pytest.raises(InputError, match="numeric attributes are Zoë, Bob"):
        mmsasp.load(write(json.dumps(data)))


def test_facts(write):
    text = """%* a %* nested *% comment *% #const n = 3. good(1..n). edge(1,2; 2,3). % "
        agent(ann). agent((b;"C c"),lab). value(ann,1..2,4294967301). value(lab,n,2**70+1). #show a/1."""
    expected = Scenario(
        nx.path_graph([1, 2, 3]), {"b": {3: 2**70 + 1}, "C c": {3: 2**70 + 1}, "ann": [4294967301] * 2 + [0]}
    )
    assert mmsasp.load(write(text)) == expected


def test_python_inputs():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 0.1, 1: 2, 2: "1/3"}, "a1")
    expected = Scenario(graph, {"a1": [Fraction(1, 10), 2, Fraction(1, 3)]})
    assert (
        Scenario(graph, "a1")
        == Scenario(graph, [[0.1, 2, "1/3"]])
        == Scenario(graph, {"a1": dict(graph.nodes("a1"))})
        == expected
    )
    for kind in (np.float32, np.float64):
        assert Scenario("complete", np.array([[0.1, 0.2]], dtype=kind)).value("a1", [0, 1]) == Fraction(3, 10)
    assert Scenario("complete", np.full((1, 4), 2**62)).value("a1", range(4)) == 2**64
    assert Scenario("complete", {"Ann": {"x": 1}, "Bob": {"y": 2}}).goods == ("x", "y")
    assert mmsasp.solve(Scenario(nx.grid_2d_graph(2, 2), [[1, 1, 1, 1]])).allocation["a1"][0] == (0, 0)
    assert Scenario(graph, np.array([[1, 2, 3]]).view(np.matrix)) == Scenario(graph, [[1, 2, 3]])
    with pytest.raises(InputError, match="directed"):
        Scenario(nx.DiGraph([(0, 1)]), [[1, 1]])


def test_scenarios_and_results_come_back_whole(tmp_path):
    scenario = Scenario(
        nx.path_graph([1, "1", "x"]), {"a": [10**5000, "-1/3", 0], "b": [1, 1, 1]}, counts={"b": 2}, chores=True
    )
    result = mmsasp.solve(scenario, oracle="treewidth")
    mmsasp.save(scenario, tmp_path / "s.json")
    mmsasp.save(result, tmp_path / "r.json")
    assert mmsasp.load(tmp_path / "s.json") == scenario
    assert mmsasp.load_result(tmp_path / "r.json") == result


def test_integer_goods_in_objects_and_long_literals(write):
    scenario = mmsasp.load(write('{"goods": [0, 1], "edges": [[0, 0]], "agents": {"a": {"1": 1%s}}}' % ("0" * 5000)))
    assert scenario.value("a", [1]) == 10**5000


FAULTS = [
    (JSON.replace('"edges"', '"egdes"'), "unknown key 'egdes'; did you mean 'edges'"),
    (JSON.replace('"Bob"', '"Zoë"'), "line 3: the key 'Zoë' is repeated"),
    (JSON.replace('["b", "c"]]', '["b", "cafe"]]'), "edge 2: unknown good 'cafe'; did you mean 'café'"),
    (JSON.replace('"b", "c"],\n', '"b", "b"],\n'), "'b' is repeated"),
    (JSON.replace("0.5", "NaN"), "agent 'Zoë': good 'café': 'NaN' is not a number"),
    (JSON.replace("0.5", "true"), "True is not a number"),
    (JSON.replace("0.5", "-1"), "chores"),
    (JSON.replace("0.5", '"1/0"'), "divides by zero"),
    (JSON.replace("0.5", '"1,234"'), "without commas"),
    (JSON.replace("0.5, ", ""), "2 values for 3 goods"),
    (JSON.replace("0.5", "1e999999999"), "exponent"),
    (JSON.replace("0.5", "9" * 200_000), "digits"),
    (JSON.replace("3]", "3,]"), "line 3, column"),
    (JSON[:-1] + ', "counts": {"Bob": 1000000000000}}', "the limit is 100,000"),
    (JSON[:-1] + ', "counts": {"Bop": 2}}', "did you mean 'Bob'"),
    (JSON[:-1] + ', "format": 3}', "format"),
    ('{"goods": [1, 2], "edges": [], "agents": {"a": [-1, -1]}, "chores": true}', "2 components"),
    ('{"goods": [], "edges": [], "agents": {"a": [], "a#1": []}, "counts": {"a": 2}}', "copies"),
    ("[" * 200_000, "nested"),
    ("", "empty"),
    ("Team A,5,1,2\nTeam B,1,2,3", "may be values"),
    ("Item 1,Item 2,Item 3\n5,1,2\n1,2,3", "may be values"),
    ("agent,a\n" + "x,1\n" * 200_000, "limit"),
    (CSV.encode() + b"\xff", "line 4: this is not UTF-8"),
    (b"PK\x03\x04", "workbook"),
    (CSV.replace("1200", '"1,234"'), "line 2, column 3 ('Zoë', 'b'): '1,234' is ambiguous"),
    (CSV.replace(",", ";").replace("0.5", "0,5").replace("1200", "1.200"), "ambiguous"),
    (CSV.replace("1200", "1,200"), "line 2: 5 cells"),
    (CSV.replace("1200", ""), "line 2, column 3 ('Zoë', 'b'): the cell is empty"),
    (CSV.replace(",b,", ",c,"), "'c' is repeated"),
    (CSV + "Total,1.5,1200,4.25\n", "adds up the others"),
    (CSV.partition("\n")[2], "may be values"),
    ("a,b,c\n5,2,3\n4,1,1\n", "may be values"),
    ("p tw 2 1\n1 2\n", "--graph"),
    ("good(1..1000000000000). agent(a).", "limit"),
    ("good(1). agent(a).\nvaleu(a,1,2).", "line 2: unknown fact valeu/3; did you mean 'value/3'"),
    ("good(1). agent(a).\nedge(1,2).", "line 2: unknown good 2"),
    ('good(1).\n#include "other.lp".', "line 2: #include is not followed"),
    ("good(1).\n#script (python)\nraise SystemExit\n#end.", "#script is not followed"),
    ("good(1). agent(a). value(a,1,9**9999999999).", "limit"),
    ("good(1). good(" + "(" * 200_000, "nested"),
]
GRAPH_FAULTS = [
    (GRAPHML.replace('"undirected"', '"directed"'), "line 8: the graph is directed"),
    (GRAPHML.replace(">3<", ">NaN<"), "node 'c', attribute 'Zoë'"),
    (GRAPHML.replace('target="c"', 'target="d"'), "line 8: unknown node 'd'"),
    (GRAPHML.replace('<node id="c">', '<node id="b">'), "line 7: the node 'b' is repeated"),
    ('<!DOCTYPE g [<!ENTITY x SYSTEM "other.txt">]>' + GRAPHML, "entities"),
    ("<graphml>" + "<a>" * 200_000, "nested"),
    ('{"nodes": [{"id": 1}], "links": [{"source": 1, "target": "1"}]}', "entry 1: unknown node '1'; did you mean 1"),
    ('{"nodes": [{"id": 1}, {"id": 1}], "links": []}', "entry 2: the node 1 is repeated"),
    ('{"nodes": [{"id": 1, "Zoe": 1}], "links": []}', "did you mean 'Zoe'"),
]


@pytest.mark.parametrize("index", range(len(FAULTS + GRAPH_FAULTS)))
def test_faults_name_the_file_the_place_and_the_cause(run, write, index):
    text, message = (FAULTS + GRAPH_FAULTS)[index]
    ran = run("convert", path := write(text), *(["--value", "Zoë"] if index >= len(FAULTS) else []))
    assert (ran.status, ran.out) == (2, "")
    assert ran.err.startswith(f"mmsasp: error: {path}: ")
    assert message in ran.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("café b\nb cafe\n", "edges: line 2: unknown good 'cafe'; did you mean 'café'"),
        ("café b c\n", "line 1: an edge has two goods"),
        ("source,target\n", "no edge"),
        ("p tw 3 2\n1 2\n", "announces 2 edges"),
        ("p tw 3 1\n1 4\n", "line 2"),
        ("p tw 1000000000000 1\n", "line 1"),
    ],
)
def test_faulty_edges(write, text, message):
    with pytest.raises(InputError, match=message):
        mmsasp.load(write(CSV), graph=write(text, "edges"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c fine\ns td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n", None),
        ("s td 2 2 3\nb 1 1 2\nb 2 3\n1 2\n", "both ends of the edge between 'b' and 'c'"),
        ("s td 3 2 3\nb 1 1 2\nb 2 1\nb 3 2 3\n1 2\n2 3\n", "hold 'b' are not connected"),
        ("s td 2 2 3\nb 1 1 2\nb 2 2 3\n", "tree"),
        ("s td 1 2 3\nb 1 1 2\n", "no bag holds the good 'c'"),
        ("s td 1 2 4\nb 1 1 2\n", "4 vertices"),
    ],
)
def test_decompositions_are_validated(write, text, message):
    if message is None:
        assert mmsasp.solve(PATH, decomposition=write(text)).oracle == "treewidth"
        assert mmsasp.solve(PATH, decomposition=nx.approximation.treewidth_min_degree(PATH.graph)).status == "found"
    else:
        with pytest.raises(InputError, match=message):
            mmsasp.solve(PATH, decomposition=write(text))
