"""Small problems of every kind, drawn from a seed. Far quicker to draw than Hypothesis's."""

import itertools
import random
from fractions import Fraction

import certify

_SHAPES = ("any", "any", "tree", "path", "repeated", "large", "graph")
_KINDS = ("directed", "fixed", "mass", "at_least", "at_most")


def sizes(rng):
    """A way to draw positive numbers: alike, two-valued or smoothly spread, at some scale."""
    scale = rng.choice([1] * 6 + [Fraction(1, 3), Fraction(10) ** rng.randint(-9, 9)])
    if rng.random() < 0.02:
        scale = Fraction(10) ** rng.choice([-400, -200, 200, 400])
    digits = rng.choice([1, 2, 2, 3, 6, 6, 12, 12, 20, 40, 100, 300])
    return rng.choice(
        [
            lambda: scale,
            lambda: scale * rng.randint(1, 4),
            lambda: scale * rng.choice([1, Fraction(1, 3), Fraction(7, 10), 5]),
            lambda: scale * 10 ** rng.choice([0, digits]),
            lambda: scale * rng.randint(1, 9) * 2 ** rng.randint(0, 3 * digits),
        ]
    )


def _edges(rng, n):
    shape, edges = rng.choice(_SHAPES), []
    if shape in ("tree", "path"):
        used = 1
        while used < n:
            fresh = range(used, min(n, used + rng.randint(1, 3)))
            edges.append([rng.randrange(used) if shape == "tree" else used - 1, *fresh])
            used = fresh.stop
    widest = {"graph": 2, "large": n}.get(shape, min(n, 5))
    for _ in range(rng.randint(0, 2) if edges else rng.randint(1, n + 2)):
        edges.append(rng.sample(range(n), 1 if rng.random() < 0.05 else rng.randint(2, widest)))
    if shape == "repeated":
        edges = edges[:3] * rng.randint(2, 4)
    return edges


def _directed(rng, pins):
    cut = rng.randint(1, max(1, len(pins) - 1))
    overlap = rng.randint(1, cut) if len(pins) == 1 or rng.random() < 0.2 else 0
    pins = rng.sample(pins, len(pins))
    return certify.Directed(pins[:cut], pins[cut - overlap :])


def _general_parts(rng, n, kinds):
    def some():
        return rng.sample(range(n), rng.choice([1, 2, rng.randint(1, n), n]))

    size, base = sizes(rng), rng.choice([0] * 8 + [Fraction(1, 3), 10**9])

    def level():
        return base + rng.choice([-1, 0, 0, 1, 1]) * size()

    least = {v: level() for v in some()} if "at_least" in kinds else {}
    most = {v: level() for v in some()} if "at_most" in kinds else {}
    for v in least.keys() & most.keys():
        least[v], most[v] = sorted((least[v], most[v]))
    for v in some() if "fixed" in kinds else ():
        least[v] = most[v] = level()
    mass, amount = [0] * n, sizes(rng)
    for v in some() if "mass" in kinds else ():
        mass[v] = amount()
    return {"mass": mass, "at_least": least, "at_most": most}


def _demand(rng, graph, floating, may_be_zero):
    demand, size = [0] * graph.n, sizes(rng)
    style = rng.choice(["one", "one", "few", "dense"] + ["zero"] * may_be_zero)
    for _ in range({"zero": 0, "one": 1, "few": 3, "dense": 2 * graph.n}[style]):
        u, amount = rng.randrange(graph.n), size() * rng.choice([-1, 1])
        demand[u] += amount
        if floating[u] or rng.random() < 0.4:
            others = [v for v in range(graph.n) if graph.components[v] == graph.components[u]]
            demand[rng.choice([v for v in others if v != u] or [u])] -= amount
    return demand


def small_problem(seed, general):
    """A problem of up to 30 vertices. A general one may have no optimum."""
    rng = random.Random(f"{seed} {general}")
    n = rng.choice([rng.randint(2, 6), rng.randint(2, 10), rng.randint(2, 10), rng.randint(2, 30)])
    edges, weight = _edges(rng, n), sizes(rng)
    kinds = rng.sample(_KINDS, rng.choice([1, 1, 2, 2, 3, 5])) if general else []
    if "directed" in kinds:
        share = rng.choice([0.3, 1])
        edges = [_directed(rng, pins) if rng.random() < share else pins for pins in edges]
    graph = certify.Hypergraph(n, edges, [weight() for _ in edges])
    lam = rng.choice([0] * 5 + [Fraction(1, 8), Fraction(10) ** rng.randint(-15, 15)])
    parts = _general_parts(rng, n, kinds) if general else {}
    idle = certify.Problem(graph, [0] * n, lam=lam, **parts)
    floating = idle.floating if general else graph.isolated | (lam == 0)
    return certify.Problem(graph, _demand(rng, graph, floating, general), lam=lam, **parts)


def tiny_pair_problems(first=0, stride=1):
    """Every hypergraph on 5 vertices with up to 3 edges of weight 1, 10 or 100, that joins the
    pair (0, 1); or a slice of them."""
    subsets = [pins for size in range(1, 6) for pins in itertools.combinations(range(5), size)]
    weighted = list(itertools.product(subsets, (1, 10, 100)))
    choices = (itertools.combinations_with_replacement(weighted, m) for m in (1, 2, 3))
    for choice in itertools.islice(itertools.chain(*choices), first, None, stride):
        graph = certify.Hypergraph(5, *zip(*choice, strict=True))
        if graph.components[0] == graph.components[1]:
            yield certify.Problem(graph, [1, -1, 0, 0, 0])
