"""The identities that the checker rests on: proved by sympy, then tied to the checker's numbers.

A sum over edges, pins or vertices is proved for one term with free symbols, or for a hypergraph
whose incidence matrix is itself symbolic. An inequality is proved by writing the difference as an
expression whose sign sympy derives from its assumptions. Each test then puts numbers into the very
expressions that it proved, and the checker must give the same values.
"""

import itertools
from fractions import Fraction

import pytest
import sympy as sp

from certify import Certificate, Directed, PinVector, Problem, Vector, check, check_unbounded
from certify.internal import allowance, spreads

from ..certify import cases, general, reference

w, M = sp.symbols("w M", positive=True)
R, mu = sp.symbols("R mu", nonnegative=True)
r, x, t = sp.symbols("r x t", real=True)

EDGE_PRIMAL, EDGE_DUAL = w * R**2 / 2, (2 * mu) ** 2 / (8 * w)  # ‖η_e‖₁ = 2μ
EDGE_SQUARE = (w * R - mu) ** 2 / (2 * w)
GAIN = r * t - M * t**2 / 2  # φ(r) is its largest value within the bounds.
NOTHING = PinVector([], [], [])


def same(left, right):
    return sp.simplify(sp.expand(left - right)) == 0


def at(expression, values):
    return Fraction(str(expression.subs({k: sp.Rational(v) for k, v in values.items()})))


def test_the_pairing_is_at_most_the_current_times_the_range():
    """Lemma 2.3. At a pin η = p − n, and over an edge Σp = Σn = μ.

    p > 0 only on the tail, where x ≤ high, and n > 0 only on the head, where x ≥ low.
    """
    p, n, below, above = sp.symbols("p n below above", nonnegative=True)
    low, high = sp.symbols("low high", real=True)
    loss = (p * high - n * low) - (p - n) * x  # Summed over the pins: μ·(high − low) − ⟨η, x⟩.
    assert sp.expand(loss.subs({n: 0, high: x + above})).is_nonnegative
    assert sp.expand(loss.subs({p: 0, low: x - below})).is_nonnegative
    assert loss.subs({n: 0, x: high}) == loss.subs({p: 0, x: low}) == 0

    # So R is the best that 0, or a unit current that the checker accepts, can make of x.
    for edge in ([0, 1, 2], Directed([0, 1], [1, 2]), Directed([0], [1, 2])):
        problem = Problem([edge], [0] * 3, lam=1)
        accepted = [
            (u, v)
            for u, v in itertools.permutations(range(3), 2)
            if check(problem, Certificate([0] * 3, PinVector([0, 0], [u, v], [1, -1]))).gap
        ]
        for point in itertools.permutations([-3, 1, 8]):
            best = max(0, *(point[u] - point[v] for u, v in accepted))
            assert spreads(problem.hypergraph, Vector(point)).numerators.tolist() == [best]


def test_the_one_edge_conjugate():
    """Proposition 2.4: sup over x of ⟨η, x⟩ − w R²/2 is ‖η‖₁²/(8w), given the pairing bound."""
    best_case = mu * R - EDGE_PRIMAL
    assert same(EDGE_DUAL - best_case, EDGE_SQUARE) and EDGE_SQUARE.is_nonnegative
    assert same(best_case.subs(R, mu / w), EDGE_DUAL)

    currents, values = ["2/7", "3/7", "-5/7"], {w: "11/3", mu: "5/7", R: 13}
    eta = PinVector([0] * 3, range(3), currents)
    verdict = check(Problem([range(3)], currents, [values[w]]), Certificate([0, 0, 0], eta))
    assert -verdict.lower == at(EDGE_DUAL, values)
    tight = check(verdict.problem, Certificate(Vector([13, 13, -26], 3), eta))
    assert tight.gap == at(EDGE_SQUARE, values)


def test_the_ground_edge_dual():
    """Theorem 6.2: the edge {v, ground} has weight M = λd, and must carry r = (s − Bη)_v."""
    conjugate = EDGE_DUAL.subs({mu: abs(r), w: M})
    assert same(conjugate, GAIN.subs(t, r / M))
    square = (M * t - r) ** 2 / (2 * M)
    assert same(conjugate - GAIN, square) and square.is_nonnegative

    verdict = check(Problem([[0]], ["-5/7"], ["11/3"], "2/13"), Certificate([17], NOTHING))
    values = {r: "-5/7", M: "22/39", t: 17}
    assert (-verdict.lower, verdict.gap) == (at(conjugate, values), at(square, values))


