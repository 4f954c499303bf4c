"""Large problems with the structure that real ones have, drawn from a seed."""

import numpy as np
from scipy.spatial import KDTree

import certify
from benchmarks import hard_cases


def _line(rng, pins):
    size = rng.integers(3, 8)
    return np.arange(pins // size)[:, None] + np.arange(size)


def _tree(rng, pins):
    """Each edge hangs by one earlier vertex, and brings two new ones."""
    fresh = 1 + 2 * np.arange(pins // 3)
    parent = np.maximum(fresh - 1 - rng.integers(0, rng.choice([3, 100, pins]), len(fresh)), 0)
    return np.column_stack((parent, fresh, fresh + 1))


def _grid(rng, pins):
    side = round((pins / 4) ** 0.5) + 1
    corner = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    cells = corner + np.array([0, 1, side, side + 1])
    return cells if rng.random() < 0.5 else cells[:, [0, 1, 0, 2]].reshape(-1, 2)


def _random(rng, pins):
    n, size = pins // rng.choice([3, 5, 20]), rng.integers(2, 7)
    return rng.integers(0, n, (pins // size, size))


def _dangling(rng, pins):
    """A small core, with most of the pins in trees that hang from it."""
    core = rng.integers(0, pins // 50, (pins // 30, 3))
    return np.concatenate((core, _tree(rng, pins)[pins // 100 :]))


def _large(rng, pins):
    count = rng.choice([1, 2, 5, 30])
    n = pins // count if count == 1 else 2 * pins // count
    return np.array([rng.permutation(n)[: pins // count] for _ in range(count)])


def _repeated(rng, pins):
    copies = rng.choice([5, 50, 500])
    return np.tile(rng.choice([_large, _line, _random])(rng, max(60, pins // copies)), (copies, 1))


def _hubs(rng, pins):
    return (pins // 5 * rng.random((pins // 4, 4)) ** 4).astype(int)


def _islands(rng, pins):
    return rng.integers(0, 6, (pins // 3, 3)) + np.arange(pins // 3)[:, None] // 4 * 6


_SHAPES = (_line, _tree, _grid, _random, _dangling, _large, _repeated, _hubs, _islands, None, None)


def _weighted_rows(rng, pins, digits):
    if (shape := rng.choice(_SHAPES)) is None:  # Nearest neighbours, with Gaussian weights.
        points = rng.random((pins // 5, rng.integers(1, 4)))
        distance, rows = KDTree(points).query(points, 5)
        weights = 10 ** (-digits * (distance[:, -1] / distance.max()) ** 2)
        return "neighbours", rows, weights
    rows = shape(rng, pins)
    exponents = {
        "unit": np.zeros(len(rows)),
        "two-valued": rng.random(len(rows)) < rng.choice([0.01, 0.5, 0.99]),
        "spread": rng.random(len(rows)),
        "graded": np.linspace(0, 1, len(rows)),
    }
    style = rng.choice(list(exponents))
    return f"{shape.__name__[1:]} {style}", rows, 10.0 ** (-digits * exponents[style])


def _hypergraph(rows, weights, directed):
    n, (m, size) = int(rows.max()) + 1, rows.shape
    keys, first = np.unique(np.repeat(np.arange(m), size) * n + rows.ravel(), return_index=True)
    starts = np.searchsorted(keys, np.arange(m + 1) * n)
    if not directed:
        return certify.Hypergraph.from_arrays(n, starts, keys % n, weights)
    tail, alone = first % size == 0, np.diff(starts)[keys // n] == 1
    sides = {"in_tail": tail, "in_head": ~tail | alone}
    return certify.Hypergraph.from_arrays(n, starts, keys % n, weights, **sides)


def _demand(rng, graph, style, members):
    demand = np.zeros(graph.n, dtype=object)
    if style in ("pair", "one vertex"):
        u, v = rng.choice(members, 2, replace=False)
        demand[u], demand[v] = 1, -(style == "pair")
    elif style == "near pair":
        edge = rng.choice(np.flatnonzero(graph.sizes > 1))
        demand[graph.pins[graph.starts[edge] :][:2]] = 1, -1
    elif style != "zero":
        sizes = 10 ** rng.uniform(0, 2 if style == "dense" else 20, graph.n)
        demand[:] = [int(size) for size in sizes * rng.choice([-1, 1], graph.n)]
        np.subtract.at(demand, graph.components, demand.copy())
    return demand


def structured_problem(seed, general, pins=None):
    """A description, and a problem of 10⁴ to 10⁵ pins. A general one may have no optimum."""
    rng = np.random.default_rng([seed, general])
    drawn = int(10 ** rng.uniform(4, 5))
    digits = int(rng.choice([2, 6, 12, 20, 20, 80, 300]))
    name, rows, weights = _weighted_rows(rng, pins or drawn, digits)
    kinds = ["directed", "fixed", "mass", "at least 0", "box"]
    kinds = list(rng.choice(kinds, rng.integers(1, 3), replace=False)) if general else []
    graph = _hypergraph(rows, weights, "directed" in kinds)
    members = np.flatnonzero(graph.components == np.bincount(graph.components).argmax())
    lam = rng.choice(["0"] * 5 + ["1/8", "1e-4", "1e-12", "1e12"])
    styles = ["pair", "near pair", "dense", "spread"]
    style = rng.choice(
        styles + ["one vertex"] * 2 * (lam != "0") + ["zero"] * 3 * ("fixed" in kinds)
    )

    least, most, parts = {}, {}, {}
    if "at least 0" in kinds or "box" in kinds:
        least = dict.fromkeys(range(graph.n), "-1/3" if "box" in kinds else 0)
        most = dict.fromkeys(range(graph.n), "1/3") if "box" in kinds else {}
    for v in rng.choice(members, rng.choice([2, 20, 500])) if "fixed" in kinds else ():
        least[int(v)] = most[int(v)] = int(rng.integers(0, 2))
    if general:
        parts = {"at_least": least, "at_most": most}
    if "mass" in kinds:
        parts["mass"] = rng.random(graph.n) * (rng.random(graph.n) < rng.choice([0.001, 0.1, 1]))
    problem = certify.Problem(graph, _demand(rng, graph, style, members), lam=lam, **parts)
    return ", ".join([name, f"1e{digits}", style, f"lambda {lam}", *kinds]), problem


def _river(rng, pins):
    """Directed edges, each a little way downstream, and sources above their sinks."""
    n, width = pins // 4, rng.choice([2, 5, 50])
    rows = np.repeat(np.arange(n - 1), 2)[:, None] + [0, 1]
    rows[1::2, 1] = np.minimum(rows[1::2, 0] + rng.integers(1, width, n - 1), n - 1)
    sources, sinks = np.sort(rng.choice(n, (rng.choice([1, 50]), 2))).T
    demand = np.bincount(sources, minlength=n) - np.bincount(sinks, minlength=n)
    return certify.Problem(_hypergraph(rows, None, True), demand)


def _with_far_bounds(rng, pins):
    problem = structured_problem(rng.integers(10**6), rng.random() < 0.5, pins)[1]
    far = 10 ** int(rng.choice([9, 20, 30]))
    least, most = (
        {v: bound.value[v] if bound.present[v] else sign * far for v in range(problem.n)}
        for bound, sign in ((problem.at_least, -1), (problem.at_most, 1))
    )
    return problem.replace(at_least=least, at_most=most)


def _with_idle_vertices(rng, pins):
    problem = structured_problem(rng.integers(10**6), False, pins)[1]
    graph, demand = problem.hypergraph, np.append(problem.demand.numerators, [0] * 3 * pins)
    graph = certify.Hypergraph.from_arrays(len(demand), graph.starts, graph.pins, graph.weights)
    return certify.Problem(graph, demand, lam=problem.lam)


def _one_of_many_components(rng, pins):
    graph = _hypergraph(_islands(rng, pins), None, False)
    return certify.Problem(graph, _demand(rng, graph, "near pair", None))


_AWKWARD = {
    "directed chain": lambda rng, pins: hard_cases.directed_chain(pins),
    "river": _river,
    "directed grid": lambda rng, pins: hard_cases.directed_grid(pins, rng.integers(10**6)),
    "far bounds": _with_far_bounds,
    "idle vertices": _with_idle_vertices,
    "one of many components": _one_of_many_components,
    "obstacle strip": lambda rng, pins: hard_cases.obstacle_strip(pins),
    "exact obstacle grid": lambda rng, pins: hard_cases.obstacle_grid(pins // 6),
}


def shaped_problem(seed, pins=None):
    """A name, a problem of a shape that invites a slow solve, and keywords of ``solve``."""
    rng, name = np.random.default_rng(seed), list(_AWKWARD)[seed % len(_AWKWARD)]
    problem = _AWKWARD[name](rng, pins or int(10 ** rng.uniform(4, 5)))
    return name, problem, {"exact": True} if name.startswith("exact") else {}
