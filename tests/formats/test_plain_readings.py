"""The rules of docs/input.md: the plain reading wins, a name is one name, and a format that we know is named."""

import json
import sys
import warnings
from collections import Counter

import networkx as nx
import pandas as pd
import pytest
from cases import ROOT

import mmsasp
from mmsasp import InputError, Scenario
from mmsasp.core.errors import InputNote
from mmsasp.formats.graphs.bare import bare_graph

pytestmark = pytest.mark.filterwarnings("ignore::mmsasp.core.errors.InputNote")
FILES = ROOT / "tests/data/inputs/plain-readings"
FIVE, PATH = FILES / "five.csv", [12, 11]
COUNTY = "--graph county-graph.json --label GEOID20 --agents 2"


@pytest.mark.parametrize(
    ("arguments", "shares", "message"),
    [
        ("five.csv --graph district-edges.csv", PATH, ""),
        ("five-named.csv --graph district-named-edges.csv", PATH, ""),
        ("five.csv --graph year-columns.csv", PATH, ""),
        ("tasks.csv", [9, 10], "4 goods"),
        ("tasks.csv --format table", [9, 10], "4 goods"),
        ("names-last.csv", [5, 5], "3 goods"),
        ("accents.json", [6, 5], "3 goods"),
        ("five.csv --graph three-counts.txt", None, "(--graph-format edges), or counts in line 1"),
        ("five.csv --graph three-counts.txt --graph-format counted-edges", [8, 9], "4 edges"),
        ("five.csv --graph short-p-line.col", [8, 9], "4 edges"),
        ("rooms.csv --graph first-weight-missing.csv", PATH, "4 edges"),
        ("rankings.soc", None, "rankings and not values"),
        ("five.csv --graph links.lp", None, "there is no fact edge/2"),
        (f"county-pop.csv --transpose {COUNTY}", [120], ""),
        (f"county-pop.csv --value pop {COUNTY}", [120], ""),
        ("estate.csv", [50, 50], "'house' adds up the others"),
        ("spaced-tasks.csv", [9, 8], "4 goods"),
        ("same-last-name.csv", [5, 6], "3 goods"),
        ("five.csv --graph weighted-path.txt", PATH, "--ends 2,3"),
        ("five.csv --graph ring.txt", PATH, "--graph-format counted-edges"),
        ("five.csv --graph floors.csv", PATH, "--ends 3,4"),
        ("five.csv --graph spaced-layer.gal", PATH, "as GAL"),
        ("five-named.csv --graph swapped-records.gal", PATH, "as GAL"),
        ("five.csv --graph towns.gwt", PATH, "4 edges"),
        ("five.csv --graph path.stp", None, "STP"),
        ("wrapped.json", None, "keep only what stands under 'valuations'"),
        ("five.csv --graph sized.lp", None, "remove mere counts: n/1, e/1"),
    ],
)
def test_files_that_a_guess_would_get_wrong(run, monkeypatch, arguments, shares, message):
    monkeypatch.chdir(FILES)
    ran = run("shares", *arguments.split(), "--json")
    assert message in ran.err
    if shares is None:
        assert ran.status == 2
    else:
        assert list(map(int, json.loads(ran.out)["mms"].values())) == shares


def test_generated_files_are_read_as_they_are_meant_or_never_in_silence(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT / "benchmarks"), *sys.path])
    import layouts
    import readers

    cases = list(map(layouts.case, range(20 * len(layouts.LAYOUTS))))
    outcomes = Counter((case.layout, readers.outcome(case, tmp_path)[0]) for case in cases)
    assert {outcome for _, outcome in outcomes} <= {"right", "refused", "misread with a note"}
    assert all(outcomes[case.layout, "right"] >= 15 for case in cases)
    assert sum(count for (_, outcome), count in outcomes.items() if outcome != "right") < len(cases) / 50


