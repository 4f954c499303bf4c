"""Small problems of every kind, each with an optimal certificate, as JSON trees of fractions.

They are made backwards, with neither checker nor solver: x first, then the η that it drives, then
the demand that makes both optimal.
"""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise

KINDS = {
    "plain": (),
    "regularized": ("lambda",),
    "support": ("support",),
    "regularized support": ("lambda", "support"),
    "directed": ("directed",),
    "masses": ("mass",),
    "fixed": ("fixed",),
    "bounds": ("bounds",),
    "directed, bounds": ("directed", "bounds"),
    "all at once": ("lambda", "directed", "mass", "fixed", "bounds"),
    "long weights": ("lambda", "long"),
    "graph": ("graph", "directed", "mass", "fixed"),
    "counted": ("counted",),
    "counted, general": ("counted", "directed", "mass", "fixed", "bounds"),
    "linear": ("linear", "directed", "bounds"),
    "linear, counted": ("linear", "counted", "fixed"),
    "linear, masses": ("linear", "counted", "lambda", "mass", "bounds"),
    "cuts": ("linear", "counted", "directed", "unit box"),
}


def small(random, least=-4):
    """Mostly from a few values, so that ties and zeros are common."""
    if random.random() < 0.03:
        return Fraction(random.getrandbits(200) + 1, random.getrandbits(200) + 1)
    return Fraction(random.randint(least, 4), random.choice([1, 1, 2, 3, 5, 8]))


def pin_vector(entries):
    return {
        "edge": [e for e, _ in entries],
        "vertex": [v for _, v in entries],
        "value": list(entries.values()),
    }


def optimal_pair(random, features):
    """The problem file and the certificate file."""
    n = random.randint(1, 7)
    edges = [_edge(random, n, features) for _ in range(random.randint(0, 6))]
    weights = [small(random, 1) for _ in edges]
    if "long" in features:  # So many distinct denominators that certify rounds its lower bound.
        edges = [_edge(random, n, ()) for _ in range(40)]
        weights = [Fraction(random.getrandbits(400) + 1, 2**400) for _ in edges]
    splits = {
        e: _split(random, len(tail))
        for e, (tail, head) in enumerate(edges)
        if "counted" in features and tail is head and random.random() < 0.8
    }
    lam = small(random, 1) if "lambda" in features else Fraction(0)
    mass = [small(random, 0) * ("mass" in features) * random.randint(0, 1) for _ in range(n)]
    degree = [Fraction(0)] * n
    for (tail, head), w in zip(edges, weights, strict=True):
        for v in {*tail, *head}:
            degree[v] += w
    total_mass = [mass[v] + lam * degree[v] for v in range(n)]

    levels = [Fraction(0), Fraction(1)] if "unit box" in features else None
    if "linear" in features and not levels:  # An edge has room to spare only where it is level.
        levels = [small(random) for _ in range(random.randint(1, 4))]
    x = [random.choice(levels) if levels else small(random) for _ in range(n)]
    at_least, at_most = _bounds(random, x, features)
    for part in components(n, edges):
        if not any(total_mass[v] or v in at_least or v in at_most for v in part):
            _centre(x, part, degree)

    eta = _currents(random, edges, weights, splits, x, "linear" in features)
    demand = [total_mass[v] * x[v] for v in range(n)]
    for (_, v), amount in eta.items():
        demand[v] += amount
    for v in range(n):  # A bound that x touches may push back by any amount.
        demand[v] += small(random, 0) * (at_most.get(v) == x[v])
        demand[v] -= small(random, 0) * (at_least.get(v) == x[v])

    problem = {
        "format": "hypercert-problem",
        "version": _version(random, features),
        "vertices": random.choice([n, [random.choice([v, str(v), f"é😀{v}"]) for v in range(n)]]),
        "edges": [t if t is h else {"tail": t, "head": h} for t, h in edges],
        "demand": demand,
    }
    for place, e in enumerate(splits):
        problem["edges"][e] = {"pins": edges[e][0], "split": place}
    if splits:
        problem["splits"] = list(splits.values())
    if "linear" in features or (problem["version"] == 3 and random.random() < 0.5):
        problem["cost"] = "linear" if "linear" in features else "quadratic"
    if any(w != 1 for w in weights):
        problem["weights"] = weights
    if lam:
        problem["lambda"] = lam
    if "mass" in features:
        problem["mass"] = mass
    for key, bound in (("at_least", at_least), ("at_most", at_most)):
        if bound:
            problem[key] = {"vertex": list(bound), "value": list(bound.values())}
    certificate = {"format": "hypercert-certificate", "version": 1, "x": x, "eta": pin_vector(eta)}
    if "support" in features:
        certificate["support"] = _support(random, edges, weights, x, total_mass if lam else None)
    return problem, certificate


