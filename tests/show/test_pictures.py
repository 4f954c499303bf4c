import sys
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

from certify import Directed, Hypergraph, InputError, Vector
from hypercert._show import Scene, plot, require_plotting, save_picture

pytest.importorskip("matplotlib")

from matplotlib.figure import Figure
from matplotlib.patches import ArrowStyle, FancyArrowPatch, Polygon

from hypercert._show.pictures.scale import Scale

CHAIN = Hypergraph([f"v{v}" for v in range(302)], [[v, v + 1, v + 2] for v in range(300)])


def texts(path):
    """Matplotlib draws text in SVG as shapes, under a comment that holds the text."""
    parser = ElementTree.XMLParser(target=ElementTree.TreeBuilder(insert_comments=True))
    nodes = ElementTree.parse(path, parser).iter(ElementTree.Comment)
    return {node.text.strip() for node in nodes}


def drawn(graph, values, **more):
    """The main panel, and the place of each name on it."""
    axes = plot(Scene(graph, Vector(values), "x", **more), Figure().add_subplot())
    return axes, {text.get_text(): np.array(text.xy) for text in axes.texts}


def test_names_stay_text_and_tiny_values_show(tmp_path):
    graph = Hypergraph(["$\\bad$", "<b>", "a--b", "new\nline"], [[0, 1, 2], [2, 3]])
    scene = Scene(graph, Vector([0, "1e-400", 0, "-1e-400"]), "Potentials", [-1, -9])
    save_picture(scene, tmp_path / "p.svg")
    expected = {"$\\bad$", "&lt;b&gt;", "new\\nline", "value / 1e-400", "Gap by iteration"}
    assert expected <= texts(tmp_path / "p.svg")


def test_characters_that_the_font_lacks_give_one_warning(tmp_path):
    scene = Scene(Hypergraph(["東京", "大阪"], [[0, 1]]), Vector([0, 1]), "Potentials")
    with pytest.warns(UserWarning, match="font.family") as caught:
        save_picture(scene, tmp_path / "p.svg")
    assert len(caught) == 1


def test_pagerank_of_a_large_hypergraph(cli, tmp_path):
    (tmp_path / "chain.txt").write_text("".join(f"v{v},v{v + 1},v{v + 2}\n" for v in range(120)))
    run = cli("pagerank", tmp_path / "chain.txt", "--seeds", "v0", "--plot", tmp_path / "p.svg")
    assert run.code == 0
    assert {"v0", "All 122 values", "conductance", "Gap by iteration"} <= texts(tmp_path / "p.svg")


@pytest.mark.parametrize(
    "call, name, start",
    [
        ("response --pair a d --ground c", "p.PNG", b"\x89PNG"),
        ("resolvent --at a --lambda 1", "p.svg", b"<?xml"),
        ("heat --at a --time 1 --steps 1", "p.pdf", b"%PDF"),
    ],
)
def test_each_command_draws(cli, tmp_path, call, name, start):
    (tmp_path / "edges.txt").write_text("a,b,c\nc,d\nb,d\n")
    command, *rest = call.split()
    assert cli(command, tmp_path / "edges.txt", *rest, "--plot", tmp_path / name).code == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_of_a_large_hypergraph_the_peak_and_the_trough_are_drawn():
    values = [max(0, 9 - abs(v - 50)) - max(0, 9 - abs(v - 250)) for v in range(302)]
    _, places = drawn(CHAIN, values)
    assert {f"v{v + step}" for v in (50, 250) for step in range(-5, 6)} <= set(places)
    assert "v150" in drawn(CHAIN, values, marked=[150])[1]


@pytest.mark.parametrize(
    "values, kind",
    [
        (np.linspace(-1, 1, 99), "linear"),
        (1 / np.arange(1, 100) ** 2, "log"),
        (np.r_[1, -1, np.linspace(-1e-3, 1e-3, 97)], "symlog"),
        (np.r_[1, 0, 0.5 + np.linspace(-1e-3, 1e-3, 97)], "symlog"),
    ],
)
def test_a_spike_does_not_flatten_the_other_values(values, kind):
    scale = Scale.of(Vector(values))
    colours = np.array(scale.colours(scale.shown)(scale.shown))
    assert scale.kind == kind and np.ptp(np.quantile(colours, [0.1, 0.9])) > 0.15


@pytest.mark.parametrize(
    "edges, outlined",
    [
        ([[0, 1, 2, 3], [3, 4], [5, 6], [6]], [[0, 1, 2, 3], [6]]),
        ([range(1, 9), *([0, v] for v in range(1, 9))], []),  # It would surround vertex 0.
    ],
)
def test_vertices_are_apart_and_an_outline_holds_only_its_pins(edges, outlined):
    axes, places = drawn(Hypergraph(9, edges), range(9))
    assert min(np.linalg.norm(p - q) for p, q in combinations(places.values(), 2)) > 0.3
    outlines = [patch.get_path() for patch in axes.patches if isinstance(patch, Polygon)]
    held = [[v for v in range(9) if path.contains_point(places[str(v)])] for path in outlines]
    assert held == outlined


def test_arrows_run_from_tail_to_head_and_fixed_vertices_are_set_apart():
    graph = Hypergraph(4, [Directed([1], [0]), Directed([0], [2, 3])])
    axes, places = drawn(graph, range(4), fixed=np.array([False, True, False, False]))

    def name(point):
        return next((name for name, at in places.items() if np.allclose(at, point)), "hub")

    arrows = {
        tuple(map(name, patch._posA_posB))
        for patch in axes.patches
        if isinstance(patch, FancyArrowPatch)
        and isinstance(patch.get_arrowstyle(), ArrowStyle.CurveFilledB)
    }
    assert arrows == {("1", "0"), ("0", "hub"), ("hub", "2"), ("hub", "3")}
    assert [name(point) for point in axes.collections[1].get_offsets()] == ["1"]


@pytest.mark.parametrize(
    "graph, values",
    [
        (Hypergraph(0, []), []),
        (Hypergraph(1, [[0]]), [1]),
        (Hypergraph(70, []), [1] + [0] * 69),
        (CHAIN, [0] * 302),
    ],
)
def test_there_may_be_little_to_draw(graph, values, tmp_path):
    save_picture(Scene(graph, Vector(values), "Potentials"), tmp_path / "p.svg")
    assert any(text.startswith("Potentials") for text in texts(tmp_path / "p.svg"))


def test_classes_have_a_key_and_vertices_may_be_renamed():
    graph = Hypergraph(3, [[0, 1, 2]])
    axes, places = drawn(graph, [1, 1, 0], classes=["_a", "b", None], names="pqr")
    assert list(places) == ["p", "q", "r"]
    assert [text.get_text().strip() for text in axes.get_legend().texts] == ["_a", "b"]


def test_without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match="`plot` extra"):
        require_plotting("p.png")
    with pytest.raises(ImportError, match="pip install matplotlib"):
        plot(Scene(CHAIN, Vector([0] * 302), "x"))
