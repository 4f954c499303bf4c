"""Small linear problems, drawn from a seed, and their answers by brute force."""

import itertools
import random
from fractions import Fraction

import certify
from certify import Counted, Directed

PALETTES = (
    [1],
    [1, 2, 3],
    [0.1, 0.2, 0.3, 0.7],
    [0.1, Fraction(1, 3), 1e-30, 7e22, 1],
    [Fraction(1, 10**700), 1, 3],
    [2**62, 2**63 - 1, 2**64, 2**64 - 1, 2**128 - 1, 1],
)


def concave(rng, k):
    """g(1), …, g(k − 1), symmetric or not."""
    kind = rng.randrange(5)
    if kind == 0:
        return [Fraction(t * (k - t), k - 1) for t in range(1, k)]
    if kind == 1:
        most = rng.choice([1, Fraction(3, 2), 2, k])
        return [min(t, k - t, most) for t in range(1, k)]
    over = rng.choice([1, 1, 7, rng.getrandbits(70) + 1])
    falls = [rng.choice([0, 1, 2, 5]) * over + rng.randrange(over) for _ in range(k - 1)]
    falls[rng.randrange(k - 1)] += over
    return [
        Fraction(
            sum(a * min(t * (k - b), b * (k - t)) for b, a in enumerate(falls, 1)), over * k * k
        )
        for t in range(1, k)
    ]


def _graph(rng, n, palette, counted):
    edges, directed = [], rng.choice([0, 0, 0.3, 1])
    widest = rng.choice([2, 3, n, n])
    for _ in range(rng.randint(0, 2 * n) if widest < 4 else rng.randint(1, 2 + n // 2)):
        pins = rng.sample(range(n), min(n, rng.choice([2, rng.randint(1, widest), widest])))
        if counted and len(pins) > 1 and rng.random() < 0.7:
            edges.append(Counted(pins, concave(rng, len(pins))))
        elif rng.random() < directed:
            cut = rng.randint(1, len(pins))
            edges.append(
                Directed(pins[:cut], pins[min(rng.randint(0, cut + 2), cut, len(pins) - 1) :])
            )
        else:
            edges.append(pins)
    if counted:
        pins = rng.sample(range(n), rng.randint(3, n))
        edges.append(Counted(pins, concave(rng, len(pins))))
    return certify.Hypergraph(n, edges, [rng.choice(palette) for _ in edges])


def _demand(rng, n, palette, share):
    return [
        Fraction(rng.choice(palette)) * rng.randint(-4, 4) * (rng.random() < share)
        for _ in range(n)
    ]


def cut_problem(seed, counted=False, largest=9):
    """0 ≤ x ≤ 1, with sources, sinks and a demand."""
    rng = random.Random(seed)
    n, palette = rng.randint(1 + 2 * counted, largest), rng.choice(PALETTES)
    kinds = rng.choices("ffffst", k=n)
    return certify.Problem(
        _graph(rng, n, palette, counted),
        _demand(rng, n, palette, rng.choice([0, 0.5, 1])),
        at_least={v: int(kind == "s") for v, kind in enumerate(kinds)},
        at_most={v: int(kind != "t") for v, kind in enumerate(kinds)},
        cost="linear",
    )


def linear_problem(seed, counted=False, largest=30, palettes=PALETTES):
    """With any mix of direction, masses, λ, bounds, fixed values and floating components."""
    rng = random.Random(seed)
    n, palette = rng.randint(1 + 2 * counted, rng.choice([5, largest])), rng.choice(palettes)
    graph, demand = _graph(rng, n, palette, counted), _demand(rng, n, palette, rng.choice([0.2, 1]))
    massive, bounded = rng.choice([0, 0, 0.3, 0.8, 1, 1]), rng.choice([0, 0, 0.2, 0.6, 1])
    mass = [rng.choice(palette) * (rng.random() < massive) for _ in range(n)]
    lam = rng.choice([0, 0, 0, 0, 0, Fraction(1, 8)])
    values = rng.choice([[0], [0, 1], [-2, 0, Fraction(1, 3), 1, 5], [*palette, -1], range(-9, 9)])
    least, most = {}, {}
    for v in range(n):
        if rng.random() < bounded:
            a, b = sorted(rng.choices(values, k=2))
            kind = rng.randrange(4)
            least |= {v: a} if kind != 0 else {}
            most |= {v: a if kind == 3 else b} if kind != 1 else {}
    held = {graph.components[v] for v in range(n) if mass[v] or v in least or v in most}
    for first in set(graph.components.tolist()) - held:
        if not lam or graph.isolated[first]:
            demand[first] -= sum(s for v, s in enumerate(demand) if graph.components[v] == first)
    return certify.Problem(
        graph, demand, lam=lam, mass=mass, at_least=least, at_most=most, cost="linear"
    )


def cut_of(graph, inside):
    total = 0
    for edge, weight in zip(graph.edges, graph.weights, strict=True):
        if isinstance(edge, Counted):
            g = [0, *edge.split, 0]
            total += weight * g[len(inside.intersection(edge.pins))]
        else:
            tail, head = (edge.tail, edge.head) if isinstance(edge, Directed) else (edge, edge)
            total += weight * (bool(inside.intersection(tail)) and not inside.issuperset(head))
    return total


def least_level_set(problem, tau):
    """The smallest {x > τ} that is best, and its value, from all the sets that the bounds allow."""
    a, b, vertices = problem.at_least, problem.at_most, range(problem.n)
    forced = {v for v in vertices if a.present[v] and a.value[v] > tau}
    free = [v for v in vertices if v not in forced and not (b.present[v] and b.value[v] <= tau)]
    gain = [s - mass * tau for s, mass in zip(problem.demand, problem.total_mass, strict=True)]
    subsets = (itertools.combinations(free, size) for size in range(len(free) + 1))
    sets = [forced.union(chosen) for chosen in itertools.chain.from_iterable(subsets)]
    values = [cut_of(problem.hypergraph, inside) - sum(gain[v] for v in inside) for inside in sets]
    return sets[values.index(min(values))], min(values)


def is_least(problem, x):
    """Whether each {x > τ} is the smallest best set, but for what could sink for ever."""
    held, levels = least_level_set(problem, -(10**3000))[0], sorted(set(x))
    thresholds = levels + [(a + b) / 2 for a, b in itertools.pairwise(levels)]
    return all(
        {v for v in held if x[v] > tau} == least_level_set(problem, tau)[0] for tau in thresholds
    )
