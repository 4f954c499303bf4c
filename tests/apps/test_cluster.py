import itertools
import json
import tracemalloc
from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import hypercert

from . import peers

BARBELL = [[0, 1, 2], [0, 1], [1, 2], [0, 2], [2, 3], [3, 4, 5], [3, 4], [4, 5], [3, 5], [5, 6]]
QUADRATIC = {"method": "quadratic", "gamma": "0.3", "kappa": "0.2", "delta": "1.5"}


def chain(n):
    return certify.Hypergraph.from_arrays(
        n, np.arange(0, 3 * n - 5, 3), np.add.outer(np.arange(n - 2), [0, 1, 2]).ravel()
    )


def by_hand(graph, seeds, options):
    """The number of vertices, the edges, the masses and the demand, as the papers state them."""
    d, n = peers.degrees(graph), graph.n
    weights = map(peers.fraction, graph.weights)
    arcs = [(*peers.sides(edge), w) for edge, w in zip(graph.edges, weights, strict=True)]
    if "volume" in options:
        each = 3 * Fraction(options["volume"]) / sum(d[v] for v in seeds)
        demand = [d[v] * (each * (v in seeds) - 1) for v in range(n)]
        return n, arcs, [dv / Fraction(10**4) for dv in d], demand
    gamma, kappa, delta = (Fraction(options[name]) for name in ("gamma", "kappa", "delta"))
    gadgets, none = [], [0] * 2 * graph.m
    for e, (tail, head, w) in enumerate(arcs):
        a, b = n + 2 * e, n + 2 * e + 1
        gadgets += [([v], [a], w) for v in tail] + [([b], [v], w) for v in head]
        gadgets.append(([a], [b], delta * w))
    demand = [gamma * d[v] * ((v in seeds) - kappa) for v in range(n)]
    return n + len(none), gadgets, [gamma * dv for dv in d] + none, demand + none


def whole_problem(n, arcs, mass, demand):
    edges = [certify.Directed(tail, head) for tail, head, _ in arcs]
    weights, floor = [w for *_, w in arcs], dict.fromkeys(range(n), 0)
    return certify.Problem(edges, demand, weights, mass=mass, at_least=floor)


def assert_holds(found, truth, slack=0):
    """Each row has the true value within its bar, and every other vertex is near 0."""
    rows = dict(
        zip(found.names, zip(found.exact_x, found.exact_error_bars, strict=True), strict=True)
    )
    for name, true in zip(found.hypergraph.names, truth, strict=False):
        value, bar = rows.get(name, (0, found.rest_at_most))
        assert abs(peers.fraction(value) - true) <= peers.fraction(bar) + slack


@st.composite
def strands(draw):
    """Long enough for a diffusion to need several rounds, and to stop short of the end."""
    edges, directed = [], draw(st.booleans())
    for v in range(16):
        head = draw(st.sampled_from([[v + 1], [v + 1, v + 2], [v, v + 1], [v + 1, max(v - 2, 0)]]))
        edges.append(certify.Directed([v], head) if directed else {v, *head})
    return certify.Hypergraph(19, edges, [draw(st.sampled_from([1, 2, "1/3"])) for _ in edges])


@settings(max_examples=40)
@given(peers.hypergraphs() | strands(), peers.accuracies, st.booleans(), st.data())
def test_the_proof_of_a_part_is_a_proof_of_the_whole(graph, accuracy, is_flow, data):
    seeds = data.draw(
        st.lists(st.sampled_from(graph.pins.tolist()), min_size=1, max_size=2, unique=True)
    )
    volume = (
        sum(peers.degrees(graph)[v] for v in seeds) * data.draw(st.sampled_from([1, 2, 4, 7])) / 2
    )
    options = {"volume": volume} if is_flow else QUADRATIC
    with peers.spoiled(accuracy[1]):
        found = hypercert.cluster(graph, seeds, rtol=accuracy[0], **options)
    assert found or accuracy[1]
    whole = certify.check(found.problem, found.certificate, accuracy[0] or "1e-18")
    assert (whole.status, whole.gap) == (found.status, found.gap)

    truth, optimum = peers.optimum(whole_problem(*by_hand(graph, seeds, options)))
    assert whole.lower <= optimum <= whole.upper
    assert_holds(found, truth)
    assert list(found.exact_x) == sorted(found.exact_x, reverse=True)
    assert all(value > 0 for value in found.exact_x)
    if cut := found.cut:
        inside = set(cut.vertices)
        assert cut.vertices == found.names[: len(inside)]
        assert cut.conductance == peers.conductance(graph, inside) == min(cut.profile)
        if cut.proved:
            assert min(truth[v] for v in inside) > max(
                truth[v] for v in set(range(graph.n)) - inside
            )


