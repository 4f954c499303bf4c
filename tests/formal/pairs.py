"""Small problems of every kind, each with an optimal certificate, as JSON trees of fractions.

They are made backwards, with neither checker nor solver: x first, then the η that it drives, then
the demand that makes both optimal.
"""

from collections import defaultdict
from fractions import Fraction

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
    edges = [_edge(random, n, "directed" in features) for _ in range(random.randint(0, 6))]
    weights = [small(random, 1) for _ in edges]
    if "long" in features:  # So many distinct denominators that certify rounds its lower bound.
        edges = [_edge(random, n, directed=False) for _ in range(40)]
        weights = [Fraction(random.getrandbits(400) + 1, 2**400) for _ in edges]
    lam = small(random, 1) if "lambda" in features else Fraction(0)
    mass = [small(random, 0) * ("mass" in features) * random.randint(0, 1) for _ in range(n)]
    degree = [Fraction(0)] * n
    for (tail, head), w in zip(edges, weights, strict=True):
        for v in {*tail, *head}:
            degree[v] += w
    total_mass = [mass[v] + lam * degree[v] for v in range(n)]

    x = [small(random) for _ in range(n)]
    at_least, at_most = _bounds(random, x, features)
    for part in _components(n, edges):
        if not any(total_mass[v] or v in at_least or v in at_most for v in part):
            _centre(x, part, degree)

    flow = _flow(edges, weights, x)
    eta = defaultdict(Fraction, flow["plus"])
    for pin, amount in flow["minus"].items():
        eta[pin] -= amount
    demand = [total_mass[v] * x[v] for v in range(n)]
    for (_, v), amount in eta.items():
        demand[v] += amount
    for v in range(n):  # A bound that x touches may push back by any amount.
        demand[v] += small(random, 0) * (at_most.get(v) == x[v])
        demand[v] -= small(random, 0) * (at_least.get(v) == x[v])

    problem = {
        "format": "hypercert-problem",
        "version": 2 if set(features) - {"lambda", "support", "long"} else random.choice([1, 1, 2]),
        "vertices": random.choice([n, [random.choice([v, str(v), f"é😀{v}"]) for v in range(n)]]),
        "edges": [t if t is h else {"tail": t, "head": h} for t, h in edges],
        "demand": demand,
    }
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


def _edge(random, n, directed):
    def side():
        return random.sample(range(n), random.randint(1, min(n, 3)))

    tail = side()
    return tail, side() if directed and random.random() < 0.8 else tail


def _bounds(random, x, features):
    at_least, at_most = {}, {}
    for v in random.sample(range(len(x)), len(x)):
        if "fixed" in features and random.random() < 0.3:
            at_least[v] = at_most[v] = x[v]
        elif "bounds" in features:
            for bound, sign in ((at_least, -1), (at_most, 1)):
                if random.random() < 0.35:
                    bound[v] = x[v] + sign * random.randint(0, 1) * small(random, 0)
    return at_least, at_most


def _components(n, edges):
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
        high, low = max(x[v] for v in tail), min(x[v] for v in head)
        mass = w * max(0, high - low)
        flow["mass"].append(mass)
        for key, side, level in (("plus", tail, high), ("minus", head, low)):
            shares = {v: v + 1 for v in side if x[v] == level}
            flow[key] |= {(e, v): mass * k / sum(shares.values()) for v, k in shares.items()}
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
