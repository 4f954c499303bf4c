"""Direction is kept by every reader that meets it, and lost by no writer in silence."""

import json
from types import SimpleNamespace

import pytest

import certify
from hypercert import Directed, MalformedError, Problem

from .questions import spelled
from .small import read

EDGES = [Directed(["a", "b"], ["c"]), Directed(["c"], ["c", "d"])]
SPELLED = "a b > c | c > c d"
PINS = [
    (e, v, side)
    for e, edge in enumerate(EDGES)
    for side in ("tail", "head")
    for v in getattr(edge, side)
]
HIF = {
    "network-type": "directed",
    "incidences": [{"edge": e, "node": v, "direction": side} for e, v, side in PINS],
}


def test_lists_and_tables(saved):
    assert spelled(Problem([*EDGES, ["a", "d"]], {}).hypergraph) == f"{SPELLED} | a d"
    frame = pytest.importorskip("pandas").DataFrame(PINS, columns=["edge", "node", "direction"])
    for given in (frame, saved("a.csv", frame.to_csv()), saved("a.json", json.dumps(HIF))):
        graph, warned = read(given)
        assert (spelled(graph), warned) == (SPELLED, [])
        assert spelled(read(given, undirected=True)[0]) == "a b c | c d"
    with pytest.raises(MalformedError, match=r"edges\[0\].*a tail and a head"):
        Problem([Directed(["a"], [])], {})


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
def test_libraries(monkeypatch):
    xgi, nx, hnx = map(pytest.importorskip, ("xgi", "networkx", "hypernetx"))
    graph = xgi.DiHypergraph()
    graph.add_nodes_from("abcd")
    graph.add_edges_from([(edge.tail, edge.head) for edge in EDGES] + [(["a"], [])])
    graph, warned = read(graph)
    assert spelled(graph) == SPELLED and "1 one-sided edge" in warned[0]
    assert (
        spelled(read(nx.DiGraph([("b", "a", {"weight": 2}), ("a", "b")]))[0]) == "b > a *2 | a > b"
    )
    monkeypatch.setattr(
        "requests.get", lambda _: SimpleNamespace(text="{}")
    )  # It fetches a schema.
    assert spelled(read(hnx.from_hif(HIF | {"incidences": HIF["incidences"][:3]}))[0]) == "a b > c"


def test_the_flag_makes_the_first_pin_the_tail(saved):
    graph, warned = read(saved("a.hgr", "3 3\n3 1 2\n2\n1 1\n"), directed=True)
    assert spelled(graph) == "3 > 1 2 | 1" and "1 one-sided edge" in warned[0]
    assert spelled(read(saved("a.csv", "target,source\na,b\n"), directed=True)[0]) == "b > a"


def test_convert_keeps_direction_or_refuses(cli, saved, tmp_path):
    path = saved("a.json", json.dumps(HIF))
    for name in ("b.json", "b.hif"):
        assert cli("convert", path, "-o", tmp_path / name).code == 0
        assert spelled(read(tmp_path / name)[0]) == SPELLED
    theirs = pytest.importorskip("xgi").read_hif(tmp_path / "b.hif")
    assert theirs.edges.dimembers() == [({"a", "b"}, {"c"}), ({"c"}, {"c", "d"})]
    refused = cli("convert", path, "-o", tmp_path / "b.hgr")
    assert refused.code == 2 and "--undirected" in refused.err
    assert cli("convert", tmp_path / "b.json", "--undirected", "-o", tmp_path / "b.hgr").code == 0


def test_convert_and_info_keep_masses_and_bounds(cli, saved, tmp_path):
    edges, fixed = saved("a.txt", "a b\nb c\n"), saved("f.csv", "a,1\nb,\nc,0\n")
    flags, target = ("--fixed", fixed, "--mass", 2), tmp_path / "p.json"
    assert cli("convert", edges, *flags, "-o", target).code == 0
    assert list(certify.load_problem(target).fixed) == [True, False, True]
    for call in ((target,), (edges, *flags)):
        found = json.loads(cli("info", *call, "--json").out)
        assert (found["fixed"], found["with_mass"], "bounded_below" in found) == (2, 3, False)
    assert "masses and bounds" in cli("convert", target, "-o", tmp_path / "p.hif").err
    assert cli("convert", edges, *flags, "-o", tmp_path / "p.hif").code == 2
