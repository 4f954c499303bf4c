"""A graph Laplacian system, solved over the rationals."""

from itertools import accumulate, chain

import gmpy2
import numpy as np
from gmpy2 import mpq

Links = list[dict[int, mpq]]

_FEW_LINKS = 3  # Eliminating such a node adds no more links than it removes.
_SMALL_CORE = 12  # Not worth loading FLINT for.


def solve_laplacian(
    high: np.ndarray, low: np.ndarray, weights: np.ndarray, load: list[mpq], near: list[int]
) -> list[mpq]:
    """Potentials for a load. One node of each component keeps its potential from ``near``."""
    links: Links = [{} for _ in load]
    for a, b, weight in zip(high.tolist(), low.tolist(), weights, strict=True):
        if a != b:
            links[a][b] = links[b][a] = links[a].get(b, mpq(0)) + weight
    potential = list(map(mpq, near))
    live = set(range(len(load)))
    order = _eliminate(links, load, live, _FEW_LINKS)
    if len(live) <= _SMALL_CORE:
        order += _eliminate(links, load, live, _SMALL_CORE)
    while live:
        # The ground has the most links, which would make one layer of them all.
        ground = max(chain.from_iterable(_layers(links, min(live))), key=lambda v: len(links[v]))
        live.remove(ground)
        for start in links[ground]:
            if start in live:  # From a far end, the layers are many and narrow.
                layers = _layers(links, _layers(links, start, ground)[-1][0], ground)
                live.difference_update(*layers)
                _solve_core(links, load, potential, ground, layers)
    for v in reversed(order):
        if links[v]:
            pull = sum(weight * potential[u] for u, weight in links[v].items())
            potential[v] = (load[v] + pull) / sum(links[v].values())
    return potential


def _eliminate(links: Links, load: list[mpq], live: set[int], most_links: int) -> list[int]:
    """Star–mesh transforms, fewest links first. Each node gone keeps its last links."""
    order = []
    for allowed in range(1, most_links + 1):
        waiting = sorted(live)
        for v in waiting:
            if v not in live or len(links[v]) > allowed:
                continue
            live.remove(v)
            order.append(v)
            total = sum(links[v].values())
            for a, weight in links[v].items():
                share = weight / total
                load[a] += share * load[v]
                del links[a][v]
                for b, other in links[v].items():
                    if b < a:
                        links[a][b] = links[b][a] = links[a].get(b, 0) + share * other
                waiting.append(a)
    return order


def _layers(links: Links, start: int, ground: int = -1) -> list[list[int]]:
    """What the start reaches without passing the ground, by distance. No link skips a layer."""
    layers, seen = [[start]], {start, ground}
    while following := sorted({u for v in layers[-1] for u in links[v]} - seen):
        layers.append(following)
        seen.update(following)
    return layers


def _solve_core(
    links: Links, load: list[mpq], potential: list[mpq], ground: int, layers: list[list[int]]
) -> None:
    from . import dixon  # Here, as it loads FLINT.

    row = {v: i for i, v in enumerate(chain.from_iterable(layers))}
    over = gmpy2.lcm(*(load[v].denominator for v in row))
    starts, value, right = [0], [], []
    column: list[int] = []
    for v, i in row.items():
        scale = gmpy2.lcm(*(weight.denominator for weight in links[v].values()))
        entries = {row[u]: -weight for u, weight in links[v].items() if u != ground}
        entries[i] = sum(links[v].values())
        column += entries
        value += [int(scale * entry) for entry in entries.values()]
        starts.append(len(column))
        right.append(int(scale * over * load[v]))
    blocks = [0, *accumulate(map(len, layers))]
    matrix = dixon.Matrix(np.array(starts), np.array(column), np.array(value, object), blocks)
    for v, level in zip(row, dixon.solve(matrix, np.array(right, object)), strict=True):
        potential[v] = potential[ground] + level / over