@pytest.mark.parametrize("options", [{"volume": 25}, QUADRATIC | {"kappa": "0.05"}])
@pytest.mark.parametrize("seed", range(3))
def test_both_methods_match_clarabel(options, seed):
    random = np.random.default_rng(seed)
    steps = (random.choice([1, 2, 3, 4], random.integers(1, 4), replace=False) for _ in range(60))
    edges = [(v + np.append(0, step)) % 60 for v, step in enumerate(steps)]
    graph = certify.Hypergraph(60, edges, random.integers(1, 3, 60))
    seeds = [0]
    found = hypercert.cluster(graph, seeds, **options)
    assert 2 < len(found.names) < len(found._local.part.vertices) < 60
    x, optimum = peers.by_clarabel(*by_hand(graph, seeds, options))
    assert_holds(found, x, slack=1e-5 * x[:60].max())
    assert hypercert.check(found.problem, found.certificate).upper == pytest.approx(optimum, 1e-8)


@pytest.mark.parametrize("options", [{"volume": 300}, QUADRATIC | {"kappa": "0.01"}])
def test_the_work_does_not_grow_with_the_hypergraph(options):
    peaks, answers = [], []
    for graph in (chain(1000), chain(100_000)):
        hypercert.cluster(graph, [500], volume=3)  # This builds the index.
        tracemalloc.start()
        answers.append(hypercert.cluster(graph, [500], **options).by_name)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert answers[0] == answers[1]
    assert peaks[1] < peaks[0] + 50_000  # Less than a byte for each vertex.


def test_a_long_thin_cluster_takes_few_rounds():
    rounds = []
    found = hypercert.cluster(chain(3000), [0], volume=1500, progress=rounds.append)
    assert len(found.names) > 300
    assert len(rounds) < 12


def test_the_loop_ends_though_the_solver_never_puts_a_vertex_at_zero():
    def lifted(problem, rtol, atol):
        found = hypercert.solve(problem, rtol, atol).certificate
        raised = certify.Certificate([x + Fraction(1, 2) for x in found.x], found.eta)
        return hypercert.Solution(certify.check(problem, raised, rtol, atol))

    with patch("hypercert._apps.common.accuracy.solve", lifted):
        found = hypercert.cluster(chain(40), [0], volume=3)
    assert found.status == "loose"
    assert hypercert.check(found.problem, found.certificate).gap == found.gap


def test_by_hand():
    # 3·volume − d = 2 at a must leave through one unit edge to b, which can take up 2.
    found = hypercert.cluster([["a", "b"], ["b", "c"]], "a", volume=1, exact=True)
    assert (found.names, found.exact_x) == (("a",), [2 / (1 + Fraction(1, 10**4))])
    assert (found.cut.conductance, found.cut.proved, found.rest_at_most) == (1, True, 0)


def test_a_size_is_so_many_mean_degrees():
    graph = certify.Hypergraph(9, BARBELL)  # 22 pins at 7 vertices, and 2 vertices in no edge
    found = hypercert.cluster(graph, [0], size=2)
    assert found.by_name == hypercert.cluster(graph, [0], volume=Fraction(44, 7)).by_name
    assert set(found.cut.vertices) == {0, 1, 2}


def test_a_size_is_reached_among_vertices_of_high_degree():
    dense = [list(pair) for pair in itertools.combinations(range(20), 2)]
    edges = dense + [[v, v + 1] for v in range(19, 2000)]
    assert len(hypercert.cluster(edges, [0], volume=25).names) == 1  # About 10 mean degrees.
    assert set(range(20)) <= set(hypercert.cluster(edges, [0], size=10).cut.vertices)
    assert "covered all" in str(hypercert.cluster([[0, 1], [2, 3]], [0], size=3))


def test_a_size_stops_at_all_that_direction_lets_the_seeds_reach():
    edges = [hypercert.Directed([0, 1], [2]), hypercert.Directed([2], [3])]  # 1 can never rise.
    found = hypercert.cluster(edges, [0], size=4)
    assert (found.status, found.names) == ("certified", (0, 2, 3))
    assert "covered all" in str(found)
    assert "covered all" not in str(hypercert.cluster(edges, [0], volume="1/2"))


