"""Files in the layouts of the field's tools give the right scenario, or a refusal that names the option."""

import json

import networkx as nx
import pytest
from cases import ROOT

import mmsasp
from mmsasp import InputError, Scenario
from mmsasp.core.errors import InputNote
from mmsasp.formats.facts import program

pytestmark = pytest.mark.filterwarnings("ignore::mmsasp.core.errors.InputNote")
INPUTS = ROOT / "tests/data/inputs"


def edges_of(scenario):
    return " ".join(sorted("-".join(sorted(map(str, edge))) for edge in scenario.graph.edges))


def rows_of(scenario):
    return {key: [scenario.value(key, [good]) for good in scenario.goods] for key in scenario.counts}


@pytest.fixture
def linked(write):
    def call(goods, text, **options):
        table = f"agent,{goods.replace(' ', ',')}\nAnn" + ",1" * len(goods.split())
        return mmsasp.load(write(table), graph=write(text, "graph"), **options)

    return call


@pytest.mark.parametrize(
    ("folder", "arguments", "expected"),
    [
        ("gephi-edge-table", "values.csv --graph edges.csv --agents 2", [1]),
        ("metis", "values.csv --graph path.graph --agents 2", [4]),
        ("count-line", "values.csv --graph edges.txt --agents 2", "counts in line 1 (--graph-format counted-edges)"),
        ("count-line", "values.csv --graph edges.txt --agents 2 --graph-format counted-edges", [1]),
        ("node-link-without-id", "graph.json --value v --agents 2", "--format node-link --label name"),
        ("node-link-without-id", "graph.json --value v --agents 2 --format node-link", [3]),
        ("node-link-without-id", "graph.json --value v --agents 2 --format d3", [2]),
        ("pandas-margins", "values.csv", "'All' adds up the others"),
        ("long-table", "rows.csv", [400, 300]),
        ("facts-grammar", "comment.lp", [2, 2]),
        ("facts-grammar", "empty-args.lp", [2, 2]),
        ("grid-by-rules", "grid.lp", [225] * 4),
        ("asp-graph-facts", "values.csv --graph g.lp --agents 2", [2]),
        ("dimacs-from-zero", "values.csv --graph g.dimacs --agents 2", [2]),
        ("neighbour-table", "values.csv --transpose --graph adj.txt --agents 2", [5]),
        ("neighbour-table", "values.csv --graph adj.txt", "use --transpose"),
        ("node-table", "nodes.csv --value pop --graph edges.csv --agents 2", [5]),
        ("yed-labels", "values.csv --graph g.graphml --undirected --label label --agents 2", [1]),
        ("gml", "g.gml --value pop --agents 2", [2]),
        ("bare-matrix", "m.txt", [4, 4]),
        ("valuations-json", "v.json", [1, 3]),
        ("geojson", "p.geojson --value pop --agents 2", "GeoJSON, which is not read: it has shapes"),
    ],
)
def test_known_inputs(run, monkeypatch, folder, arguments, expected):
    monkeypatch.chdir(INPUTS / folder)
    ran = run("shares", *arguments.split(), "--json")
    if isinstance(expected, str):
        assert ran.status == 2 and expected in ran.err
    else:
        assert list(map(int, json.loads(ran.out)["mms"].values())) == expected
        assert ran.err.count("mmsasp: read ") == 1


def test_one_line_says_how_a_file_was_read(run, monkeypatch):
    monkeypatch.chdir(INPUTS / "metis")
    assert run("convert", "values.csv", "--graph", "path.graph").err == (
        "mmsasp: read values.csv as a table with a row per agent, and path.graph as METIS:"
        " 4 goods, 3 edges, 1 component, 1 agent\n"
    )
    assert not run("convert", ROOT / "examples/offices.json").err


