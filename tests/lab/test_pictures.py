from xml.etree import ElementTree

import networkx as nx
import pytest
from cases import EXAMPLES
from matplotlib.figure import Figure

import mmsasp
from mmsasp import Scenario
from mmsasp.lab.pictures.placement import place

NAMES = ["<b>", "$x$", "$\\oops{$", "[red]"]


@pytest.fixture
def awkward():
    graph = nx.path_graph(NAMES)
    graph.add_node("island")
    scenario = Scenario(graph, {"_$a$<i>": [2, 2, 2, 2, 0], "\x1b[2J": [2, 2, 2, 2, 1]})
    return scenario, mmsasp.solve(scenario)


def test_names_stay_text_in_a_picture(awkward, tmp_path):
    mmsasp.draw(*awkward, tmp_path / "picture.svg")
    texts = {element.text for element in ElementTree.parse(tmp_path / "picture.svg").iter()}
    assert {*NAMES, "_$a$<i>: 4 (share 4)", "left over"} <= texts


def test_names_stay_text_in_a_repl_and_a_notebook(awkward):
    _, result = awkward
    assert all(name in repr(result) for name in NAMES)
    assert "\x1b" not in repr(result)
    assert "&lt;b&gt;" in result._repr_html_()
    assert "<b>" not in result._repr_html_()


def test_a_notebook_gets_a_picture(awkward):
    assert mmsasp.draw(*awkward)._repr_png_().startswith(b"\x89PNG")


def test_a_legend_keeps_a_name_that_older_matplotlib_would_drop(awkward, monkeypatch):
    def older(figure, handles, labels, **settings):
        return real(figure, *zip(*(pair for pair in zip(handles, labels) if pair[1][0] != "_")), **settings)

    real = Figure.legend
    monkeypatch.setattr(Figure, "legend", older)
    assert mmsasp.draw(*awkward).legends[0].texts[0].get_text().startswith("_$a$")


def test_a_shuffled_grid_is_drawn_as_a_grid():
    graph = nx.Graph(sorted(nx.grid_2d_graph(3, 5).edges, key=lambda edge: hash(edge) % 7))
    points = place(Scenario(graph, [[1] * 15]), range(15))
    assert set(points) == {(x, -y) for x in range(5) for y in range(3)}


def test_coordinates_are_used():
    scenario = Scenario(nx.path_graph(3), [[1, 1, 1]], positions={0: (0, 0), 1: (5, 1), 2: (2, 7)})
    assert place(scenario, range(3)) == [(0, 0), (5, 1), (2, 7)]


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.svg", b"<?xml")])
def test_the_command(run, tmp_path, name, start):
    assert run("draw", EXAMPLES / "no-allocation.json", "-o", tmp_path / name).status == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize("graph", [nx.empty_graph(0), nx.empty_graph(1), nx.complete_graph(12), nx.petersen_graph()])
def test_each_bundle_has_its_own_look(graph, tmp_path):
    scenario = Scenario(graph, {"a": [1] * len(graph)}, counts={"a": 10})
    lines = mmsasp.draw(scenario, mmsasp.solve(scenario), tmp_path / "a.png").axes[0].lines
    assert len({(line.get_color(), line.get_marker()) for line in lines}) == len(lines) >= 10


def test_a_saved_result_is_checked_and_drawn(run, write, tmp_path):
    saved = write(run("solve", EXAMPLES / "offices.json", "--json").out)
    assert run("draw", EXAMPLES / "offices.json", "-o", tmp_path / "a.svg", saved).status == 0
    assert "(share 8)" in (tmp_path / "a.svg").read_text()
    assert run("draw", EXAMPLES / "no-allocation.json", saved, "-o", tmp_path / "b.svg").status == 1