@pytest.mark.parametrize(
    ("text", "goods", "with_format"),
    [
        ("agent,Index,x\nAnn,1,3\nBob,2,4\n", "Index x", "Index x"),
        ("agent,Index,x\nAnn,1,3\nBob,2,4\nCy,3,9\n", "Index x", "Index x"),
        ("agent,x,row\nAnn,3,1\nBob,4,2\nCy,9,3\n", "x row", "x row"),
        ("rank,x,name\n1,3,Ann\n2,4,Bob\n", "rank x", "rank x"),
        ("room,name\n4,Ann\n2,Bob\n", "room", "room"),
        ("agent,No.,x\nAnn,1,3\nBob,2,4\n", "x", "No. x"),
        ("agent,room_no,task_code\nAnn,8,3\nBob,5,4\n", "room_no task_code", "room_no task_code"),
        ("team,team_number,x\nAnn,8,3\nBob,5,4\n", "x", "team_number x"),
        ("name,matric_no,x\nAnn,471123,3\nBob,181500,4\n", "x", "matric_no x"),
        ("agent,x,y,mean\nAnn,1,2,3\nBob,2,2,4\n", "x y mean", "x y mean"),
        ("agent,x,y,total\nAnn,1,3,2\nBob,2,4,3\n", "x y total", "x y total"),
        ("agent,x,y,Oz\nJo,1,2,3\nOz,1,2,3\n", "x y Oz", "x y Oz"),
        ("agent,x,all\nAnn,1,1\nBob,2,2\n", "x all", "x all"),
        ("agent,x,Index,y\nAnn,7,1,3\nBob,7,2,4\nCy,7,3,9\n", "x Index y", "x Index y"),
        ("agent,photo_id,x\nAnn,8,3\nBob,5,4\n", "photo_id x", "photo_id x"),
        ("agent,badge_id,x\nAnn,4711,3\nBob,1815,4\n", "x", "badge_id x"),
        ("agent,student_id,x\nAnn,8,3\nBob,8,4\n", "student_id x", "student_id x"),
        ("nr,agent,x\n7,Ann,3\n9,Bob,4\n", "x", "nr x"),
        (",agent,x\n0,Ann,3\n1,Bob,4\n", "x", "x"),
        ("agent,source,target\nAnn,1,2\nBob,2,3\n", "source target", "source target"),
        ("lamp,rug,sibling\n7,4,Ann\n3,5,Bob\n", "lamp rug", "lamp rug"),
    ],
)
def test_a_column_is_dropped_only_for_its_heading_place_and_cells(write, text, goods, with_format):
    assert mmsasp.load(write(text)).goods == tuple(goods.split())
    assert mmsasp.load(write(text), format="table").goods == tuple(with_format.split())


@pytest.mark.parametrize(
    ("text", "edges", "note"),
    [
        ("plot,next,start,end\n1,2,1,3\n2,3,2,4\n", "12 23", "--ends 3,4"),
        ("year,month,from,to\n1,2,1,3\n2,3,2,4\n", "13 24", "--ends 1,2"),
        ("index,neighbour,border\n1,2,3\n2,3,1\n", "12 23", "only the columns 1 and 2"),
        ("road,plot,next\n1,1,2\n2,2,3\n", "12 23", "--ends 1,2"),
        ("from,to,w\n-,-,km\n1,2,1\n1,3,1\n", "12 13", "line 2 was taken for a title"),
        ("5 4 2\n1 2\n1 3\n1 4\n1 5\n", "12 13 14 15", ""),
        ("plot,next,w\n-,-,km\n1,2,3\n2,3,1\n", "12 23", "line 2 was taken for a title"),
        ("link,next,lanes\n1,2,3\n2,3,1\n", "12 23", "--ends 2,3"),
        ("index,plot,lanes\n1,2,2\n2,3,1\n", "12 23", "--ends 2,3"),
        ("index,plot,other\n1,2,3\n2,3,4\n", "23 34", "--ends 1,2"),
        ("4 5\n1 2\n1 3\n1 4\n1 5\n", "12 13 14 15 45", "--graph-format counted-edges"),
        ("6 5\n1 2\n1 3\n1 4\n1 5\n2 3\n3 4\n", "12 13 14 15 23 34", ""),
        ("1 2\n2 3\n#\n3 4\n", "12 23 34", ""),
        ("5\n1 2 1\n2 1 1\n", "12", "only the columns 1 and 2"),
        ("0 5 2020 id\n1 2 1.5\n2 1 1.5\n", "12", "line 1 was taken for a title"),
        ("road,town1,town2\n1,3,2\n2,4,3\n", "23 34", "--ends 1,2"),
    ],
)
def test_the_ends_of_edges(write, text, edges, note):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", InputNote)
        scenario = mmsasp.load(FIVE, graph=write(text))
    assert sorted("".join(sorted(edge)) for edge in scenario.graph.edges) == edges.split()
    assert note in "".join(str(found.message) for found in notes) and bool(notes) == bool(note)


