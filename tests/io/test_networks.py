"""Capacities as weights, and the source and sink of a DIMACS flow problem."""

import json
from fractions import Fraction

import pytest

import hypercert
from hypercert import InputError
from hypercert._io import read_network

from .questions import spelled
from .small import read

nx = pytest.importorskip("networkx")
FLOW = "c a toy\np max 4 4\nn 1 s\nn 4 t\na 1 2 3\na 2 4 0.5\na 1 3 0\na 3 4 7\n"


@pytest.mark.filterwarnings("ignore:.*1 zero-weight edge")
def test_a_flow_problem_has_arcs_and_terminals(saved, cli):
    found = read_network(path := saved("a.max", FLOW))
    assert spelled(found.graph) == "1 > 2 *3 | 2 > 4 *1/2 | 3 > 4 *7"
    assert (found.source, found.sink, found.infinity) == ((1,), (4,), None)
    assert json.loads(cli("info", path, "--json").out)["sink"] == [4]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("n 4 t", "n 5 t", "line 4: expected `n VERTEX s`"),
        ("n 4 t", "n 1 t", "both a source and a sink"),
        ("max 4 4", "max 4 8", "the header has 8 edges"),
        ("a 1 2 3", "a 1 2", "line 5: expected two vertices and a weight"),
    ],
)
def test_a_bad_flow_problem(saved, old, new, message):
    with pytest.raises(InputError, match=message):
        read_network(saved("a.max", FLOW.replace(old, new)))


@pytest.mark.filterwarnings("ignore:.*ignored 1 column")
@pytest.mark.parametrize("kind", ["object", "frame", "json", "gml", "graphml", "edgelist"])
def test_capacity_comes_before_weight_and_a_missing_one_is_infinite(tmp_path, kind):
    given = graph = nx.Graph()
    graph.add_edge("a", "b", capacity=2.0, weight=9)
    graph.add_edge("b", "c", capacity=0.25, weight=9)
    graph.add_edge("c", "d", weight=9)
    if kind == "frame":
        given = nx.to_pandas_edgelist(graph)
    elif kind == "json":
        (given := tmp_path / "a").write_text(json.dumps(nx.node_link_data(graph, edges="links")))
    elif kind != "object":
        getattr(nx, f"write_{kind}")(graph, given := tmp_path / "a")
    found = read_network(given)
    assert spelled(found.graph) == "a b *2 | b c *1/4 | c d *13/4"
    assert found.infinity == Fraction(13, 4)
    assert read(given)[0].weights == [9, 9, 9]  # Only a cut has capacities.


def test_a_cut_with_a_list_as_its_demand_reads_its_edges_once():
    found = hypercert.min_cut(iter([[0, 1], [1, 2]]), demand=[3, 0, -3], weights=[1, 2])
    assert (found.value, found.vertices) == (-2, (0,))


def test_without_capacities_the_weights_serve(saved):
    assert read_network(nx.Graph([(0, 1, {"weight": 3}), (1, 2)])).graph.weights == [3, 1]
    with pytest.raises(InputError, match="line 3: the weight is missing"):
        read_network(saved("a.csv", "from,to,capacity\na,b,2\nb,c,\n"))


@pytest.mark.parametrize(
    "text",
    [
        "edge,vertex,capacity/e,a,5/e,b,5/e,c,5/f,c,7/f,d,7",
        "members,capacity/a;b;c,5/c;d,7",
        "V1,V2,V3,Capacity/a,b,c,5/c,d,,7",
    ],
)
def test_every_layout_takes_its_capacities(saved, text):
    found = read_network(saved("a.csv", text.replace("/", "\n")))
    assert spelled(found.graph) == "a b c *5 | c d *7"
