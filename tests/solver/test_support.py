"""Support flows, against NetworkX's network simplex on Python integers."""

import random

import networkx as nx
import pytest

import certify
from benchmarks.cases import DEMANDS, Case
from hypercert import MalformedError, Problem, solve, support_query


def networkx_value(problem, budget):
    edges, demand = list(problem.edges), [int(value) for value in problem.demand]
    if problem.lam:
        edges += [(v, problem.n) for v in range(problem.n)]
        demand.append(-sum(demand))
    lifted = nx.DiGraph()
    lifted.add_nodes_from((v, {"demand": value}) for v, value in enumerate(demand))
    for e, edge in enumerate(edges):
        lifted.add_edge((e, "-"), (e, "+"), weight=budget[e])
        lifted.add_edges_from([((e, "+"), v) for v in edge] + [(v, (e, "-")) for v in edge])
    return nx.network_simplex(lifted)[0]


@pytest.mark.parametrize("lam", [0, 1])
@pytest.mark.parametrize("budget_bits", [1, 30, 300])
@pytest.mark.parametrize("demand_bits", [1, 300])
@pytest.mark.parametrize("loaded", [2, 3, 30])
def test_a_query_of_any_length_on_disconnected_input(lam, budget_bits, demand_bits, loaded):
    rng = random.Random(f"{lam} {budget_bits} {demand_bits} {loaded}")
    edges, demand = [], [0] * 61  # The last vertex is in no edge.
    for part in (range(30), range(30, 60)):
        edges += [[v, v + 1] for v in part[:-1]]
        edges += [rng.sample(part, rng.randint(1, 6)) for _ in range(25)]
        first, *others = rng.sample(part, loaded)
        for v in others:
            demand[v] = rng.choice([-1, 1]) << rng.randint(0, demand_bits)
            demand[first] -= demand[v]
    problem = Problem(edges, demand, lam=lam)
    budget = [rng.getrandbits(rng.randint(1, budget_bits)) for _ in range(len(edges) + 61 * lam)]
    assert support_query(problem, budget).value == networkx_value(problem, budget)


@pytest.mark.parametrize("demand", DEMANDS)
@pytest.mark.parametrize("rtol", ["1e-9", "1e-40"])
def test_budgets_are_rounded_up_from_mass_over_weight(demand, rtol):
    problem = Case("spread", demand, 1500).problem()
    solution = solve(problem, rtol, support=True)
    certificate, norms = solution.certificate, [0] * problem.m
    assert solution and solution.verdict.support
    for e, value in zip(certificate.eta.edge, certificate.eta.value, strict=True):
        norms[e] += abs(value)
    rows = list(zip(certificate.budget, norms, problem.weights, strict=False))
    assert all(budget >= norm / 2 / weight for budget, norm, weight in rows)
    rounding = sum(weight * (budget - norm / 2 / weight) ** 2 for budget, norm, weight in rows)
    assert rounding <= 2 * solution.verdict.allowed


def test_vertices_in_no_edge_with_a_ground():
    solution = solve(Problem([[0, 1, 2]], [1, 0, 0, 0, 0, 0, 0], lam=1), support=True)
    # x = (3, 1, 1)/5 by hand: the edge carries 2/5, half of it to each of the others.
    assert solution.verdict.support
    assert solution.verdict.lower <= certify.exact("-3/10") <= solution.verdict.upper


def test_a_query_survives_its_file_and_fits_no_other_budgets():
    problem = Problem([[0, 1, 2], [2, 3]], [1, 0, 0, -1])
    answer = certify.parse_support(certify.dumps(support_query(problem, [2, "1/3"]).certificate))
    assert certify.check_support(problem, answer, [2, "1/3"]).value == certify.exact("7/3")
    assert not certify.check_support(problem, answer, [2, "1/2"])


@pytest.mark.parametrize(("budget", "message"), [([1, -1], r"budget\[1\]"), ([1], "for 2 edges")])
def test_bad_budgets_are_refused(budget, message):
    with pytest.raises(MalformedError, match=message):
        support_query(Problem([[0, 1], [1, 2]], [1, 0, -1]), budget)