@pytest.mark.parametrize(("key", "side"), [("at_most", 1), ("at_least", -1)])
def test_the_best_point_is_clipped_to_its_bound(key, side):
    """If r/M is at or past the bound, no t within it gains more than the bound. M may be 0."""
    mass, past, inside = sp.symbols("mass past inside", nonnegative=True)
    bound, gain = sp.Symbol("bound", real=True), GAIN.subs(M, mass)
    pull = {r: mass * bound + side * past}
    loss = (gain.subs(t, bound) - gain.subs(t, bound - side * inside)).subs(pull)
    assert sp.expand(loss).is_nonnegative

    for own in (0, Fraction(11, 3)):
        values = {mass: own, bound: "2/13", past: "5/7", inside: 17}
        problem = Problem([], [at(pull[r], values)], mass=[own], **{key: {0: values[bound]}})
        verdict = check(problem, Certificate([at(bound - side * inside, values)], NOTHING))
        assert -verdict.lower == at(gain.subs(t, bound).subs(pull), values)
        assert verdict.vertex_shares() == [at(loss, values)]


def test_the_split_of_the_gap():
    """Every η_ev is free, so any pattern of pins is a special case; so are M = 0 and any φ."""
    edges, vertices = range(3), range(4)
    eta = sp.Matrix(3, 4, sp.symbols("eta:12"))
    xs, s, masses, phi, ws, spans, mus = (
        sp.symbols(f"{name}:4") for name in ("x", "s", "M", "phi", "w", "R", "mu")
    )
    own = [{w: ws[e], R: spans[e], mu: mus[e]} for e in edges]
    primal = sum(EDGE_PRIMAL.subs(own[e]) for e in edges)
    primal += sum(masses[v] * xs[v] ** 2 / 2 - s[v] * xs[v] for v in vertices)
    dual = sum(EDGE_DUAL.subs(own[e]) for e in edges) + sum(phi)
    by_edge = [EDGE_SQUARE.subs(own[e]) + (mus[e] * spans[e] - eta.row(e).dot(xs)) for e in edges]
    by_vertex = [
        phi[v] - GAIN.subs({r: s[v] - sum(eta[:, v]), M: masses[v], t: xs[v]}) for v in vertices
    ]
    assert sp.expand(primal + dual - sum(by_edge) - sum(by_vertex)) == 0

    problem = {"version": 2, "vertices": 4, "weights": [2, Fraction(3, 5), 7], "lambda": 0}
    problem["edges"] = [[0, 1, 2], {"tail": [2], "head": [1, 3]}, {"tail": [3], "head": [0]}]
    problem |= {"demand": [5, -9, Fraction(1, 2), -4], "mass": [Fraction(1, 3), 0, 2, 1]}
    problem["at_least"] = {"vertex": [1, 3], "value": [-1, Fraction(1, 4)]}
    currents = [[1, -3, 2, 0], [0, Fraction(-1, 3), 1, Fraction(-2, 3)], [-2, 0, 0, 2]]
    pins = cases.pin_vector([(e, v, currents[e][v]) for e in edges for v in vertices])
    point = [3, Fraction(-1, 7), 2, 1]
    columns = {
        tuple(eta): itertools.chain(*currents),
        xs: point,
        s: problem["demand"],
        masses: problem["mass"],
        phi: reference.phis(problem, pins),
        ws: problem["weights"],
        spans: [reference.spread(edge, point) for edge in problem["edges"]],
        mus: [Fraction(sum(map(abs, row)), 2) for row in currents],
    }
    values = {k: v for keys, given in columns.items() for k, v in zip(keys, given, strict=False)}
    verdict = cases.check(problem, {"x": point, "eta": pins})
    assert (verdict.upper, -verdict.lower) == (at(primal, values), at(dual, values))
    assert verdict.edge_shares() == [at(share, values) for share in by_edge]
    assert verdict.vertex_shares() == [at(share, values) for share in by_vertex]


