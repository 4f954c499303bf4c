import itertools
import math
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import certify
import hypercert

from . import peers

TRIANGLE = [["a", "b"], ["b", "c"], ["a", "c"]]


def test_two_pin_edges_give_the_resistance_distance():
    graph, hypergraph = peers.karate()
    pairs = [(0, 33), (33, 0), (5, 16), (11, 26), (2, 3)]
    for (u, v), found in zip(pairs, hypercert.responses(hypergraph, pairs), strict=True):
        peer = nx.resistance_distance(graph, u, v, weight="weight", invert_weight=False)
        assert found
        assert abs(found.value - peer) <= found.error_bar + 1e-12
        assert found.error_bar <= 1e-9 * peer


@settings(max_examples=60)
@given(peers.hypergraphs(), peers.accuracies, st.data())
def test_the_interval_contains_the_exact_value(graph, accuracy, data):
    u, v = data.draw(peers.subsets(graph, least=2))
    with peers.spoiled(accuracy[1]):
        found = hypercert.response(graph, u, v, rtol=accuracy[0])
    arcs = nx.DiGraph(arc for e in graph.edges for arc in itertools.product(*peers.sides(e)))
    if u not in arcs or v not in nx.descendants(arcs, u):
        assert found.lower == found.upper == found.value == math.inf
        return
    demand = [(w == u) - (w == v) for w in range(graph.n)]
    true = -2 * peers.optimum(certify.Problem(graph, demand))[1]
    assert found.lower <= true <= found.upper
    assert abs(Fraction(found.value) - true) <= found.error_bar


def test_by_hand():
    found = hypercert.response(TRIANGLE, "a", "b", exact=True)
    assert found.lower == found.upper == Fraction(2, 3)
    assert found.error_bar > 0  # No float is 2/3.
    one_edge = hypercert.response([range(5)], 1, 3, weights=[4], exact=True)
    assert one_edge.lower == Fraction(1, 4)


def test_a_vertex_with_itself_is_zero_even_in_no_edge():
    graph = certify.Hypergraph(3, [[0, 1]])
    found = hypercert.responses(graph, [(0, 0), (2, 2), (0, 2)])
    assert [(r.lower, r.upper, r.error_bar) for r in found] == [
        (0, 0, 0),
        (0, 0, 0),
        (math.inf, math.inf, 0),
    ]


def test_the_ground_joins_components():
    edges, ground = [["a", "b"], ["c", "d"]], ["b", "c"]
    pairs = [("a", "d"), ("a", "c"), ("b", "c")]
    assert [r.upper for r in hypercert.responses(edges, pairs, ground=ground, exact=True)] == [
        2,
        1,
        0,
    ]


def test_direction_makes_a_pair_differ_from_its_reverse():
    arcs = [hypercert.Directed([u], [v]) for u, v in ("ab", "bc", "ca", "cd")]
    found = hypercert.responses(arcs, map(tuple, ["ab", "ba", "ad", "da"]), exact=True)
    assert [pair.upper for pair in found] == [1, 2, 3, math.inf]
    assert all(found)
    assert hypercert.response(arcs, "d", "a", ground=["b", "d"], exact=True).upper == 2
    assert found.to_pandas()["lower"].tolist() == [1, 2, 3, math.inf]


@settings(max_examples=30)
@given(peers.hypergraphs(directed=False), st.data())
def test_a_ground_acts_as_one_vertex(graph, data):
    (u, v), held = data.draw(peers.subsets(graph, least=2)), data.draw(peers.subsets(graph, 2))
    one = {held[1]: held[0]}
    edges = [sorted({one.get(w, w) for w in edge}) for edge in graph.edges]
    merged = certify.Hypergraph(graph.n, edges, graph.weights)
    true = hypercert.response(merged, one.get(u, u), one.get(v, v), exact=True).lower
    assert hypercert.response(graph, u, v, ground=held, exact=True).lower == true


def test_a_journal_tells_a_directed_edge_from_its_reverse(tmp_path):
    def run(edge):
        found = hypercert.responses([edge], [(0, 1)], vertices=[0, 1], resume=tmp_path / "journal")
        return found[0].value

    assert run([0, 1]) == pytest.approx(1)
    with pytest.warns(UserWarning, match="none is reused"):
        assert run(hypercert.Directed([1], [0])) == math.inf


def test_an_unknown_vertex_fails_alone():
    bad, good = hypercert.responses(TRIANGLE, pd.DataFrame({"u": ["a", "a"], "v": ["z", "b"]}))
    assert (bad.status, bad.lower, bool(bad)) == ("error", None, False)
    assert "'z'" in bad.message
    assert math.isnan(bad.value)
    assert good.lower <= Fraction(2, 3) <= good.upper


@pytest.mark.parametrize("pairs", ["ab", ["ab"], [("a", "b", "c")], [1], 3])
def test_malformed_pairs(pairs):
    with pytest.raises(certify.InputError, match="pairs"):
        hypercert.responses(TRIANGLE, pairs)