STAR = "1-2 1-3 1-4"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Id,Source,Target,Weight\n1,2,1,3\n2,3,1,4\n3,4,1,2\n", {}),
        ("weight,to_id,from_id\n2,1,2\n3,1,3\n1,1,4\n", {}),
        ('"","V1","V2"\n"1",2,1\n"2",3,1\n"3",4,1\n', {}),
        ('"from" "to"\n"1" 2 1\n"2" 3 1\n"3" 4 1\n', {}),
        (",0,1\n0,1,2\n1,1,3\n2,1,4\n", {}),
        ("0,1,2\n1,1,3\n2,1,4\n", {}),
        ("e1 1 2\ne2 1 3\ne3 1 4\n", {}),
        ("1 pp 2\n1 pp 3\n1 pp 4\n", {}),
        ("1 2 3\n1 3 4\n1 4 2\n", {}),
        ("1 2 {'weight': 3, 'a': 1}\n1 3 {'weight': 3, 'a': 1}\n1 4 {'weight': 3, 'a': 1}\n", {}),
        ("1,2,1\n2,3,1\n3,4,1\n", {"ends": "2,3"}),
        ("key,left,right\n3,2,1\n1,3,1\n2,4,1\n", {}),
        ("k,left,right\n4,2,1\n2,3,1\n3,4,1\n", {"ends": ["left", "right"]}),
        ("k,left,right\n4,2,1\n2,3,1\n3,4,1\n", {}),
        ('"from" "to"\n"2" 1 3\n"4" 1 4\n"3" 2 1\n', {}),
        ("4\n3\n1 2\n1 3\n1 4\n", {}),
        ('"A, ZZ"\t1\t"A, ZZ"\t1\n\t\t"B, ZZ"\t2\n\t\t"C, ZZ"\t3\n"D, ZZ"\t4\t"A, ZZ"\t1\n', {}),
        ("1 2 3 4\n2\n3\n4\n", {}),
        ("1: 2 3 4\n2: 1\n3: 1\n4: 1\n", {}),
        ('id,neighbours\n1,"[2, 3, 4]"\n2,[1]\n3,[1]\n4,[1]\n', {}),
        ('pop,id,neighbours\n2,1,"2,3,4"\n2,2,1\n4,3,1\n3,4,1\n', {}),
        ("1 3 2 3 4\n2 1 1\n3 1 1\n4 1 1\n", {}),
        ("id,n1,n2,n3\n1,2,3,4\n2,1,NA,NA\n3,1,NA,NA\n4,1,NA,NA\n", {}),
        ("id,n1,n2,n3\n1,2,3.0,4.0\n2,1,,\n3,1,,\n4,1,,\n", {"graph_format": "neighbours"}),
        ('"","V1","V2","V3","V4"\n"1",0,1,1,1\n"2",1,0,0,0\n"3",1,0,0,0\n"4",1,0,0,0\n', {}),
        (",0,1,2,3\n0,0,1,1,1\n1,1,0,0,0\n2,1,0,0,0\n3,1,0,0,0\n", {}),
        ("1 2 3 4\n", {"graph_format": "neighbours"}),
        ("4\n1 3\n2 3 4\n2 1\n1\n3 1\n1\n4 1\n1\n", {}),
        ("0 4 map ID\n4 1\n1\n1 3\n2 3 4\n2 1\n1\n3 1\n1\n", {}),
        ("% a star\n4 3 011\n7 2 5 3 5 4 5\n7 1 5\n7 1 5\n7 1 5\n", {}),
        (";4;3;2;1\n1;1;1;1;0\n2;0;0;0;1\n3;0;0;0;1\n4;0;0;0;1\n", {}),
        ("2,1,3,4\n0,1,0,0\n1,0,1,1\n0,1,0,0\n0,1,0,0\n", {}),
        ("0 1 1 1\n1 0 0 0\n1 0 0 0\n1 0 0 0\n", {}),
        ("0 1 1 1\n0 0 0 0\n0 0 0 0\n0 0 0 0\n", {"undirected": True}),
        ("p edge 4 3\ne 0 1\ne 0 2\ne 0 3\n", {}),
        ("p edge 4 3\ne 1 2\ne 2 1\ne 1 3 9\ne 1 4\n", {}),
        ("%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n2 1 1\n3 1 .5\n4 1 1\n3 2 0\n", {}),
        (">>graph6<<Cs\n", {}),
        ("vertex(1..4). edge(1,X) :- vertex(X), X > 1.", {}),
    ],
)
def test_one_graph_in_many_layouts(linked, text, options):
    assert edges_of(linked("1 2 3 4", text, **options)) == STAR


