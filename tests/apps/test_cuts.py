"""`cut` and `improve`, against brute force over all sets, and the values of the public data."""

import csv
import itertools
import json
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import hypercert
from benchmarks.cut_cases import hops
from hypercert import InputError, improve, min_cut

from ..certify import cases, drawn, reference

WEIGHTS = [Fraction(0.1), Fraction(1, 3), Fraction(1, 10**30), Fraction(7 * 10**22), 1, 1, 2, 3]
CHAIN = [[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6], [6, 7], [5, 7]]


def small(rng, weights=WEIGHTS, widest=4):
    """A hypergraph with every kind of edge: as the plain evaluator takes it, and as we do."""
    n, edges, splits = rng.randint(4, 7), [], []
    for _ in range(rng.randint(n - 1, 2 * n)):
        pins, kind = rng.sample(range(n), rng.randint(2, widest)), rng.random()
        if kind < 0.2 and widest > 2:
            edges.append({"pins": pins, "split": len(splits)})
            splits.append(drawn.concave(rng, len(pins)))
        else:
            edges.append({"tail": pins[:1], "head": pins[1:]} if kind > 0.8 else pins)
    plain = {"version": 3, "vertices": n, "edges": edges, "splits": splits, "demand": [0] * n}
    plain["weights"] = [rng.choice(weights) for _ in edges]
    return plain, cases.read_problem(plain).hypergraph


def subsets(n):
    return (set(s) for size in range(n + 1) for s in itertools.combinations(range(n), size))


def test_a_cut_is_the_smallest_of_the_least():
    rng = random.Random(0)
    for _ in range(60):
        plain, graph = small(rng)
        demand = [rng.choice([0, 0, 1, -1]) * rng.choice(WEIGHTS) for _ in range(graph.n)]
        demand, ends = rng.choice([demand, None]), rng.sample(range(graph.n), 3)
        source, sink = (ends[:1], ends[1:]) if demand is None else (ends[: rng.randint(0, 1)], [])
        values = {
            frozenset(s): reference.cut(plain, s) - sum(demand[v] for v in s if demand)
            for s in subsets(graph.n)
            if s >= set(source) and s.isdisjoint(sink)
        }
        found, least = min_cut(graph, source, sink, demand), min(values.values())
        assert (found.status, found.value) == ("certified", least)
        assert set(found.vertices) == min((s for s in values if values[s] == least), key=len)
        cut = [e for e in range(graph.m) if reference.edge_cut(plain, e, found.vertices)]
        assert list(found.edges) == cut
        assert hypercert.check(found.problem, found.certificate, 0)


def test_the_flow_of_a_graph_is_a_maximum_flow():
    rng = random.Random(1)
    for _ in range(30):
        plain, graph = small(rng, widest=2)
        found, sent = min_cut(graph, 0, 1), [0] * graph.n
        for edge, w, flow in zip(plain["edges"], plain["weights"], found.flow, strict=True):
            directed = isinstance(edge, dict)
            u, v = edge["tail"] + edge["head"] if directed else edge
            assert (0 if directed else -w) <= flow <= w
            sent[u], sent[v] = sent[u] + flow, sent[v] - flow
        assert sent == [found.value, -found.value] + [0] * (graph.n - 2)
    assert min_cut([[0, 1, 2]], 0, 1).flow is None


def test_capacities_of_networkx_may_be_floats_or_missing():
    network = nx.DiGraph()
    network.add_edge("s", "a", capacity=0.1, weight=99)
    network.add_edge("s", "b", capacity=0.2)
    network.add_edges_from([("a", "t"), ("b", "t")])
    found = min_cut(network, "s", "t")
    assert (found.value, found.vertices) == (Fraction(0.1) + Fraction(0.2), ("s",))
    assert min_cut(network, sink="t", demand={"a": 10**6}).vertices == ()
    assert min_cut(network, sink="t", demand=[1, 10**6, 0, 0]).vertices == ("s",)
    with pytest.raises(InputError, match=r"no cut is finite: .* such as \['a', 't'\]"):
        min_cut(network, "a", "t")