@pytest.mark.parametrize(
    "change", [{"rtol": "1e-20"}, {"weights": [2, 2, 2]}, {"ground": ["b", "c"]}, {"exact": True}]
)
def test_a_journal_serves_only_the_same_question(tmp_path, change):
    pairs, journal = [("a", "b")], tmp_path / "journal"
    first = hypercert.responses(TRIANGLE, pairs, resume=journal)
    recorded = journal.read_bytes()
    assert hypercert.responses(TRIANGLE, pairs, resume=journal) == first
    assert journal.read_bytes() == recorded
    with pytest.warns(UserWarning, match="none is reused"):
        changed = hypercert.responses(TRIANGLE, pairs, resume=journal, **change)
    assert changed == hypercert.responses(TRIANGLE, pairs, **change)


def test_processes_need_no_main_guard(tmp_path):
    (tmp_path / "solver.py").write_text("raise SystemExit('this is the user s own')")
    (tmp_path / "script.py").write_text(
        "import hypercert\n"
        "print('started')\n"
        "found = hypercert.responses([[0, 1], [1, 2, 3]], [(0, 1), (0, 3)], jobs=2)\n"
        "print([round(r.value, 6) for r in found])\n"
    )
    run = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert (run.stdout, run.stderr) == ("started\n[1.0, 2.0]\n", "")


def test_e_coli(data):
    with pytest.warns(UserWarning, match="tail"):
        graph = hypercert.read_hypergraph(data / "hif/data/e-coli.json")
    pairs = [("glc__D_e", "co2_e"), ("pyr_c", "etoh_e"), ("etoh_e", "pyr_c")]
    found = [pair.value for pair in hypercert.responses(graph, pairs, rtol="1e-12")]
    assert found == pytest.approx([2.2517637561, 1.1863963492, 1.2015331613], abs=1e-10)


def test_house_committees(data):
    path = data / "benson/house-committees/hyperedges-house-committees.txt"
    with pytest.warns(UserWarning, match="repeated"):
        graph = hypercert.read_hypergraph(path)
    found = hypercert.response(graph, 1, 1290)
    assert abs(found.value - 1.003632435343) <= found.error_bar + 1e-12


def test_a_pair_is_posed_on_its_own_components():
    edges = [edge for v in range(0, 4000, 4) for edge in ([v, v + 1, v + 2], [v + 2, v + 3])]
    with peers.watched() as problems:
        found = hypercert.responses(edges, [(8, 11), (0, 7)], ground=[2, 4, 3000], exact=True)
        one = hypercert.response(edges, 40, 43, exact=True)
    assert [problem.n for problem in problems] == [4, 8, 4]
    assert [pair.lower for pair in (*found, one)] == [2, 3, 2]


def test_the_potentials_have_bounds_that_are_wide_only_where_x_is_free(tmp_path):
    """b may lie anywhere between a and c. The last component carries no current."""
    edges = [["a", "b", "c"], ["c", "d"], ["y", "z"]]
    found = hypercert.response(edges, "a", "d", bars=True, proof=tmp_path / "p.zip")
    for answer in (found, hypercert.verify(tmp_path / "p.zip").answer):
        lower, upper = answer.potentials.x_lower[:4], answer.potentials.x_upper[:4]
        assert (lower <= [2, 1, 1, 0]).all() and (upper >= [2, 2, 1, 0]).all()
        assert upper - lower == pytest.approx([0, 1, 0, 0], abs=1e-3)
        assert answer.lower <= 2 <= answer.upper and "at 1 of 6 vertices" in str(answer)
    grounded = hypercert.response(edges, "a", "d", ground="c", bars=True).potentials.by_name
    assert (grounded["a"], grounded["d"]) == pytest.approx((1, -1), abs=1e-4)
    assert "each potential is within" in str(hypercert.response(edges[1:], "c", "d", bars=True))


def test_potentials_without_bounds_say_when_they_may_not_be_unique():
    def title(edges):
        return hypercert.response(edges, 0, 2).plot(Figure().add_subplot()).get_title()

    assert "not unique" in title([[0, 1, 2]]) and "unique" not in title([[0, 1], [1, 2]])
    assert "not be unique" in str(hypercert.ground([[0, 1, 2]], {0: 1}, at=[2]))
    with pytest.raises(certify.InputError, match="bars=True"):
        hypercert.response([[0, 1, 2]], 0, 2).potentials  # noqa: B018
    with pytest.raises(certify.InputError, match="count"):
        hypercert.response([[0, 1, 2, 3]], 0, 2, split="star", bars=True)


def test_the_command_saves_the_potentials(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.txt").write_text("a b\nb c\nd e\n")
    call = "response", "g.txt", "--pair", "a", "c", "--save-x", "x.csv", "--proof", "p.zip"
    assert cli(*call).code == cli("verify", "p.zip", "--save-x", "again.csv").code == 0
    header, *rows = (line.split(",") for line in (tmp_path / "x.csv").read_text().splitlines())
    assert header == ["name", "value", "lower", "upper"]
    for (_, _, lower, upper), true in zip(rows, (2, 1, 0), strict=False):
        assert true - 1e-4 < Fraction(lower) <= true <= Fraction(upper) < true + 1e-4
    assert (tmp_path / "again.csv").read_text() == (tmp_path / "x.csv").read_text()
    run = cli("response", "g.txt", "--pair", "a", "d", "--save-x", "none.csv")
    assert (run.code, "has no potentials" in run.err) == (0, True)
    assert "does not apply" in cli("response", "g.txt", "--pairs", "g.txt", "--bars").err
