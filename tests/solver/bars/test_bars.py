"""The solver's bounds at every vertex, against minimizers that are known without it."""

import json
import random
from fractions import Fraction

import numpy as np
import pytest

import certify
import hypercert
from hypercert import Directed, Problem, solve
from hypercert_solver import request
from hypercert_solver.bars import rounds
from hypercert_solver.laplacian import Laplacian

from ...certify import drawn
from ..plain_graph.test_plain_graph import KINDS, grid

pytestmark = pytest.mark.filterwarnings("error")
XTOL = Fraction(1, 10**15)


def from_json(problem, tmp_path):
    path = tmp_path / "p.json"
    path.write_text(json.dumps({"format": "hypercert-problem", **problem}, default=str))
    return certify.load_problem(path)


@pytest.mark.parametrize(
    ("cost", "counted", "widest"),
    [("quadratic", False, 5), ("quadratic", False, 2), ("linear", False, 5), ("linear", True, 5)],
)
def test_the_bounds_close_in_on_the_least_and_the_greatest_minimizer(
    cost, counted, widest, tmp_path
):
    seen = set()
    for seed in range(16):
        problem, known = drawn.solved(random.Random(seed), cost, counted, widest)
        verdict = solve(from_json(problem, tmp_path), xtol=XTOL).verdict
        found, best = verdict.enclosure, list(known["x"])
        component = verdict.problem.hypergraph.components
        for anchor in found.anchors:
            shift = Fraction(str(verdict.certificate.x[anchor])) - best[anchor]
            best = [
                t + shift * int(c == component[anchor])
                for t, c in zip(best, component, strict=True)
            ]
        least, most = (drawn.farthest_minimizer(problem, best, found.anchors, s) for s in (-1, 1))
        for bound, extreme, sign in ((found.lower, least, -1), (found.upper, most, 1)):
            for v, value in enumerate(extreme):
                if bound.present[v]:
                    assert 0 <= sign * (bound.value[v] - value) <= XTOL
                else:
                    assert abs(value - best[v]) > 4  # It ran as far as the search goes.
        assert verdict.status == ("certified" if least == most else "loose")
        assert verdict.gap <= verdict.allowed
        seen.add(verdict.status)
    assert seen == {"certified", "loose"}


@pytest.mark.parametrize("kind", KINDS)
def test_a_plain_graph_needs_one_factor(kind, monkeypatch):
    factors = []
    monkeypatch.setattr(request, "lift", None)
    monkeypatch.setattr(rounds, "Side", None)
    factorize = Laplacian.factorize
    monkeypatch.setattr(Laplacian, "factorize", lambda self: factors.append(factorize(self)))
    problem, x = grid(kind)
    size = abs(x).max()
    solution = solve(problem, xtol=size * 1e-11)
    assert solution and len(factors) == 1
    assert (solution.x_upper - solution.x_lower).max() <= 2.1e-11 * size
    assert solution.x == pytest.approx(x, abs=1e-7 * size)  # As near as SciPy comes.


def test_regions_that_hang_by_faint_edges_need_no_other_method(monkeypatch):
    monkeypatch.setattr(rounds, "Side", None)
    problem, _ = grid("fixed")
    noise = np.random.default_rng(0).normal(0, 0.3, problem.n)[problem.hypergraph.pins]
    weights = np.exp(-60 * (noise[::2] - noise[1::2]) ** 2) + 1e-10
    walker = Problem(problem.hypergraph.with_weights(weights), fixed={0: 0, 820: 1})
    assert solve(walker, xtol=1e-10)


def test_a_plain_graph_to_more_digits_than_doubles_hold():
    path = Problem([[v, v + 1] for v in range(7)], fixed={0: 0, 7: 1})
    found = solve(path, xtol="1e-100").verdict.enclosure
    for v in range(8):
        assert 0 <= Fraction(v, 7) - found.lower.value[v] < Fraction(1, 10**100)
        assert 0 <= found.upper.value[v] - Fraction(v, 7) < Fraction(1, 10**100)


def test_many_floating_components_have_an_anchor_each():
    sizes = [2, 3, 4, 5, 7, 11]
    for pins in (
        lambda k, v: [(k, v), (k, v + 1)],
        lambda k, v: [(k, v), (k, v + 1), (k, "tied")][: 3 - bool(v)],
    ):
        edges = [pins(k, v) for k in sizes for v in range(k - 1)]
        demand = {(k, end): sign for k in sizes for end, sign in ((0, 1), (k - 1, -1))}
        solution = solve(Problem(edges, demand), bars=True)
        assert solution and len(solution.verdict.enclosure.anchors) == len(sizes)
        bars = dict(
            zip(solution.verdict.problem.names, solution.x_upper - solution.x_lower, strict=True)
        )
        assert all(abs(bar - (v == "tied")) < 0.01 for (_, v), bar in bars.items())


