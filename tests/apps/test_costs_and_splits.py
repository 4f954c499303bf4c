"""Each bound that an application shows, under the linear cost and with edges that count pins."""

import itertools
import json
import random
from fractions import Fraction

import clarabel
import numpy as np
import pytest
from scipy import sparse

import certify
import hypercert

from . import peers

CLARABEL = 2e-5  # How far its x may be off.
SPLITS = {
    "star": ("star", lambda t, k: min(t, k - t)),
    "clique": ("clique", lambda t, k: Fraction(t * (k - t), k - 1)),
    "lopsided": (lambda t, k: min(3 * t, k - t),) * 2,
    "none": (None, lambda t, k: 1),
}


def drawn(seed):
    """Two components, one of them with a one-pin edge; and a vertex in no edge."""
    draw = random.Random(seed)
    edges = [draw.sample(range(7), draw.randint(2, 5)) for _ in range(3)]
    edges += [[0, 1, 2, 3], [3, 4, 5, 6], [7, 8, 9, 10], [10]]
    return certify.Hypergraph(12, edges, [draw.choice([1, 2, Fraction(1, 3)]) for _ in edges])


def minimizer(graph, g, mass, demand, *, linear=False, held=(), nonnegative=False):
    """By Clarabel. A spread is the largest of its values over all orders of the pins."""
    n, size, rows = graph.n, graph.n + graph.m, []
    for e, pins in enumerate(graph.edges):
        steps = np.diff([0, *(float(g(t, len(pins))) for t in range(1, len(pins))), 0])
        for order in itertools.permutations(pins):
            rows.append(row := np.zeros(size))
            row[list(order)], row[n + e] = steps, -1
    unit = np.eye(size)
    rows += [*unit[list(held)], *-unit[list(held)], *-unit[: n * nonnegative]]
    w, none = graph.weights.floats(), np.zeros(graph.m)
    curvature = sparse.diags(np.append(np.array(mass, float), none if linear else w), format="csc")
    slope = np.append(-np.array(demand, float), w if linear else none)
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-13
    limits, cone = sparse.csc_array(np.array(rows)), [clarabel.NonnegativeConeT(len(rows))]
    solver = clarabel.DefaultSolver(curvature, slope, limits, np.zeros(len(rows)), cone, settings)
    return np.array(solver.solve().x[:n])


def resolved(graph, g, y, lam, **more):
    d = graph.degrees.floats()
    return np.where(d > 0, minimizer(graph, g, lam * d, lam * d * y, **more), y)


def assert_holds(found, true):
    assert (abs(found.x - true) <= found.error_bars + CLARABEL).all()


def assert_sweep(graph, g, cut):
    d = peers.degrees(graph)
    for size, conductance in enumerate(cut.profile[: len(cut.vertices)], 1):
        inside = set(cut.vertices[:size])
        counts = [(len(inside & set(pins)), len(pins)) for pins in graph.edges]
        weights = map(peers.fraction, graph.weights)
        weight = sum(w * g(t, k) for w, (t, k) in zip(weights, counts, strict=True) if 0 < t < k)
        volume = sum(d[v] for v in inside)
        assert peers.fraction(conductance) == weight / min(volume, sum(d) - volume)
    assert (peers.fraction(cut.cut), cut.conductance) == (weight, min(cut.profile))


@pytest.mark.parametrize("spoil", [0, 0.05])
@pytest.mark.parametrize("name", ["star", "clique", "lopsided"])
def test_pagerank_with_a_split(name, spoil):
    (split, g), graph = SPLITS[name], drawn(name)
    d = graph.degrees.floats()
    with peers.spoiled(spoil):
        found = hypercert.pagerank(graph, [1], "4/5", split=split)
    true = d * minimizer(graph, g, d / 4, np.eye(12)[1] / 4)
    assert_holds(found, true)
    assert found.status == ("loose" if spoil else "certified")
    assert (true[:7] > 1e-3).all() and not any(found.exact_x[7:]) and true.sum() == pytest.approx(1)
    assert (found.best_ranks <= 1 + (true > true[:, None] - CLARABEL).sum(axis=1)).all()
    assert (found.worst_ranks >= 1 + (true > true[:, None] + CLARABEL).sum(axis=1)).all()
    assert_sweep(graph, g, found.cut)


@pytest.mark.parametrize("spoil", [0, 0.05])
@pytest.mark.parametrize(
    "name, cost",
    [("star", "quadratic"), ("lopsided", "quadratic"), ("none", "linear"), ("lopsided", "linear")],
)
def test_smoothing_with_two_grounded_pins_of_one_edge(name, cost, spoil):
    """Were those two merged, the edge would count them as one."""
    (split, g), graph = SPLITS[name], drawn(name + cost)
    y = np.random.default_rng(0).integers(-9, 9, 12).astype(float)
    how = {"split": split, "cost": cost, "ground": [2, 3]}
    with peers.spoiled(spoil):
        step, flow = hypercert.resolvent(graph, y, 2, **how), hypercert.heat(graph, y, 1, 2, **how)
    assert spoil or (step and flow and flow.error_bars.max() < 1e-6)
    for found in (step, flow):
        y = resolved(graph, g, y, 2, linear=cost == "linear", held=[2, 3])
        assert_holds(found, y)
        assert np.sqrt(graph.degrees.floats() @ (found.x - y) ** 2) <= found.distance + 1e-4