def sides(edge):
    """The tail and the head of an edge of a problem file."""
    if isinstance(edge, list):
        return edge, edge
    return (edge["pins"],) * 2 if "pins" in edge else (edge["tail"], edge["head"])


def spread(tail, head, g, x):
    if g is None:
        return max(0, max(x[v] for v in tail) - min(x[v] for v in head))
    steps = pairwise(sorted((x[v] for v in tail), reverse=True))
    return sum(factor * (high - low) for factor, (high, low) in zip(g, steps, strict=True))


def _version(random, features):
    if {"linear", "counted"} & set(features):
        return 3
    least = 2 if set(features) - {"lambda", "support", "long"} else 1
    return random.choice([least, least, least, 2, 3])


def _edge(random, n, features):
    one_way = "directed" in features and random.random() < (0.8 if len(features) < 3 else 0.5)
    most = 2 - one_way if "graph" in features else 6 if "counted" in features else 3

    def side():
        return random.sample(range(n), random.randint(1, min(n, most)))

    tail = side()
    return tail, side() if one_way else tail


def _split(random, k):
    """A sum of tents, each with its peak at an inner point. It need not be symmetric."""
    tents = [
        (random.randrange(1, k), small(random, 1)) for _ in range(random.randint(1, 3)) if k > 1
    ]
    return [sum(a * min(t * (k - b), b * (k - t)) for b, a in tents) / k for t in range(1, k)]


def _currents(random, edges, weights, splits, x, linear):
    """An η with ⟨η_e, x⟩ = μ_e f_e, and the load μ_e that the cost asks for."""
    eta = defaultdict(Fraction)
    for e, ((tail, head), w) in enumerate(zip(edges, weights, strict=True)):
        f = spread(tail, head, splits.get(e), x)
        level = max(x[v] for v in tail) == min(x[v] for v in head)
        load = w * f if not linear else w if f else w * level * Fraction(random.randint(0, 2), 2)
        if e in splits:
            ranked = sorted(tail, key=x.__getitem__, reverse=True)
            for v, (before, after) in zip(ranked, pairwise([0, *splits[e], 0]), strict=True):
                eta[e, v] += load * (after - before)
            continue
        for sign, side, extreme in ((1, tail, max), (-1, head, min)):
            for v, share in _shares(side, extreme, x).items():
                eta[e, v] += sign * load * share
    return eta


def _shares(side, extreme, x):
    """Unequal parts of 1, for the pins at which x is highest, or lowest."""
    parts = {v: v + 1 for v in side if x[v] == extreme(x[u] for u in side)}
    return {v: Fraction(part, sum(parts.values())) for v, part in parts.items()}


def _bounds(random, x, features):
    at_least, at_most = {}, {}
    for v in random.sample(range(len(x)), len(x)):
        if {"fixed", "unit box"} & set(features) and random.random() < 0.3:
            at_least[v] = at_most[v] = x[v]
        elif "unit box" in features:
            at_least[v], at_most[v] = Fraction(0), Fraction(1)
        elif "bounds" in features:
            for bound, sign in ((at_least, -1), (at_most, 1)):
                if random.random() < 0.35:
                    bound[v] = x[v] + sign * random.randint(0, 1) * small(random, 0)
    return at_least, at_most


def components(n, edges):
    parts = [{v} for v in range(n)]
    for tail, head in edges:
        touched = [part for part in parts if part & {*tail, *head}]
        parts = [part for part in parts if part not in touched] + [set().union(*touched)]
    return parts


def _centre(x, part, degree):
    volume = sum(degree[v] for v in part)
    mean = sum(degree[v] * x[v] for v in part) / volume if volume else x[min(part)]
    for v in part:
        x[v] -= mean


def _flow(edges, weights, x):
    """Each edge carries w R from its highest tail pins to its lowest head pins."""
    flow = {"mass": [], "plus": {}, "minus": {}}
    for e, ((tail, head), w) in enumerate(zip(edges, weights, strict=True)):
        mass = w * spread(tail, head, None, x)
        flow["mass"].append(mass)
        for key, side, extreme in (("plus", tail, max), ("minus", head, min)):
            flow[key] |= {(e, v): mass * share for v, share in _shares(side, extreme, x).items()}
    return flow


def _support(random, edges, weights, x, weights_to_ground):
    if weights_to_ground:
        edges = edges + [([v, len(x)],) * 2 for v in range(len(x))]
        weights, x = weights + weights_to_ground, [*x, Fraction(0)]
    flow = _flow(edges, weights, x)
    shift = small(random)
    plus = [max(x[v] for v in pins) + shift for pins, _ in edges]
    minus = [min(x[v] for v in pins) + shift for pins, _ in edges]
    return {
        "budget": [high - low for high, low in zip(plus, minus, strict=True)],
        "potential": {"vertex": [value + shift for value in x], "plus": plus, "minus": minus},
        "flow": flow | {key: pin_vector(flow[key]) for key in ("plus", "minus")},
    }