def test_the_middle_is_taken_where_only_it_is_near_every_minimizer():
    problem = Problem(
        [["a", "b", "c"], ["b", "d", "e"]], fixed={"a": 1, "c": 0, "d": "0.9", "e": 2}
    )
    solution = solve(problem.replace(fixed={"a": 1, "c": 0, "d": 0, "e": 2}), xtol="0.501")
    assert solution and solution.by_name["b"] == pytest.approx(0.5, abs=1e-3)
    assert solve(problem, xtol="0.051") and not solve(problem, xtol="0.049")


def test_a_vertex_that_can_rise_for_ever_has_no_upper_bound():
    edges = [Directed(["a"], ["b"]), Directed(["a"], ["c"]), ["a", "d"]]
    solution = solve(Problem(edges, {"c": "-1e-30"}, fixed={"d": 1}), bars=True)
    assert solution and solution.verdict.problem.names == ("a", "b", "c", "d")
    assert solution.x_upper == pytest.approx([1, np.inf, 1, 1], abs=1e-3)
    assert solution.x_lower == pytest.approx([1, 1, 1, 1], abs=1e-3)


def test_a_saved_barrier_keeps_its_fine_grid(tmp_path):
    problem = Problem([[0, 1, 2]], [0, -3, 1], lam="1/8", fixed={0: 1}, at_least=0, at_most=1)
    certify.save(solve(problem, xtol=XTOL).certificate, tmp_path / "c.json")
    assert certify.check(problem, certify.load_certificate(tmp_path / "c.json"), xtol=XTOL)


def test_a_rigid_pair_is_not_torn_apart_by_a_bound():
    terms = {"mass": [0, "2/3", "1/3"], "at_least": [40, 0, 32]}
    problem = Problem([[1, 2], [2, 0], [2, 1, 0]], [2, "-10/3", "-4/9"], [1, "2e40", 1], **terms)
    solution = solve(problem, bars=True)
    assert solution and solution.x_lower == pytest.approx([40, 28.75, 40], abs=1e-3)


def test_a_faint_mass_behind_one_way_edges_gets_a_gentler_push():
    solution = solve(Problem([Directed([0], [1, 2])], {1: 1, 0: -1}, lam="1e-8"), bars=True)
    assert solution and solution.x == pytest.approx([-1e8, 1e8, 0], abs=1e4)
    assert (solution.x_upper - solution.x_lower).max() < 1e5


def test_the_exact_optimum_and_a_support_flow_are_kept():
    problem = Problem([[0, 1, 2]], [1, 1, -2])
    exact, flow = solve(problem, exact=True, xtol="1e-20"), solve(problem, support=True, bars=True)
    assert exact and list(exact.certificate.x) == [Fraction(2, 3), Fraction(2, 3), Fraction(-4, 3)]
    assert flow and flow.verdict.support and flow.verdict.enclosure
    assert solve(problem.replace(mass=1), exact=True, xtol=0)


def test_a_circuit_with_fixed_values(data):
    graph = hypercert.read_hypergraph(data / "hmetis" / "ibm01.hgr")
    fixed = {v: v // 100 % 2 for v in range(100, graph.n + 1, 100)}
    solution = solve(Problem(graph, fixed=fixed), bars=True)
    widths = solution.x_upper - solution.x_lower
    assert solution and np.median(widths) < 1e-4
    assert widths.max() == pytest.approx(0.44, abs=0.01)
    assert np.mean(widths > 1e-4) == pytest.approx(0.11, abs=0.01)


@pytest.mark.parametrize(("weak", "status"), [(None, "loose"), ("1e-9", "certified")])
def test_a_large_problem_gives_up_only_where_x_plainly_varies(weak, status, monkeypatch):
    """b is free between a and c, and d nearly so. A weak edge makes b unique, and easy to push."""
    monkeypatch.setattr(rounds, "_LARGE", 0)
    monkeypatch.setattr(rounds._Rounds, "response", 0)
    monkeypatch.setattr(rounds._Rounds, "miss", lambda *given: 0)
    pushes, barriers = [], rounds._Rounds.barriers
    monkeypatch.setattr(rounds._Rounds, "barriers", lambda *a: pushes.append(a) or barriers(*a))
    edges, weights = [["a", "b", "c"], ["e", "d", "c"]], [1, 1]
    if weak:
        edges, weights = [*edges, ["b", "c"], ["d", "c"]], [*weights, weak, weak]
    problem = Problem(edges, None, weights, fixed={"a": 1, "c": 0, "e": "3e-6"})
    assert solve(problem, xtol="1e-6").verdict.status == status
    assert len(pushes) == (2 if weak else 1)
