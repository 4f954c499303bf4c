"""General problems with known optima: masses, bounds and directed edges, built backwards from x."""

from fractions import Fraction

from hypothesis import strategies as st

from . import cases, reference

# How a vertex's bounds lie about its optimal x (None: no bound), and the force that they take up.
HOLDS = {
    "free": (None, None, 0),
    "fixed, pulled up": (0, 0, 3),
    "fixed, pulled down": (0, 0, Fraction(-1, 7)),
    "on its floor": (0, None, -2),
    "on its ceiling": (None, 0, Fraction(5, 3)),
    "just on its floor": (0, 2, 0),
    "on the ceiling of a box": (Fraction(-1, 3), 0, 1),
    "above its floor": (Fraction(-1, 3), None, 0),
    "below its ceiling": (None, Fraction(1, 5), 0),
    "inside a box": (-1, Fraction(1, 2), 0),
}


def solved(edges, weights, lam, mass, holds, x):
    """The problem whose optimum is x (once centred), and a certificate of gap 0."""
    n = len(x)
    problem = {"version": 2, "vertices": n, "edges": edges, "weights": weights, "lambda": lam}
    problem |= {"mass": mass, "demand": [0] * n}
    for side, key in enumerate(("at_least", "at_most")):
        held = [v for v in reversed(range(n)) if HOLDS[holds[v]][side] is not None]
        problem[key] = {"vertex": held, "value": [x[v] + HOLDS[holds[v]][side] for v in held]}
    x, triples = cases.centred(problem, x), []
    for e, (edge, w) in enumerate(zip(edges, weights, strict=True)):
        if current := w * reference.spread(edge, x):
            tail, head = reference.sides(edge)
            for side, extreme, sign in ((tail, max, 1), (head, min, -1)):
                tied = [v for v in side if x[v] == extreme(x[u] for u in side)]
                triples += [(e, v, sign * current / len(tied)) for v in tied]
    eta = cases.pin_vector(triples)
    problem["demand"] = [
        reference.aggregate(eta, v) + total * x[v] + HOLDS[holds[v]][2]
        for v, total in enumerate(reference.total_masses(problem))
    ]
    return problem, {"x": x, "eta": eta}


def sample(lam=0):
    """Every kind of vertex and edge. 7 and 8 float if λ = 0, and 9 to 12 are in no edge."""
    edges = [
        [2, 0, 1],
        {"tail": [1, 3], "head": [3, 4]},
        {"tail": [4], "head": [0]},  # idle
        {"tail": [5], "head": [6, 2]},
        {"tail": [8], "head": [7]},
    ]
    weights = [Fraction(1, 2), 3, Fraction(5, 7), 2, Fraction(4, 3)]
    mass = [Fraction(3, 2), 0, Fraction(2, 5), 0, 0, 4, 0, 0, 0, 0, Fraction(7, 3), 0, 0]
    holds = ["fixed, pulled up", "free", "on its floor", "inside a box", "on its floor", "free"]
    holds += ["below its ceiling", "free", "free", "free", "on its ceiling", "on its ceiling"]
    holds += ["fixed, pulled down"]
    x = [3, 2, Fraction(1, 3), 1, -1, 4, Fraction(-1, 2), 0, 1, 0, 2, Fraction(2, 7), -5]
    return solved(edges, weights, lam, mass, holds, x)


def edges(n):
    pins = st.lists(st.integers(0, n - 1), min_size=1, max_size=3, unique=True)
    return st.lists(pins | st.fixed_dictionaries({"tail": pins, "head": pins}), max_size=5)


@st.composite
def solved_problems(draw, masses=st.just(0) | cases.positive):  # noqa: B008
    n = draw(st.integers(1, 5))
    drawn, scale = draw(edges(n)), draw(cases.scales)
    return solved(
        drawn,
        [draw(cases.positive) for _ in drawn],
        draw(st.just(0) | cases.lambdas),
        [draw(masses) for _ in range(n)],
        [draw(st.just("free") | st.sampled_from(list(HOLDS))) for _ in range(n)],
        [scale * draw(cases.small) for _ in range(n)],
    )


def clipped(problem, x):
    a, b = reference.bounds(problem)
    x = [max(value, a.get(v, value)) for v, value in enumerate(x)]
    return [min(value, b.get(v, value)) for v, value in enumerate(x)]


@st.composite
def feasible_answers(draw, problems=solved_problems()):  # noqa: B008
    """A problem, its optimal certificate, and a feasible one somewhere else."""
    problem, best = draw(problems)
    step = draw(st.sampled_from([1, 5, Fraction(1, 10**30)]))
    x = cases.centred(problem, clipped(problem, [v + step * draw(cases.small) for v in best["x"]]))
    eta = {(e, v): value for e, v, value in reference.entries(best["eta"])}
    for e, edge in enumerate(problem["edges"]):
        (tail, head), more = reference.sides(edge), dict(eta)
        amount = step * abs(draw(cases.small))
        more[e, tail[0]] = more.get((e, tail[0]), 0) + amount
        more[e, head[-1]] = more.get((e, head[-1]), 0) - amount
        if not reference.wrong_in_eta(problem, as_pins(more)):
            eta = more
    return problem, best, {"x": x, "eta": as_pins(eta)}


def as_pins(by_pin):
    return cases.pin_vector([(*pin, value) for pin, value in by_pin.items()])
