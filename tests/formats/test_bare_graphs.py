"""Graph files with no values, as `worst-case` and an atlas read them."""

import networkx as nx
import pytest

import mmsasp
from mmsasp.core.errors import InputNote
from mmsasp.formats.graphs.bare import bare_graph


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 4\n4 1\n4 5\n",
        "0 1 {}\n1 2 {}\n2 3 {}\n3 0 {}\n3 4 {}\n",
        "source,target\na,b\nb,c\nc,d\nd,a\nd,e\n",
        ",from,to,weight\n0,a,b,3\n1,b,c,3\n2,c,d,1\n3,d,a,2\n4,d,e,7\n",
        "a b 2.5\nb c 1\nc d 1\nd a 1\nd e 4\n",
        "0 1 0 1 0\n1 0 1 0 0\n0 1 0 1 0\n1 0 1 0 1\n0 0 0 1 0\n",
        ",a,b,c,d,e\na,0,1,0,1,0\nb,1,0,1,0,0\nc,0,1,0,1,0\nd,1,0,1,0,1\ne,0,0,0,1,0\n",
        "# made by networkx\n0 1 3\n1 2\n2 3\n3 4\n4\n",
        "5 5\n2 4\n1 3\n2 4\n1 3 5\n4\n",
        "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 1\ne 4 5\n",
        "DlC \n",
        ",0,1,2,3,4\n0,0,1,0,1,0\n1,1,0,1,0,0\n2,0,1,0,1,0\n3,1,0,1,0,1\n4,0,0,0,1,0\n",
        "a,b,c,d,e\n0,1,0,1,0\n1,0,1,0,0\n0,1,0,1,0\n1,0,1,0,1\n0,0,0,1,0\n",
        ",0,1\n0,0,1\n1,1,2\n2,2,3\n3,3,0\n4,3,4\n",
        "a: b d\nb: a c\nc: b d\nd: a c e\ne: d\n",
        "0: 1 3\n1: 0 2\n2: 1 3\n3: 0 2 4\n4: 3\n",
        '{"goods": [1, 2, 3, 4, 5], "edges": [[1, 2], [2, 3], [3, 4], [4, 1], [4, 5]]}',
        '{"goods": [1, 2, 3, 4, 5], "edges": [[1, 2], [2, 3], [3, 4], [4, 1], [4, 5]], "agents": {"a": {}}}',
    ],
)
@pytest.mark.filterwarnings("ignore:.*(only the columns|taken for a title)")
def test_graph_files_with_no_values(text, write):
    assert nx.is_isomorphic(bare_graph(write(text)).graph, nx.Graph([(1, 2), (2, 3), (3, 4), (4, 1), (4, 5)]))


@pytest.mark.parametrize(
    "text",
    [
        "[(0, 1), (1, 2), (2, 0)]",
        "1-2 2-3 3-1",
        "1-2 2-3",
        "a-b\nb-c\nc-a\n",
        "cycle:8\n",
        "1 2\n3 4\n4 5\n",
        "(a, b)\n(b, c)\n",
    ],
)
def test_other_texts_are_not_taken_for_small_graphs(text, write):
    with pytest.raises(mmsasp.InputError):
        bare_graph(write(text))


@pytest.mark.parametrize(
    "text, options, sizes",
    [
        ("1 2\n2 3\n", [], "3 goods, 2 edges"),
        ("0 1 1\n1 0 1\n1 1 0\n", [], "3 goods, 3 edges"),
        ("1 2 1\n2 3 1\n3 4 1\n", ["--ends", "1,2"], "4 goods, 3 edges"),
        ("w,x,y\n1,a,b\n2,b,c\n", ["--ends", "x,y"], "3 goods, 2 edges"),
    ],
)
def test_the_command_says_what_it_has_read(text, options, sizes, run, write):
    ran = run("worst-case", write(text), "--agents", "2", *options)
    assert ran.status == 0 and sizes in ran.err


@pytest.mark.parametrize(
    ("text", "name", "options", "message"),
    [
        (
            "D1{\n",
            "one.txt",
            ["--graph-format", "graph6"],
            "one.txt: line 1: not valid graph6: 'D1{' has the character '1'",
        ),
        ("D~\n", "short.g6", [], "short.g6: line 1: not valid graph6"),
    ],
)
def test_damaged_graph6_is_not_taken_for_another_graph(text, name, options, message, run, write):
    ran = run("worst-case", write(text, name), "--agents", 2, *options)
    assert ran.status == 2 and message in ran.err


@pytest.mark.parametrize(("text", "line"), [("D~\nCl\n", 1), ("Cl\nC~\nD1{\nCl\n", 3)])
def test_a_sweep_names_the_damaged_line_of_graph6(text, line, run, write, tmp_path):
    write(text, "some.g6")
    spec = write('time_limit = 60\n[[worst_case]]\ngraphs = "some.g6"\nagents = 3\n', "spec.toml")
    ran = run("experiment", spec, "-o", tmp_path / "out")
    assert ran.status == 2 and f"some.g6: line {line}: not valid graph6" in ran.err


def test_the_rules_of_a_scenario_are_not_dropped_in_silence(recwarn):
    bare_graph(mmsasp.Scenario(nx.path_graph(3), {"a": {}}))
    assert not recwarn
    with pytest.warns(InputNote, match="not the rules"):
        bare_graph(mmsasp.Scenario(nx.path_graph(3), {"a": {}}, rules={"most_goods": 1}))
