import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import certify
import hypercert
from hypercert._show import Scene, require_plotting, save_picture

pytest.importorskip("matplotlib")


def texts(path):
    """Matplotlib draws text in SVG as shapes, under a comment that holds the text."""
    parser = ElementTree.XMLParser(target=ElementTree.TreeBuilder(insert_comments=True))
    nodes = ElementTree.parse(path, parser).iter(ElementTree.Comment)
    return {node.text.strip() for node in nodes}


def test_names_stay_text_and_tiny_values_show(tmp_path):
    edges = [["$\\bad$", "<b>", "a--b"], ["a--b", "new\nline"]]
    problem = hypercert.Problem(edges, {"<b>": "1e-400", "new\nline": "-1e-400"})
    x = hypercert.solve(problem).certificate.x
    save_picture(Scene(problem.hypergraph, x, "Potentials", [-1, -9]), tmp_path / "p.svg")
    expected = {"$\\bad$", "&lt;b&gt;", "new\\nline", "value / 1e-400", "Gap by iteration"}
    assert expected <= texts(tmp_path / "p.svg")


def test_pagerank_of_a_large_hypergraph(cli, tmp_path):
    (tmp_path / "chain.txt").write_text("".join(f"{v},{v + 1},{v + 2}\n" for v in range(120)))
    run = cli("pagerank", tmp_path / "chain.txt", "--seeds", 0, "--plot", tmp_path / "p.svg")
    assert run.code == 0
    assert {"PageRank, sorted", "conductance", "Gap by iteration"} <= texts(tmp_path / "p.svg")


@pytest.mark.parametrize(
    "call, name, start",
    [
        ("response --pair cocoa basil --ground egg", "p.PNG", b"\x89PNG"),
        ("resolvent --at cocoa --lambda 1", "p.svg", b"<?xml"),
        ("heat --at cocoa --time 1 --steps 1", "p.pdf", b"%PDF"),
    ],
)
def test_each_command_draws(cli, tmp_path, fixtures, call, name, start):
    command, *rest = call.split()
    assert cli(command, fixtures / "apps/recipes.txt", *rest, "--plot", tmp_path / name).code == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_the_layout_keeps_vertices_apart():
    from hypercert._show.layout import layout

    points = layout(certify.Hypergraph(9, [[0, 1, 2, 3], [3, 4], [5, 6], [6]]))
    assert np.isfinite(points).all()
    assert pdist(points).min() > 0.5


def test_without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(certify.InputError, match="`plot` extra"):
        require_plotting("p.png")