@pytest.mark.parametrize(
    ("goods", "text", "message"),
    [
        ("1 2 3 4", "4 3\n2\n1 3\n2 4\n1\n", "vertex 3 lists 4, which does not list it back"),
        ("a b c", "3 3\na b\nb c\n", "line 1 announces 3 edges, but there are 2"),
        ("a b c", "7 8\na b\nb c\n", "line 1: unknown good '7'"),
        ("0 1 2", "0 1\n1 {}\n1 1\n2 {}\n2 0\n", "line 2: an edge has two goods, and this line has one"),
        ("0 1 2 3", "0 1 0\n1 0 1\n0 1 0\n", "an adjacency matrix of 3 goods"),
        ("0 1 2", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "under their names or none"),
        ("a b c", ",a,b,c\na,0,1,0\nb,1,0,NA\nc,0,1,0\n", "line 3: the entry 'NA' is not a number"),
        ("a b c", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n", "line 5: a row of the matrix starts with"),
        ("1001 1003", "Name|Id|Next\nAsh|01001|01003\n", "nothing in 'Ash 01001 01003' names a good; did you"),
        ("1 2 3", 'a,b,neighbours\n1,2,"2,3"\n2,3,1\n3,1,1\n', "just one column must name the goods"),
        ("0 1 2 3", "p edge 4 2\ne 1 2\ne 2 3\n", "--graph-format dimacs0"),
        ("1 2 3", "p edge 3 2\ne 0 1\ne 2 3\n", "both 0 and 3"),
        ("a b c", "x,y,linked\na,b,1\na,c,0\nb,c,1\n", "remove the rows with 0"),
        ("a b c", ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n", "--undirected"),
        ("0 1 2 3 4", ">>graph6<<D1{\n", "has the character '1'"),
        ("a b", '```json\n[["a", "b"]]\n```\n', "backticks"),
        ("a b", "graph G {\n a -- b;\n}", "DOT; Graphviz's gv2gml"),
        ("a b", '*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', "Pajek"),
        ("a b", b"\x00\x00\x27\x0a" + bytes(40), "a shapefile"),
        ("a b", "A_\nA_\n", "2 graphs"),
        ("a b", 'graph [ node [ id 0 key "a" ] node [ id 1 key "b" ] ]', "use --label key"),
        ("a b", "graph [\n node [ id 0 ]\n edge [ source 0 target 1 ] ]", "line 3: unknown node '1'"),
        ("a b", "graph [ node [ id 0 ", "ends too soon"),
        ("a b", '<?xml version="1.0" encoding="undefined"?><graphml/>', "--text-encoding"),
        ("a b", "node(a;b).\nedge(a,c).", "line 2: unknown node 'c'"),
    ],
)
def test_doubtful_graphs_are_refused(linked, goods, text, message):
    with pytest.raises(InputError) as refusal:
        linked(goods, text)
    assert message in str(refusal.value)


def test_headings_that_are_goods_too(linked):
    assert edges_of(linked("u v w", "u,v,weight\nu,w,1\nv,w,2\n")) == "u-w v-w"


@pytest.mark.parametrize(
    ("goods", "text", "expected"),
    [
        ("0 1 2", "0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"),
        ("0 1 2", "V1,V2,V3\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
        ("0 1 2", "2 0 1\n2 1 1\n1 0 1\n", "0-1 0-2 1-2"),
        ("1 2 3", "1 3 2\n", "1-3"),
        ("1 2 3 4", "1,2,1\n2,3,1\n3,4,1\n", "1-2 2-3 3-4"),
        ("1 2 3 4", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4"),
        ("a b c", "Borders\n\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b b-c"),
        ("OR ID NV", "OR ID\nID NV\n", "ID-NV ID-OR"),
        ("graph tree", "graph tree {}\n", "graph-tree"),
    ],
)
def test_graphs_that_resemble_another_format(linked, goods, text, expected):
    assert edges_of(linked(goods, text)) == expected


def test_numbers_that_are_matched_by_order_get_a_note(linked):
    with pytest.warns(InputNote, match="by their order"):
        linked("1 2 0", "p edge 3 1\ne 1 3\n")


def test_labels_that_contradict_the_ids_get_a_note(linked):
    nodes = [{"id": 0, "name": 1}, {"id": 1, "name": 0}, {"id": 2, "name": 2}]
    with pytest.warns(InputNote, match="--label name"):
        linked("0 1 2", json.dumps({"nodes": nodes, "links": [{"source": 0, "target": 2}]}))


def test_a_rule_uses_a_fact_only_if_the_arities_agree(linked):
    assert edges_of(linked("1 2", "edge(1,2,5). edge(X,Y) :- edge(X,Y,(5;f(6,7))).")) == "1-2"
    with pytest.raises(InputError, match="unknown fact edge/3"):
        linked("1 2", "node(1..2). edge(1,2,5). edge(Y,X) :- edge(X,Y).")


def test_a_derived_atom_that_looks_like_a_rule_gets_a_hint(write):
    with pytest.warns(UserWarning, match="did you mean 'conflict/2'"):
        mmsasp.load(write("good(1..2). edge(1,2). agent(a). value(a,1..2,1). line_all. conflicts(G,H) :- edge(G,H)."))


def test_open_comments_in_xml_take_linear_time(write):
    with pytest.raises(InputError, match="not valid XML"):
        mmsasp.load(write("<!--" * 25_000))


TWO = {"Ann": [5, 3, 1], "Bob": [1, 4, 6]}
UNNAMED = {"a1": [5, 3, 1], "a2": [1, 4, 6]}


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("nr,student,x,y,z\n1,Ann,5,3,1\n2,Bob,1,4,6\n", {}, TWO),
        ("name,student_id,x,y,z\nAnn,4711,5,3,1\nBob,4712,1,4,6\n", {}, TWO),
        (",Unnamed: 0,agent,x,y,z\n0,0,Ann,5,3,1\n1,1,Bob,1,4,6\n", {}, TWO),
        ('"x" "y" "z"\n"Ann" 5 3 1\n"Bob" 1 4 6\n', {}, TWO),
        ("area,good,Ann,Bob\n2,x,5,1\n2,y,3,4\n7,z,1,6\n", {"value": ["Ann", "Bob"], "label": "good"}, TWO),
        ("Ann,Bob,key\n5,1,x\n3,4,y\n1,6,z\n", {"label": "key"}, TWO),
        ("Ann\n5\n3\n1\n", {"value": "Ann"}, {"Ann": [5, 3, 1]}),
        ("item,points,bidder\nx,5,Ann\ny,3,Ann\nz,1,Ann\nx,1,Bob\ny,4,Bob\nz,6,Bob\n", {}, TWO),
        ("Ann,x,5\nAnn,y,3\nAnn,z,1\nBob,x,1\nBob,y,4\nBob,z,6\n", {}, TWO),
        ("x,Ann,5\ny,Ann,3\nz,Ann,1\nx,Bob,1\ny,Bob,4\nz,Bob,6\n", {"transpose": True}, TWO),
        ("agent,good,value\nAnn,x,2\nBob,y,3\n", {}, {"Ann": [2, 0], "Bob": [0, 3]}),
        ("agent,room,desk\nAnn,1,2\nBob,3,4\n", {}, {"Ann": [1, 2], "Bob": [3, 4]}),
        ("agent,a,b,c\nAnn,1,1,2\nBob,2,2,4\n", {}, {"Ann": [1, 1, 2], "Bob": [2, 2, 4]}),
        ("agent,a,b,All\nAnn,1,1,2\n", {"format": "table"}, {"Ann": [1, 1, 2]}),
        ("agent,SE,NO,ID\nAnn,5,3,1\nBob,1,4,6\n", {}, TWO),
        ("agent,car,zip code,z\nAnn,5,3,1\nBob,1,4,6\n", {}, TWO),
        ("agent,car,house key,z\nAnn,5,3,1\nBob,1,4,6\n", {}, TWO),
        ("agent,car,zip code,z\nAnn,5,3,1\nBob,1,4,6\n", {"format": "table"}, TWO),
        ("agent,x,y,z,rowid\nAnn,5,3,1,1\nBob,1,4,6,2\n", {}, TWO),
        (",0,1,2\n1,5,3,1\n2,1,4,6\n", {}, {"1": [5, 3, 1], "2": [1, 4, 6]}),
        ("x,y,Ann\n0,0,5\n0,1,3\n1,0,1\n", {"value": "Ann"}, {"Ann": [5, 3, 1]}),
        ("1 000\t2 500\n3 000\t4 500\n", {}, {"a1": [1000, 2500], "a2": [3000, 4500]}),
        ("1 1 6\n1 2 4\n2 1 3\n2 2 7\n", {"format": "long"}, {"1": [6, 4], "2": [3, 7]}),
        ("5 3 1\n1\t4  6\n", {}, UNNAMED),
        ("# two agents\n2 3\n\n5 3 1\n1 4 6\n\n1 1 1\n", {}, UNNAMED),
        ("5 1\n3 4\n1 6\n", {"transpose": True}, UNNAMED),
        ("5,3,1\n1,4,6\n", {"format": "numbers"}, UNNAMED),
        ("3\n5 3 1\n", {}, {"a1": [5, 3, 1]}),
        ("2 2\n5 3\n1 4\n", {"format": "counted-numbers"}, {"a1": [5, 3], "a2": [1, 4]}),
        ("[[5, 3, 1], [1, 4, 6]]", {}, UNNAMED),
        (json.dumps(TWO), {}, TWO),
        (
            ",x,y,z\nA,1,0,9\nB,6,7,3\nC,6,0,1\nD,1,7,8\n",
            {},
            {"A": [1, 0, 9], "B": [6, 7, 3], "C": [6, 0, 1], "D": [1, 7, 8]},
        ),
        ('{"A": {"rank": 1}, "B": {"rank": 2}, "C": {"rank": 3}}', {}, {"A": [1], "B": [2], "C": [3]}),
        (",node,value,agent\nAnn,5,3,1\nBob,5,4,1\n", {}, {"Ann": [5, 3, 1], "Bob": [5, 4, 1]}),
    ],
)
def test_values_in_many_layouts(write, text, options, expected):
    assert rows_of(mmsasp.load(write(text), **options)) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("agent,a,b,c,Summe\nAnn,4,3,3,10\nBob,2,3,6,11\n", {}, "the good 'Summe' adds up the others"),
        ("agent,Summe,x,y\nAnn,38,15,23\nBob,52,11,41\n", {}, "'Summe' adds up the others"),
        ("agent,x,y,Summe,n\nAnn,15,23,38,2\nBob,11,41,52,2\n", {}, "'Summe' adds up those before it"),
        ("agent,a,b,Total\nAnn,0.1,0.2,0.30000000000000004\n", {}, "'Total' adds up"),
        ("agent,a,b,All\nAnn,1,2,1.5\nBob,3,5,4\n", {}, "'All' is the mean"),
        ("id,u,r,v\n1,1,11,600\n2,1,12,400\n3,2,11,300\n4,2,12,700\n", {}, "(--format table), or a row per agent and"),
        ("agent,good,value\nAnn,x,2\nAnn,x,3\n", {}, "line 3: 'Ann' has a second value for 'x'"),
        ("Id,Label,pop\n1,North,5\n2,South,7\n", {"value": "popp"}, "did you mean 'pop'"),
        ("2 2\n5 3\n1 4\n", {}, "--format numbers"),
        ('{"id": [1, 2, 3], "Ann": [5, 3, 9]}', {}, "'id' may be identifiers"),
        ("instance_id,agent_id,resource_id,value\n1,1,1,6\n1,1,2,4\n2,2,3,5\n", {}, "2 instances"),
        ("source,target,weight\na,b,1\nb,c,2\na,c,4\n", {}, "goes after --graph"),
        ("1 1 6\n1 2 4\n2 1 3\n2 2 7\n", {}, "--format long"),
        ("2 3 100\n50 30 20\n10 40 50\n", {}, "line 1 may count the rows"),
        ("5\t\t1\t2\n1\t4\t\t6\n", {}, "line 1: a cell is empty"),
        ("3 3\n5 3 1\n1 4 6\n", {}, "line 1: these are not the counts of the 2 rows"),
        ("0 1 2\n5 3 1\n1 4 6\n", {}, "line 1 may number the columns"),
        ("1 5 3\n2 4 4\n3 7 1\n", {}, "column 1 may number the rows"),
        ("4 2\n2 3\n3 1\n", {}, "may be edges"),
        ("5 3 1\n1 4\n", {}, "line 2: 2 numbers"),
        ("5\n3\n1\n", {}, "--transpose"),
        ('{"Ann": {"x": "many"}}', {}, "'Ann', 'x': 'many' is not a number"),
        ("p cnf 1 1\n1 0\n", {}, "mmsasp reduce"),
        ("edge(1,2).", {}, "goes after --graph"),
        ("agent,a\nAnn,1\n", {"format": "tabel"}, "did you mean 'table'"),
    ],
)
def test_doubtful_values_are_refused(write, text, options, message):
    with pytest.raises(InputError) as refusal:
        mmsasp.load(write(text), **options)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("agent,a,b,c\nAnn,1,1,2\n", "'c' adds up the others"),
        ("agent,Budget,a,b\nAnn,100,37,63\nBob,100,45,55\n", "'Budget' adds up the others"),
        ("agent,x,Summe,y\nAnn,15,38,23\nBob,11,52,41\n", "'Summe' adds up the others"),
        ("agent,x,both,y\nAnn,15,38,23\nBob,11,52,41\n", "'both' adds up the others"),
        ("agent,x,y,both,n\nAnn,15,23,38,2\nBob,11,41,52,2\n", "'both' adds up those before it"),
        ("agent,a,b,max\nAnn,1,2,2\nBob,3,5,5\nmax,3,5,5\n", "like a margin"),
        ("agent,room,cost\nAnn,7,5\nBob,3,4\n", "--format long"),
        ("agent,k,a\nAnn,1,7\nBob,2,7\nCy,3,1\n", "not as row numbers"),
        ("name,student_id,x\nAnn,4711,5\nBob,4712,1\n", "'student_id'. was not read"),
    ],
)
def test_a_column_that_may_hold_no_values_is_never_taken_in_silence(write, text, message):
    with pytest.warns(InputNote, match=message):
        mmsasp.load(write(text))