def test_slackness_gives_equal_values():
    """Proposition 4.3: under conservation, Σ r·mass − ⟨s, π⟩ = Σ flow · slack over the arcs.

    Feasibility makes each term non-negative, for any flow and any potentials; slackness makes it 0.
    """
    edges, vertices = range(2), range(3)
    plus, minus = (sp.Matrix(2, 3, sp.symbols(f"{name}:6")) for name in ("plus", "minus"))
    pi, top, bottom, budget = (sp.symbols(f"{name}:3") for name in ("pi", "top", "bottom", "r"))
    mass = [sum(plus[e, :]) for e in edges]
    for e in edges:
        minus[e, 0] = mass[e] - sum(minus[e, 1:])
    s = [sum(plus[:, v]) - sum(minus[:, v]) for v in vertices]
    products = sum(mass[e] * (budget[e] - top[e] + bottom[e]) for e in edges) + sum(
        plus[e, v] * (top[e] - pi[v]) + minus[e, v] * (pi[v] - bottom[e])
        for e in edges
        for v in vertices
    )
    values = sum(budget[e] * mass[e] for e in edges) - sum(s[v] * pi[v] for v in vertices)
    assert same(values, products) and sp.expand(values) != 0

    # The difference is 0 where the checker finds no slack, and otherwise what it finds, times flow.
    problem, certificate = cases.sample()
    block = certificate["support"]
    worth = sum(a * b for a, b in zip(problem["demand"], block["potential"]["vertex"], strict=True))
    assert cases.check(problem, certificate).support_value == worth
    block["budget"][0] += Fraction(5, 7)
    [found] = cases.check(problem, certificate).violations
    cost = sum(a * b for a, b in zip(block["budget"], block["flow"]["mass"], strict=True))
    assert cost - worth == block["flow"]["mass"][found.edge] * found.residual


def test_the_error_bounds_are_terms_of_the_split():
    """Against an optimal η, μ = w·R*, the best t is x*, and the gap is P(x) − OPT."""
    best_range = sp.Symbol("R_star", nonnegative=True)
    by_range, by_point = w * (R - best_range) ** 2, M * (x - t) ** 2
    assert same(2 * EDGE_SQUARE.subs(mu, w * best_range), by_range)
    # At the best t, the slope r − M·t is 0 or points out of the bounds, so the last term is ≥ 0.
    assert same(2 * (GAIN - GAIN.subs(t, x)), by_point + 2 * (r - M * t) * (t - x))

    eta = PinVector([0, 0], [0, 1], [2, -2])
    verdict = check(Problem([[0, 1]], [2, -2], ["5/7"]), Certificate([3, -3], eta))
    assert verdict.energy_distance_bound() == at(by_range, {w: "5/7", R: 6, best_range: "14/5"})
    assert 2 * verdict.bregman_bound() == verdict.energy_distance_bound()
    verdict = check(Problem([[0]], [6], ["2/3"], 3), Certificate([-4], NOTHING))
    assert 3 * verdict.squared_distance_bound() == at(by_point, {M: 2, x: -4, t: 3})
    assert verdict.error_bars() == [7]


def test_a_pass_with_the_lower_bound_is_a_pass_with_the_optimum():
    """With lower ≤ OPT ≤ P(x), each of the three terms of the max is at most |OPT − c|."""
    c, optimum = sp.symbols("c OPT", real=True)
    under, over = sp.symbols("under over", nonnegative=True)
    terms = (sp.Integer(0), c - (optimum + over), (optimum - under) - c)
    assert ((c - optimum) - terms[1]).is_nonnegative and ((optimum - c) - terms[2]).is_nonnegative

    problem = Problem([], ["-5/7"], mass=[3], at_least={0: 2}, at_most={0: 2})
    for level in (-20, 7, 20):
        values = {c: at(-GAIN, {r: "-5/7", M: 3, t: 2}), optimum: level, under: 1, over: 2}
        expected = 11 + 13 * max(at(term, values) for term in terms)
        assert allowance(problem, 13, 11, level + 2, level - 1) == expected


def test_the_objective_falls_linearly_along_a_free_set():
    """Raise S by t. An edge's high end rises only if its low end does, so no range grows."""
    high, low, pull = sp.symbols("high low pull", real=True)
    step, part = sp.Symbol("step", positive=True), sp.Symbol("part", nonnegative=True)
    assert (
        (high - low) - ((high + step - part) - (low + step))
    ).is_nonnegative  # It has a tail pin.
    assert ((high - low) - (high - (low + part))).is_nonnegative  # It has none.
    drop = sp.expand(-pull * x + pull * (x + step))  # With no mass, only −⟨s, x⟩ is left.

    problem = {"version": 2, "vertices": 3, "edges": [{"tail": [0], "head": [1]}, [1, 2]]}
    problem |= {"weights": [1, 1], "demand": [0, 2, Fraction(-1, 3)], "lambda": 0}
    problem["at_least"] = {"vertex": [2], "value": [4]}
    verdict, start = check_unbounded(cases.read_problem(problem), [1, 2]), [0, 1, 0]
    start = general.clipped(problem, start)
    fall = reference.primal(problem, start) - reference.primal(problem, [0, 1 + 99, 4 + 99])
    assert verdict and fall == at(drop, {pull: str(verdict.demand), step: 99})
