"""Small problems of every kind, on whole potentials, built backwards from a minimizer."""

import itertools
from fractions import Fraction

from . import cases, general, reference

AMOUNTS = [Fraction(1, 10), Fraction(1, 3), 1, 2, Fraction(7, 2)]
# A vertex's bounds about its optimal x (None: no bound), and the force that they take up.
HOLDS = [(None, None, 0)] * 7 + [(0, 0, 1), (0, 0, -2), (0, None, -1), (None, 0, 2), (-1, 2, 0)]


def concave(rng, k):
    """A sum of tents, which every concave g is. It is seldom symmetric."""
    heights = {b: rng.choice(AMOUNTS) for b in range(1, k) if rng.random() < 0.6} or {k - 1: 1}
    return [sum(h * min(t * (k - b), b * (k - t)) for b, h in heights.items()) for t in range(1, k)]


def hypergraph(rng, cost, counted, widest=5):
    n, edges, splits = rng.randint(2, 5), [], []
    for _ in range(rng.randint(1, 5)):
        pins, kind = rng.sample(range(n), rng.randint(1, min(n, widest))), rng.random()
        if counted and kind < 0.6:
            edges.append({"pins": pins, "split": len(splits)})
            splits.append(concave(rng, len(pins)))
        elif kind > 0.75:
            cut = rng.randint(1, len(pins))
            edges.append({"tail": pins[:cut], "head": pins[cut - rng.randint(0, 1) :] or pins})
        else:
            edges.append(pins)
    problem = {"version": 3, "vertices": n, "edges": edges, "splits": splits, "cost": cost}
    return problem | {"weights": [rng.choice(AMOUNTS) for _ in edges], "lambda": 0}


def unit_currents(problem, e, x):
    """Currents of load 1 or less that do f_e(x) of work: what each pin adds to the cut."""
    order = sorted(reference.pins(problem["edges"][e]), key=lambda v: -x[v])
    cuts = [reference.edge_cut(problem, e, order[:t]) for t in range(len(order) + 1)]
    return {v: b - a for v, (a, b) in zip(order, itertools.pairwise(cuts), strict=True)}


def solved(rng, cost, counted, widest=5):
    """A problem, and a certificate of gap 0 whose x is whole until it is centred."""
    problem = hypergraph(rng, cost, counted, widest)
    n, light = problem["vertices"], rng.choice([0.7, 1])
    x = [rng.randint(-2, 2) for _ in range(n)]
    holds = [rng.choice(HOLDS) for _ in range(n)]
    problem["mass"] = [0 if rng.random() < light else rng.choice(AMOUNTS) for _ in range(n)]
    problem["lambda"] = rng.choice([0] * 9 + [Fraction(1, 3)])
    for side, key in enumerate(("at_least", "at_most")):
        held = [v for v in range(n) if holds[v][side] is not None]
        problem[key] = {"vertex": held, "value": [x[v] + holds[v][side] for v in held]}
    x, eta = cases.centred(problem, x), {}
    for e, w in enumerate(problem["weights"]):
        f = reference.edge_spread(problem, e, x)
        load = w * (f if cost == "quadratic" else 1 if f else rng.choice([0, Fraction(1, 2), 1]))
        eta |= {(e, v): load * unit for v, unit in unit_currents(problem, e, x).items()}
    eta = general.as_pins(eta)
    masses = reference.total_masses(problem)
    problem["demand"] = [
        reference.aggregate(eta, v) + masses[v] * x[v] + holds[v][2] for v in range(n)
    ]
    return problem, {"version": 2, "x": x, "eta": eta}


def pushed(rng, problem, eta, amount, at=None):
    """η with more current through one edge: out of ``at``, or into it if the amount is negative."""
    routes = [
        (e, u, v)
        for e, edge in enumerate(problem["edges"])
        for u, v in itertools.product(*reference.sides(edge))
        if u != v and at in (None, u if amount > 0 else v)
    ]
    by_pin = {(e, v): value for e, v, value in reference.entries(eta)}
    for e, u, v in rng.sample(routes, bool(routes)):
        by_pin[e, u] = by_pin.get((e, u), 0) + abs(amount)
        by_pin[e, v] = by_pin.get((e, v), 0) - abs(amount)
    return general.as_pins(by_pin)


def farthest_minimizer(problem, x, anchors, sign):
    """The greatest minimizer or the least; or, if there is none, one that is far that way.

    All the differences are whole, so the minimizers are reached by moving sets one step at a time.
    """
    a, b = reference.held_bounds(problem, x, anchors)
    best, moves = reference.primal(problem, x), list(itertools.product((sign, 0), repeat=len(x)))
    for _ in range(12):
        for move in moves:
            y = [value + step for value, step in zip(x, move, strict=True)]
            within = all(y[v] >= t for v, t in a.items()) and all(y[v] <= t for v, t in b.items())
            if within and reference.primal(problem, y) == best:
                break
        if y == x:
            break
        x = y
    return x