def test_a_proof_knows_which_capacities_are_infinite(tmp_path):
    network, proof = nx.DiGraph([("s", "a"), ("a", "b")]), tmp_path / "cut.zip"
    network.add_edge("b", "t", capacity=2)
    min_cut(network, "s", "t", {"a": 1}, proof=proof)
    found = hypercert.verify(proof, input=network)
    assert found and found.answer.value == 1 and "3 stands for an infinite" in found.question
    with pytest.raises(InputError, match="no cut is finite"):
        min_cut(network, "s", "b", proof=tmp_path / "none.zip")
    assert not (tmp_path / "none.zip").exists()
    finite = hypercert.Problem(network, {}, weights=[3, 3, 2]).hypergraph
    assert min_cut(finite, "s", "b", proof=proof).value == 3
    assert "infinite capacity" in hypercert.verify(proof, input=network).objections[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: min_cut(CHAIN, [1]), "a cut needs a source and a sink, or a demand"),
        (lambda: min_cut(CHAIN, [1, 2], [2]), "the vertex 2 is both a source and a sink"),
        (lambda: min_cut(CHAIN, [1], [9]), "sink: no vertex is called 9"),
        (lambda: improve(CHAIN, []), "must hold some of the vertices in edges, not all"),
        (lambda: improve(CHAIN, range(1, 8)), "must hold some of the vertices in edges, not all"),
        (lambda: improve(CHAIN, [1, 2, 3], "0.599"), "epsilon: must be at least 0.6, the volume"),
        (lambda: improve(CHAIN, [1], seeds=[7]), "no set has a positive denominator"),
        (lambda: improve(CHAIN, [1, 2], math.inf, [7]), "no set has a positive denominator"),
        (lambda: improve(CHAIN, [1], math.nan), "epsilon: nan is not a finite number"),
    ],
    ids=lambda value: "case",
)
def test_a_question_with_no_answer_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_least_epsilon_is_allowed():
    assert improve(CHAIN, [1, 2, 3], "0.6").value == Fraction(1, 6)


def test_an_improved_set_has_the_least_ratio():
    rng, moved = random.Random(2), 0
    for _ in range(90):
        plain, graph = small(rng, rng.choice([WEIGHTS, [1, 2]]))
        known = set(rng.sample(range(graph.n), rng.randint(1, 3)))
        seeds = rng.sample(range(graph.n), rng.choice([0, 0, 1]))
        epsilon, d = rng.choice([Fraction(1, 4), 1, 1, 3, math.inf]), reference.degrees(plain)

        def overlap(s, known=known, epsilon=epsilon, d=d):
            beyond = [d[v] for v in s - known]
            if epsilon == math.inf:
                return 0 if beyond else sum(d[v] for v in s)
            return sum(d[v] for v in s & known) - epsilon * sum(beyond)

        ratios = {
            frozenset(s): Fraction(reference.cut(plain, s)) / overlap(s)
            for s in subsets(graph.n)
            if s >= set(seeds) and overlap(s) > 0
        }
        if not ratios or overlap({v for v in range(graph.n) if d[v]}) > 0:
            with pytest.raises(InputError):
                improve(graph, known, epsilon, seeds)
            continue
        found = improve(graph, known, epsilon, seeds)
        assert (found.status, found.value) == ("certified", min(ratios.values()))
        assert ratios[frozenset(found.vertices)] == found.value
        assert found.cut == reference.cut(plain, found.vertices)
        assert set(found.added) | (known - set(found.removed)) == set(found.vertices)
        moved += bool(found.added)
    assert moved >= 5


def test_improve_looks_no_further_than_it_must():
    """A path with one light edge, 40 steps beyond R. Its length plays no part."""
    solved = []
    for n in (2000, 20000):
        weights = np.where(np.arange(n - 1) == 139, 1, 100)
        path = hypercert.Hypergraph(n, [[v, v + 1] for v in range(n - 1)], weights)
        found = improve(path, range(100))
        assert found.vertices == tuple(range(140))
        assert found.value == Fraction(1, 19900 - (40 * 200 - 99))
        solved.append(len(found._part.pins))
    assert solved[0] == solved[1] < 1000


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "chain.txt").write_text("".join(" ".join(map(str, e)) + "\n" for e in CHAIN))
    return tmp_path


def rows(path):
    return list(csv.reader(path.read_text().splitlines()))


def test_the_command_gives_the_set_and_the_edges(cli, folder):
    (folder / "sinks.txt").write_text("6\n7\n")
    ends = ["--source", 1, 2, "--sink", "@sinks.txt"]
    done = cli("cut", "chain.txt", *ends, "--json", "--save-edges", "edges.csv")
    found = json.loads(done.out)
    assert (done.code, found["status"], found["value"]) == (0, "certified", "1")
    assert (found["vertices"], found["edges"], found["flow"]) == (["1", "2"], [0], None)
    assert rows(folder / "edges.csv")[1:] == [
        ["0", v, side, "1", "1"] for v, side in ("11", "21", "30")
    ]