@pytest.mark.parametrize("name", ["star", "lopsided"])
def test_a_cluster_with_a_split_is_local_and_proved_for_the_whole(name):
    split, g = SPLITS[name]
    graph = certify.Hypergraph(33, [range(v, v + 5) for v in range(0, 29, 2)])
    found = hypercert.cluster(graph, [0, 1], volume=4, split=split)
    d = graph.degrees.floats()
    demand = np.where(np.arange(33) < 2, 6 * d, 0) - d
    true = minimizer(graph, g, d / 10_000, demand, nonnegative=True)
    assert [found.by_name.get(v, 0) for v in range(33)] == pytest.approx(true, abs=1e-4)
    assert len(found.names) < 12 and "of the 75 pins" in str(found) and "on 75 of" not in str(found)
    assert hypercert.check(found.problem, found.certificate).gap == found.gap
    assert found.problem.hypergraph.counted
    assert_sweep(graph, g, found.cut)


def test_a_lopsided_split_makes_a_pair_differ_from_its_reverse():
    """A second edge holds w beside u, so two pins are above one way, and one the other."""
    edges, split = [["u", "v", "w"], ["u", "w"]], lambda t, k: {1: 2, 2: 1}[t] if k == 3 else 1
    found = hypercert.responses(edges, [("u", "v"), ("v", "u")], split=split, exact=True)
    graph = certify.Hypergraph(3, [[0, 1, 2], [0, 2]])
    for pair, sign in zip(found, (1, -1), strict=True):
        x = minimizer(graph, split, [0] * 3, [sign, -sign, 0], held=[0])
        assert pair.value == pytest.approx(-sign * x[1], abs=CLARABEL)
    assert [pair.lower for pair in found] == [1, Fraction(1, 2)]


def test_the_linear_cost_keeps_a_jump(cli, tmp_path):
    """Each half moves by 1/(λ · its volume) = 1/6, and stays flat."""
    path, y = tmp_path / "path.txt", tmp_path / "y.csv"
    path.write_text("a b\nb c\nc d\n")
    y.write_text("a,1\nb,1\n")
    run = cli(
        "resolvent", path, "--values", y, "--lambda", 2, "--cost", "linear", "--exact", "--json"
    )
    assert [row["exact"] for row in json.loads(run.out)["rows"]] == ["5/6", "5/6", "1/6", "1/6"]
    # Under this cost the heat evens out in a finite time.
    run = cli("heat", path, "--values", y, "--time", 2, "--cost", "linear", "--json")
    assert [float(row["value"]) for row in json.loads(run.out)["rows"]] == pytest.approx([0.5] * 4)


def test_a_problems_linear_cost_is_used_or_refused(cli, tmp_path):
    problem, path = hypercert.Problem([[0, 1]], [0, 0], cost="linear"), tmp_path / "linear.json"
    hypercert.save(problem, path)
    assert hypercert.resolvent(problem, [1, 0], 4, exact=True).x.tolist() == [0.75, 0.25]
    assert "0,0.75," in cli("resolvent", path, "--at", 0, "--lambda", 4, "--exact").out
    assert "the linear cost" in cli("pagerank", path).err
    with pytest.raises(certify.InputError, match="the linear cost"):
        hypercert.response(problem, 0, 1)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda e: hypercert.label(e, {0: "a"}, split="star"), "label does not take"),
        (lambda e: hypercert.label(e.with_split(2), {0: "a"}, validate=True), "label does not"),
        (lambda e: hypercert.cluster(e, [0], method="quadratic", split=2), "--method flow"),
        (lambda e: hypercert.ground(e.with_split(2), {0: 1}, at=[1, 2]), "count"),
        (lambda e: hypercert.heat(e, {0: 1}, 1, cost="cubic"), "cost"),
        (lambda e: hypercert.pagerank(e, split="ring"), "split"),
        (lambda e: hypercert.pagerank([hypercert.Directed([0], [1])], split="star"), "directed"),
    ],
)
def test_what_does_not_carry_over_is_refused(call, message):
    with pytest.raises(certify.InputError, match=message):
        call(certify.Hypergraph(5, [range(5)]))


@pytest.mark.parametrize(
    "split, words",
    [
        ("star", "function star"),
        ("clique", "function clique"),
        (1.5, "min(t, k - t, 1.5)"),
        (SPLITS["lopsided"][0], "2 splitting functions: (2, 1), (3, 4, 3, 2, 1)"),
    ],
)
def test_a_proof_names_its_split_and_its_cost(tmp_path, split, words):
    edges, path = [[0, 1, 2], [0, 1, 2, 3, 4, 5]], tmp_path / "p.zip"
    hypercert.heat(edges, {0: 9}, 1, 2, split=split, cost="linear", proof=path)
    found = hypercert.verify(path, input=edges)
    assert found and words in found.question and "the linear cost" in found.question
    other = certify.Hypergraph(6, edges).with_split(lambda t, k: 2 * min(t, k - t))
    assert hypercert.verify(path, input=other).status == "rejected"