@pytest.mark.parametrize(
    ("goods", "text", "edges"),
    [
        ("1,2,3", "3 2 5\n1 2 4\n1 3 7\n", "12 13 23"),
        ("a,b,c", "a,b,open\nb,c,2\n", "ab bc"),
        ("a,b,c", ",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", "ab bc"),
    ],
)
def test_small_graphs(write, goods, text, edges):
    scenario = mmsasp.load(write(f"agent,{goods}\nAnn,1,5,2\n"), graph=write(text, "graph"))
    assert sorted("".join(sorted(edge)) for edge in scenario.graph.edges) == edges.split()


def test_a_weighted_matrix_under_names_is_a_bare_graph(write):
    shape = bare_graph(write("c,a,b\n0,0,2.5\n0,0,2.5\n2.5,2.5,0\n"))
    assert sorted("".join(sorted(edge)) for edge in shape.graph.edges) == ["ab", "bc"]


FRAME = pd.DataFrame({"agent": ["Ann", "Bob"], "x": [5, 3], "y": [1, 4]})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *((FRAME.to_json(orient=name), f'orient="{name}"') for name in ("records", "split", "table", "columns")),
        (FRAME.to_json(orient="records", lines=True), "JSON Lines"),
        ("3: 1,2,3\n2: 3,1,2\n", "PrefLib"),
        ("2\n1,Al\n2,Bo\n3,3,2\n2,1,2\n1,2,1\n", "PrefLib"),
        ('{"agents": ["A"], "items": ["x"], "valuations": [[1]]}', "under 'valuations'"),
        ("Ann:\n  x: 1\nBob:\n  x: 2\n", "YAML"),
        ("| agent | x |\n|---|---|\n| Ann | 1 |\n", "Markdown"),
        ("@relation r\n@attribute x numeric\n@data\n1\n", "ARFF"),
        ("good(1..2). agent(a). adj(G,G+1) :- good(G), G < 2.", "there is no fact edge/2"),
        ("heir,task,score,y\nAnn,x,3,1\nBob,5,4,2\n", "'x' is not a number"),
    ],
)
def test_other_formats_of_values_are_named(write, text, message):
    with pytest.raises(InputError, match=message):
        mmsasp.load(write(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[1, 2], [2, 3]]", "JSON list of edges"),
        ('{"nodes": [1, 2], "edges": [[1, 2]]}', "JSON list of edges"),
        ('{"graph": {"nodes": [{"id": 1}], "edges": []}}', "under 'graph'"),
        ("1 North\n2 South\n#\n1 2\n", "TGF"),
        ("1 2\n2 3\n3 1\n#\n1 2\n", "this is TGF"),
        ("0 5 towns id\n0 1 1.5\n1 0 1.5\n", "GWT"),
        ("DIMENSION : 5\nEDGE_DATA_SECTION\n1 2\n-1\nEOF\n", "TSPLIB"),
        ("link(1,2). link(2,3).\n", "ASP facts"),
        ("vertex(1..5). e(1,2). e(Y,X) :- e(X,Y).", "if e/2 has the edges"),
        ("v 1 2\ne 1 2\ne 2 3\n", "line 1: the edges start with e"),
        ("from,to\n1,2\n#DIV/0!,3\n", "line 3: unknown good"),
        ("index,plot,next\n1,1,2\n2,2,3\n3,3,9\n", "line 4: unknown good '9'"),
        (",1,2,3,4,5\n1,0,1,0,0,0\n2,1,0,1,0,0\n3,0,1,0,x,0\n", "adjacency matrix"),
    ],
)
def test_other_and_damaged_graphs_are_named(write, text, message):
    with pytest.raises(InputError, match=message):
        mmsasp.load(FIVE, graph=write(text))