@pytest.mark.parametrize("method", ["--volume 7", "--method quadratic --kappa 0.1"])
def test_the_saved_pair_is_of_the_whole_and_is_accepted(cli, tmp_path, monkeypatch, method):
    monkeypatch.chdir(tmp_path)
    edges = [*BARBELL, *([v, v + 1] for v in range(6, 99)), [99, "edge 0 in"]]
    (tmp_path / "g.csv").write_text("".join(",".join(map(str, edge)) + "\n" for edge in edges))
    call = f"cluster g.csv --format edges --seeds 0 {method} --problem p.json --certificate c.json"
    found = json.loads(cli(*call.split(), "--json").out)
    assert sorted(found["cut"]["vertices"]) == ["0", "1", "2"]
    assert found["cut"] | {"vertices": 3} == {
        "conductance": "1/10",
        "weight": "1",
        "volume": "10",
        "proved": True,
        "vertices": 3,
    }
    assert found["pins_solved"] < 50
    assert "edge 0 in" in certify.load_problem("p.json").names
    assert cli("check", "p.json", "c.json", "--rtol", "1e-18").code == 0


@pytest.mark.parametrize(
    "options, message",
    [
        ({}, "--volume and --size"),
        ({"volume": 9, "size": 3}, "--volume and --size"),
        ({"volume": 1}, "too small"),
        ({"size": 0}, "size"),
        ({"volume": 9, "kappa": "0.1"}, "--kappa does not apply"),
        ({"method": "quadratic", "size": 3}, "--size does not apply"),
        ({"method": "quadratic", "kappa": 1}, "kappa"),
        ({"method": "quadratic", "delta": 0}, "delta"),
        ({"method": "spectral"}, "method"),
        ({"volume": 9, "seeds": []}, "seeds"),
        ({"volume": 9, "seeds": [8]}, "no edge"),
    ],
)
def test_bad_input_names_its_place(options, message):
    with pytest.raises(certify.InputError, match=message):
        hypercert.cluster(certify.Hypergraph(9, BARBELL), **{"seeds": [0]} | options)


def test_ibm01_has_the_reference_value(data):
    """REFERENCE.md's problem is flow diffusion with another λ."""
    graph = hypercert.read_hypergraph(data / "hmetis/ibm01.hgr")
    with patch("hypercert._apps.clusters.local_clustering._FLOW_LAMBDA", certify.exact("1/8192")):
        found = hypercert.cluster(graph, [101], volume=1000)
    verdict = hypercert.check(found.problem, found.certificate)
    assert verdict and float(verdict.upper) == pytest.approx(-849287.12015, abs=2e-5)


def test_a_size_along_a_strip_takes_few_diffusions(tmp_path):
    """Twice the mass reaches only 150 vertices further, so doubling would take eight."""
    edges = [[v, v + 1, v + 2] for v in range(9000)]
    with peers.watched() as problems:
        found = hypercert.cluster(edges, [4500], size=2000, proof=tmp_path / "p.zip")
    assert found and 2000 <= len(found.names) <= 6000
    assert sum(problem.n for problem in problems) < 10 * len(found.names)
    assert hypercert.verify(tmp_path / "p.zip").answer.exact_x == found.exact_x
    assert hypercert.check(found.problem, found.certificate, "1e-18")


def test_a_walk_finds_the_ends_of_a_strip_before_any_solve():
    edges = [[v, v + 1, v + 2] for v in range(3000)]
    with peers.watched() as problems:
        found = hypercert.cluster(edges, [1500], volume=5000)
    assert found and len(problems) == 1 and problems[0].n < 1.1 * len(found.names)


def test_large_specks_do_not_draw_the_working_set_on():
    """Where x is in the millions, a rough solve leaves specks that are far above 1."""
    edges, module = [[v, v + 1, v + 2] for v in range(12_000)], "hypercert._apps.clusters"
    with (
        patch(f"{module}.working_set.likely_reach", lambda graph, diffusion: np.zeros(0, int)),
        patch(f"{module}.local_clustering._FLOW_LAMBDA", certify.exact("5e-6")),
        peers.watched() as problems,
    ):
        found = hypercert.cluster(edges, [6000], volume=6000)
    assert found and sum(problem.n for problem in problems) < 8 * len(found.names)


def test_vertices_that_tie_are_swept_by_their_share_of_edges_with_a_higher_one():
    """Every second vertex has the seed's traits. All but the seed rise to one level."""
    kin, others = list(range(0, 200, 2)), list(range(1, 200, 2))
    edges = [range(200)] * 12 + [kin, others] * 2
    found = hypercert.cluster(edges, [0], volume=2000, split="star")
    assert found and np.ptp(found.x[1:]) < 1e-9
    assert sorted(found.cut.vertices) == kin and not found.cut.proved
