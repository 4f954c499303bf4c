"""Bars for a pair that is optimal. Many of them hold, and many just fail."""

from copy import deepcopy
from fractions import Fraction

from .alterations import add_to_pin
from .pairs import components, sides, small


def add_bars(random, problem, certificate):
    """Puts the bars in the certificate."""
    x, edges = certificate["x"], [sides(edge) for edge in problem["edges"]]
    bounds = {key: _bound(problem, key) for key in ("at_least", "at_most")}
    massive = {v for v, mass in enumerate(problem.get("mass", ())) if mass}
    if "lambda" in problem:
        massive |= {v for tail, head in edges for v in tail + head}
    anchors = [
        random.choice(sorted(part))
        for part in components(len(x), edges)
        if not part & massive.union(*bounds.values()) and random.random() < 0.9
    ]
    is_graph = "cost" not in problem and all(len({*t, *h}) <= 2 for t, h in edges)
    certificate["version"], certificate["bars"] = 2, {"anchors": anchors}
    for name, sign, key in (("below", -1, "at_least"), ("above", 1, "at_most")):
        held = {v for v, value in bounds[key].items() if value == x[v]} | set(anchors)
        routes = _routes(edges if sign > 0 else [(h, t) for t, h in edges], held)
        shift = sign * small(random, 0) / random.choice([1, 8, 1000])
        if is_graph and random.random() < 0.7:
            # A u that is concave in the distance from the held vertices mostly has g > 0.
            rises = [
                1 - Fraction(1, 16 ** len(routes[v])) if v in routes else 1 for v in range(len(x))
            ]
            barrier = {"u": [value + shift * rise for value, rise in zip(x, rises, strict=True)]}
        else:
            barrier = {"u": [value + shift for value in x], "eta": deepcopy(certificate["eta"])}
            _drain(random, barrier["eta"], routes, sign)
        certificate["bars"][name] = barrier


def _bound(problem, key):
    bound = problem.get(key, {"vertex": [], "value": []})
    return dict(zip(bound["vertex"], bound["value"], strict=True))


def _routes(edges, ends):
    """For each vertex that has one, a shortest list of steps (edge, from, to) to an end."""
    routes, queue = {v: [] for v in sorted(ends)}, sorted(ends)
    for to in queue:
        for e, (tail, head) in enumerate(edges):
            for v in tail if to in head else ():
                if v not in routes:
                    routes[v] = [(e, v, to), *routes[to]]
                    queue.append(v)
    return routes


def _drain(random, eta, routes, sign):
    """A current along a route gives its first vertex a slope, and its edges some slack."""
    chance, size = random.choice([0, 0.5, 1, 1]), random.choice([1, 100])
    for route in routes.values():
        amount = sign * small(random, 1) / size
        for e, source, target in route if random.random() < chance else ():
            add_to_pin(eta, e, source, amount)
            add_to_pin(eta, e, target, -amount)