ONE, OTHER = "cafe\u0301", "caf\u00e9"
"""The first spelling in each file is the one that is kept."""
CAFE = Scenario(nx.path_graph([ONE, "b"]), {ONE: [1, 2]})
NODES = {"nodes": [{"id": ONE, OTHER: 1}, {"id": "b", ONE: 2}], "links": [{"source": OTHER, "target": "b"}]}
GRAPHML = f"""<graphml xmlns="g" xmlns:o="other"><key id="v" attr.name="{OTHER}"/><graph>
<node id="{ONE}"><data key="v">1</data><o:data key="v">9</o:data></node><o:node id="c"/>
<node id="b"><data key="v">2</data></node><edge source="{OTHER}" target="b"/></graph></graphml>"""


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (json.dumps({"goods": [ONE, "b"], "edges": [[OTHER, "b"]], "agents": {ONE: {OTHER: 1, "b": 2}}}), {}),
        (f'good("{ONE}";b). edge("{OTHER}",b). agent("{ONE}"). value("{OTHER}","{OTHER}",1; "{ONE}",b,2).', {}),
        (f"agent,good,value\n{ONE},{ONE},1\n{OTHER},b,2\n", {}),
        (f"good,{OTHER}\n{ONE},1\nb,2\n", {"value": ONE}),
        (json.dumps({ONE: {ONE: 1}, "b": {OTHER: 2}}), {"transpose": True}),
        (json.dumps(NODES), {"value": ONE}),
        (GRAPHML, {"value": ONE}),
    ],
)
def test_a_name_is_one_name_in_either_unicode_form(write, text, options):
    assert mmsasp.load(write(text), **options) == CAFE


def test_a_result_may_spell_its_names_in_the_other_form(write, tmp_path):
    result = mmsasp.solve(CAFE)
    mmsasp.save(result, tmp_path / "r.json")
    text = (tmp_path / "r.json").read_text(encoding="utf-8")
    assert mmsasp.load_result(write(text.replace(ONE, OTHER)), CAFE) == result
    with pytest.raises(InputError, match="mms: an agent is repeated"):
        mmsasp.load_result(write(text.replace('"mms": {', f'"mms": {{"{OTHER}": "9", ')), CAFE)


@pytest.mark.parametrize(
    "text",
    [
        f':- not assign("{OTHER}",_).',
        f':- good_name(G,"{OTHER}"), not assign(G,_).',
        f'needs("{ONE}!",b). :- needs("{OTHER}!",G), not assign(G,_).',
    ],
)
def test_own_rules_may_do_so_too(write, text):
    assert mmsasp.enumerate(CAFE, require="any", count=True, rules=write(text)) == 2


def test_the_same_holds_in_python():
    rows = {ONE: {ONE: 1}, "Bob": {OTHER: 2}}
    scenario = Scenario("complete", rows, counts={OTHER: 2}, forbidden={OTHER: [OTHER]}, positions={OTHER: (0, 1)})
    assert (scenario.goods, scenario.counts, scenario.positions) == ((ONE,), {ONE: 2, "Bob": 1}, {ONE: (0, 1)})
    assert scenario.value(f"{OTHER}#2", [OTHER]) == 1
    assert Scenario(nx.path_graph([ONE, "b"]), pd.DataFrame({OTHER: [1], "b": [2]}, index=[ONE])) == CAFE


@pytest.mark.parametrize(
    "text",
    [
        f"agent,{ONE},{OTHER}\nAnn,1,2\n",
        json.dumps({"Ann": {ONE: 1, OTHER: 2}}),
        json.dumps({ONE: [1], OTHER: [2]}),
        json.dumps({"goods": [ONE, OTHER], "edges": [], "agents": {"Ann": {}}}),
    ],
)
def test_a_name_in_both_forms_is_repeated(write, text):
    with pytest.raises(InputError, match=r"repeated|the same name"):
        mmsasp.load(write(text))


def test_graphml_elements_of_another_namespace_are_ignored(write):
    scenario = mmsasp.load(write(GRAPHML), value=OTHER)
    assert [scenario.value(OTHER, [good]) for good in scenario.goods] == [1, 2]
