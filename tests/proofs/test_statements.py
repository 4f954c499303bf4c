"""Statements of the paper, tested on generated hypergraphs with known optima."""

import math
from fractions import Fraction

import networkx as nx
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import hypercert

from ..certify import cases, reference

few = settings(max_examples=25)
poisson = cases.solved_problems(lams=st.just(0))


def lifted_flow(problem, eta):
    """Proposition 3.1 (ii): p = η⁺, n = η⁻ and μ = ‖η‖₁/2."""
    triples = reference.entries(eta)
    mass = [
        Fraction(sum(abs(value) for f, _, value in triples if f == e), 2)
        for e in range(len(problem["edges"]))
    ]
    plus = cases.pin_vector([(e, v, max(value, 0)) for e, v, value in triples])
    minus = cases.pin_vector([(e, v, max(-value, 0)) for e, v, value in triples])
    return {"mass": mass, "plus": plus, "minus": minus}


def flow_conditions(problem, best, flow):
    verdict = cases.check(problem, best | {"support": best["support"] | {"flow": flow}})
    return [v for v in verdict.violations if not v.condition.startswith("slackness")]


def cost(problem, mass):
    return sum(Fraction(mu**2, 2 * w) for mu, w in zip(mass, problem["weights"], strict=True))


def min_cost_flow(problem, budget, capacity=None):
    """L_s(r) and the masses, from NetworkX's simplex on the data scaled to integers."""
    scale = math.lcm(*(Fraction(a).denominator for a in [*problem["demand"], *budget]))
    graph, bound = nx.DiGraph(), {} if capacity is None else {"capacity": int(capacity * scale)}
    graph.add_nodes_from((v, {"demand": int(s * scale)}) for v, s in enumerate(problem["demand"]))
    for e, edge in enumerate(problem["edges"]):
        graph.add_edge((e, "-"), (e, "+"), weight=int(budget[e] * scale), **bound)
        graph.add_edges_from([((e, "+"), v) for v in edge] + [(v, (e, "-")) for v in edge], **bound)
    value, flow = nx.network_simplex(graph)
    mass = [Fraction(flow[e, "-"][e, "+"], scale) for e in range(len(budget))]
    return Fraction(value, scale**2), mass


@st.composite
def modest_answers(draw):
    """Small numbers, since NetworkX compares its integers with a float infinity."""
    pins = st.lists(st.integers(0, 4), min_size=1, max_size=4, unique=True)
    edges = draw(st.lists(pins, min_size=1, max_size=5))
    weights, x = [draw(st.integers(1, 5)) for _ in edges], [draw(cases.small) for _ in range(5)]
    return draw(cases.feasible_answers(st.just(cases.solved(edges, weights, 0, x))))


@few
@given(cases.feasible_answers(poisson))
def test_the_demand_is_a_subgradient_at_the_optimum(case):
    problem, best, other = case
    energy = problem | {"demand": [0] * problem["vertices"]}
    step = zip(problem["demand"], other["x"], best["x"], strict=True)
    rise = cases.check(energy, other).upper - cases.check(energy, best).upper
    assert rise >= sum(s * (a - b) for s, a, b in step)


@few
@given(poisson, st.data())
def test_a_demand_is_refused_exactly_when_no_dual_point_meets_it(case, data):
    problem, n = case[0], case[0]["vertices"]
    demand = [data.draw(st.integers(-1, 1)) for _ in range(n)]
    moves = [
        [(u == v) - (u == edge[0]) for u in range(n)] for edge in problem["edges"] for v in edge
    ]
    reachable = sympy.Matrix([*moves, demand]).rank() == sympy.Matrix([*moves, [0] * n]).rank()
    try:
        cases.read_problem(problem | {"demand": demand})
    except certify.InfeasibleError:
        assert not reachable
    else:
        assert reachable


@few
@given(cases.feasible_answers(poisson))
def test_a_dual_point_lifts_to_a_flow_of_the_same_cost(case):
    problem, best, other = case
    flow = lifted_flow(problem, other["eta"])
    assert flow_conditions(problem, best, flow) == []
    verdict = cases.check(problem, other)
    assert cost(problem, flow["mass"]) == verdict.exact_gap() - verdict.upper
    assert -cost(problem, flow["mass"]) <= reference.primal(problem, best["x"])


@few
@given(poisson, cases.positive)
def test_a_circulation_keeps_a_flow_feasible_and_raises_its_cost(case, amount):
    problem, best = case
    flow = dict(best["support"]["flow"])
    for side in ("plus", "minus"):
        old = {(e, v): value for e, v, value in reference.entries(flow[side])}
        pins = [(e, v) for e, edge in enumerate(problem["edges"]) for v in edge]
        flow[side] = cases.pin_vector([(*pin, old.get(pin, 0) + amount) for pin in pins])
    sizes = map(len, problem["edges"])
    flow["mass"] = [mu + amount * size for mu, size in zip(flow["mass"], sizes, strict=True)]
    assert flow_conditions(problem, best, flow) == []
    assert reference.dual(problem, best["eta"]) <= cost(problem, flow["mass"])


@few
@given(modest_answers())
def test_the_support_value_is_a_min_cost_flow_with_or_without_capacities(case):
    problem, best, _ = case
    budget, total = best["support"]["budget"], sum(map(abs, problem["demand"]))
    value = cases.check(problem, best).support_value
    assert value == min_cost_flow(problem, budget)[0]
    assert value == min_cost_flow(problem, budget, capacity=Fraction(total, 2))[0]


@few
@given(modest_answers())
def test_near_optimal_masses_give_a_small_support_gap(case):
    problem, best, other = case
    mass, weights = lifted_flow(problem, other["eta"])["mass"], problem["weights"]
    budget = [mu / w for mu, w in zip(mass, weights, strict=True)]
    value = hypercert.support_query(cases.read_problem(problem), budget).value
    cheapest = min_cost_flow(problem, budget)[1]
    delta = cost(problem, mass) + reference.primal(problem, best["x"])
    squared_norm = sum((a - b) ** 2 / w for a, b, w in zip(mass, cheapest, weights, strict=True))
    gap = 2 * cost(problem, mass) - value
    assert gap >= 0 and max(0, gap - delta) ** 2 <= 2 * delta * squared_norm


@few
@given(cases.feasible_answers(cases.solved_problems(lams=cases.positive)))
def test_grounding_keeps_both_objectives(case):
    problem, _, answer = case
    n, m, degrees = problem["vertices"], len(problem["edges"]), reference.degrees(problem)
    held = [v for v in range(n) if degrees[v]]
    grounded = {
        "vertices": n + 1,
        "edges": problem["edges"] + [[v, n] for v in held],
        "weights": problem["weights"] + [problem["lambda"] * degrees[v] for v in held],
        "demand": [*problem["demand"], -sum(problem["demand"])],
        "lambda": 0,
    }
    eta = reference.entries(answer["eta"])
    for e, v in enumerate(held, start=m):
        unmet = problem["demand"][v] - reference.aggregate(answer["eta"], v)
        eta += [(e, v, unmet), (e, n, -unmet)]
    lifted = {"x": cases.centred(grounded, [*answer["x"], 0]), "eta": cases.pin_vector(eta)}
    before, after = cases.check(problem, answer), cases.check(grounded, lifted)
    assert (before.upper, before.exact_gap()) == (after.upper, after.exact_gap())