def test_a_good_that_may_be_a_total_of_a_picked_column_gets_a_note(write):
    with pytest.warns(InputNote, match="'Maine' adds up"):
        mmsasp.load(write("id,pop\na,17\nb,21\nc,40\nd,5\nMaine,83\n"), value="pop")


def test_the_graph_settles_the_names_of_the_goods(write):
    nodes = write("Id,Label,pop\n1,North,5\n2,South,7\n3,East,4\n")
    assert edges_of(mmsasp.load(nodes, value="pop", graph=write("1 2\n2 3", "g"))) == "1-2 2-3"
    assert edges_of(mmsasp.load(nodes, value="pop", graph=write("North East", "g"))) == "East-North"
    with pytest.raises(InputError, match=r"give it a heading for --label.*--label 'unit'"):
        mmsasp.load(write(",unit,pop\n0,2,5\n1,0,7\n2,1,1\n"), value="pop", graph=write("0 1\n1 2", "g"))
    for first in (0, 1):
        graph = write(f"{first} {first + 1}\n{first + 1} {first + 2}", "g")
        expected = Scenario(nx.path_graph(range(first, first + 3)), UNNAMED)
        assert mmsasp.load(write("5 3 1\n1 4 6"), graph=graph) == expected
    with pytest.raises(InputError, match=r"numbered from 1 .* or goods numbered from 0"):
        mmsasp.load(write("5 3 1\n1 4 6"), graph=write("1 2", "g"))


def test_goods_that_no_column_names_get_a_note(write):
    with pytest.warns(InputNote, match="numbered by their rows"):
        mmsasp.load(write("unit,pop\n1,5\n3,2\n3,4\n"), value="pop")


def test_metis_weights_are_values(write):
    scenario = mmsasp.load(write("3 2 10\n5 2\n7 1 3\n4 2\n"), format="metis", value="weight")
    assert scenario == Scenario(nx.path_graph([1, 2, 3]), {"weight": [5, 7, 4]})


def test_exported_facts_are_read_without_grounding_and_as_with_it(monkeypatch):
    text = mmsasp.encode(mmsasp.generate("path", goods=12, agents=3, types=2), "facts")
    grounded = program.read(text + "ordered :- good(1).").atoms
    monkeypatch.delattr(program, "_grounded")
    plain = program.read(text).atoms
    assert plain.keys() == grounded.keys()
    assert [atom for atom in plain if atom.arguments] == [atom for atom in grounded if atom.arguments]
