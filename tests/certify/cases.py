"""Problems with known optima, built backwards from x so that no solver is needed."""

import copy
import json
from fractions import Fraction

from hypothesis import strategies as st

import certify

from . import reference


def text(kind, body):
    return json.dumps({"format": f"hypercert-{kind}", "version": 1} | body, default=str)


def read_problem(problem):
    return certify.parse_problem(text("problem", problem))


def read_certificate(certificate):
    return certify.parse_certificate(text("certificate", certificate))


def check(problem, certificate, *tolerances, **keywords):
    parts = read_problem(problem), read_certificate(certificate)
    return certify.check(*parts, *tolerances, **keywords)


def listed(violations):
    return {(v.condition, v.edge, v.vertex, Fraction(str(v.residual))) for v in violations}


def assert_agrees(problem, certificate, rtol=Fraction(1, 10**9), atol=0):
    expected = reference.judge(problem, certificate, rtol, atol)
    verdict = check(problem, certificate, rtol, atol)
    assert (verdict.status, bool(verdict)) == (expected.status, expected.status == "certified")
    assert listed(verdict.violations) == expected.violations
    assert len(verdict.violations) == len(expected.violations)
    assert (verdict.upper, verdict.support_value) == (expected.upper, expected.support_value)
    assert (verdict.lower is None) == (expected.lower is None)
    if expected.lower is not None:
        terms = [expected.lower, *reference.phis(problem, certificate["eta"])]
        size = sum(map(abs, terms)) if verdict.problem.bounded.any() else -expected.lower
        assert expected.lower - Fraction(size, 10**30) <= verdict.lower <= expected.lower
    if expected.lower is None or expected.upper is None:
        assert verdict.gap is None
    else:
        gap = expected.upper - expected.lower
        assert verdict.exact_gap() == gap
        assert gap <= verdict.gap == verdict.upper - verdict.lower <= gap * (1 + Fraction(1, 10**9))
    return verdict


def pin_vector(triples):
    return {key: [t[i] for t in triples] for i, key in enumerate(("edge", "vertex", "value"))}


def centred(problem, x):
    d = reference.degrees(problem)
    x = list(map(Fraction, x))
    for part in reference.floating(problem):
        volume = sum(d[v] for v in part)
        mean = sum(d[v] * x[v] for v in part) / volume if volume else x[min(part)]
        x = [value - mean if v in part else value for v, value in enumerate(x)]
    return x


def solved(edges, weights, lam, x):
    """The problem whose optimum is x (once centred), and a certificate of gap 0 with support.

    Each edge carries w·R from its highest pins to its lowest; the demand is whatever that leaves.
    """
    n = len(x)
    problem = {"vertices": n, "edges": edges, "weights": weights, "lambda": lam, "demand": [0] * n}
    x, d = centred(problem, x), reference.degrees(problem)
    lifted_edges, _, lifted_x = reference.grounded(problem, x)
    conductances = weights + [lam * degree for degree in d]
    budget = [reference.spread(edge, lifted_x) for edge in lifted_edges]
    mass = [r * w for r, w in zip(budget, conductances, strict=False)]
    potential, flow = {"vertex": [value + 5 for value in lifted_x]}, {"mass": mass}
    for side, extreme in (("plus", max), ("minus", min)):
        ends = [extreme(lifted_x[v] for v in edge) for edge in lifted_edges]
        potential[side], triples = [end + 5 for end in ends], []
        for e, edge in enumerate(lifted_edges):
            tied = [v for v in edge if lifted_x[v] == ends[e]]
            triples += [(e, v, mass[e] / len(tied)) for v in tied if mass[e]]
        flow[side] = pin_vector(triples)
    problem["demand"] = [
        reference.aggregate(flow["plus"], v) - reference.aggregate(flow["minus"], v)
        for v in range(n)
    ]
    eta = reference.entries(flow["plus"])
    eta += [(e, v, -value) for e, v, value in reference.entries(flow["minus"])]
    eta = pin_vector([triple for triple in eta if triple[0] < len(edges)])
    support = {"budget": budget, "potential": potential, "flow": flow}
    return problem, {"x": x, "eta": eta, "support": support}


def sample(lam=0):
    """Two components and a lone vertex; a tie; nested, parallel and one-pin edges; fractions."""
    edges = [[2, 0, 1, 3], [1, 2], [2, 1], [3], [6, 5]]
    weights = [Fraction(1, 2), 3, Fraction(5, 7), 2, Fraction(4, 3)]
    return solved(edges, weights, lam, [3, Fraction(1, 2), 3, -2, 0, 1, Fraction(-1, 3)])


def without_support(certificate):
    return {"x": certificate["x"], "eta": certificate["eta"]}


def paths(value, path=()):
    """The path to every number in a document."""
    if not isinstance(value, dict | list):
        return [path]
    keys = value if isinstance(value, dict) else range(len(value))
    return [found for key in keys for found in paths(value[key], (*path, key))]


def changed(document, path, change):
    owner = result = copy.deepcopy(document)
    for key in path[:-1]:
        owner = owner[key]
    owner[path[-1]] = change(owner[path[-1]])
    return result


def holds_a_position(path):
    return path[-2] in ("edge", "vertex") and "potential" not in path


scales = st.sampled_from([1, 1, 1, Fraction(1, 3), 2**63, Fraction(1, 10**40), 3**1400])
small = st.builds(Fraction, st.integers(-3, 3), st.sampled_from([1, 1, 2, 7]))
positive = st.builds(lambda a, b: a * b, st.integers(1, 5) | st.integers(1, 2**70), scales)
lambdas = st.just(0) | positive


@st.composite
def solved_problems(draw, lams=lambdas, sizes=(1, 5)):
    n = draw(st.integers(0, 6))
    pins = st.lists(st.integers(0, max(n - 1, 0)), min_size=1, max_size=sizes[1], unique=True)
    edges = [edge for edge in draw(st.lists(pins, max_size=6 * bool(n))) if len(edge) >= sizes[0]]
    scale = draw(scales)
    x = [scale * draw(small) for _ in range(n)]
    return solved(edges, [draw(positive) for _ in edges], draw(lams), x)


@st.composite
def feasible_answers(draw, problems=solved_problems()):  # noqa: B008
    """A problem, its optimal certificate, and a feasible one somewhere else."""
    problem, best = draw(problems)
    step = draw(st.sampled_from([1, Fraction(1, 10**6), Fraction(1, 10**30)]))
    x = centred(problem, [value + step * draw(small) for value in best["x"]])
    eta = {(e, v): value for e, v, value in reference.entries(best["eta"])}
    for e, edge in enumerate(problem["edges"]):
        # With λ = 0 the flow may only move to another edge that holds the same two pins.
        pair, amount = {edge[0], edge[-1]}, step * draw(small)
        others = [f for f, other in enumerate(problem["edges"]) if pair <= set(other)]
        for f, sign in [(e, 1)] + [(others[0], -1)] * (problem["lambda"] == 0):
            eta[f, edge[0]] = eta.get((f, edge[0]), 0) + sign * amount
            eta[f, edge[-1]] = eta.get((f, edge[-1]), 0) - sign * amount
    return problem, best, {"x": x, "eta": pin_vector([(*k, value) for k, value in eta.items()])}