def test_an_empty_file_of_vertices_is_refused(cli, folder):
    (folder / "none.txt").write_text("\n")
    done = cli("cut", "chain.txt", "--source", 1, "@none.txt", "--sink", 7)
    assert done.code == 2 and "none.txt: it names no vertex" in done.err


def test_a_flow_problem_of_dimacs_needs_no_option(cli, folder):
    (folder / "net.max").write_text("p max 3 3\nn 1 s\nn 3 t\na 1 2 5\na 2 3 2\na 3 1 9\n")
    done = cli("cut", "net.max", "--save-edges", "flow.csv", "--json")
    assert json.loads(done.out)["flow"] == ["2", "2", "0"]
    assert rows(folder / "flow.csv")[2] == ["1", "2", "3", "2", "2", "2"]


def test_a_demand_alone_poses_a_cut(cli, folder):
    (folder / "gains.csv").write_text("1,2.5\n7,-9\n")
    done = cli("cut", "chain.txt", "--demand", "gains.csv", "-o", "sides.csv")
    assert "value     exactly -1.5\n" in done.out and "the set's demand is exactly 2.5" in done.out
    assert [name for name, side in rows(folder / "sides.csv") if side == "1"] == ["1", "2"]


def test_improve_takes_the_table_of_another_command(cli, folder):
    assert cli("cut", "chain.txt", "--source", 1, 2, "--sink", 7, "-o", "set.csv").code == 0
    found = json.loads(
        cli("improve", "chain.txt", "--set", "set.csv", "--epsilon", "inf", "--json").out
    )
    assert (found["value"], found["vertices"]) == ("1/4", ["1", "2"])


@pytest.mark.parametrize("first", [["cluster", "--size", 3], ["pagerank"]])
def test_a_sweep_hands_its_set_to_improve(cli, folder, first):
    done = cli(
        first[0], "chain.txt", *first[1:], "--seeds", 1, "--improve", "--json", "--proof", "p.zip"
    )
    improved = json.loads(done.out)["improved"]
    assert (done.code, improved["value"], improved["vertices"]) == (0, "1/8", ["1", "2", "3", "4"])
    assert hypercert.verify("p.zip").answer.improved.vertices == (1, 2, 3, 4)
    refused = cli(first[0], "chain.txt", *first[1:], "--seeds", 1, "--epsilon", 2)
    assert refused.code == 2 and "--epsilon applies only with --improve" in refused.err


@pytest.mark.parametrize(
    ("name", "near", "far", "split", "value"),
    [
        ("ibm01", 3, 9, [], 145),
        ("ibm01", 3, 9, ["--split", 2], 161),
        ("ibm01", 3, 9, ["--split", "star"], 166),
        ("ibm01", 3, 9, ["--split", "clique"], pytest.approx(160.3595238, abs=1e-7)),
        ("ibm14", 7, 13, [], 723),
    ],
)
def test_the_reference_cuts(cli, data, folder, name, near, far, split, value):
    path = data / "hmetis" / f"{name}.hgr"
    h = hops(hypercert.read_hypergraph(path))
    np.savetxt("near.txt", np.flatnonzero((h >= 0) & (h <= near)) + 1, "%d")
    np.savetxt("far.txt", np.flatnonzero(h >= far) + 1, "%d")
    done = cli("cut", path, "--source", "@near.txt", "--sink", "@far.txt", *split, "--json")
    assert done.code == 0 and float(Fraction(json.loads(done.out)["value"])) == value


@pytest.mark.parametrize(("epsilon", "ratio"), [(1, "239/535"), ("1/4", "888/2551")])
def test_the_reference_ratios(cli, data, folder, epsilon, ratio):
    name = "contact-high-school-classes"
    classes = np.loadtxt(data / "benson" / name / f"node-labels-{name}.txt")
    pupils = np.arange(1, len(classes) + 1)
    strangers = pupils[(classes != 1) & (pupils % 30 == 0)]
    np.savetxt("set.txt", [*np.delete(pupils[classes == 1], np.s_[::4]), *strangers], "%d")
    edges = data / "benson" / name / f"hyperedges-{name}.txt"
    done = cli("improve", edges, "--set", "set.txt", "--epsilon", epsilon, "--json")
    assert json.loads(done.out)["value"] == ratio
