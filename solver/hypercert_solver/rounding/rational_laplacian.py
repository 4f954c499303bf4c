"""A graph Laplacian system, solved over the rationals."""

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
        component = _component(links, min(live))
        live -= set(component)
        _solve_dense(links, load, potential, component)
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


def _component(links: Links, start: int) -> list[int]:
    found, seen = [start], {start}
    for v in found:
        found += [u for u in links[v] if u not in seen]
        seen.update(links[v])
    return found


def _solve_dense(links: Links, load: list[mpq], potential: list[mpq], nodes: list[int]) -> None:
    """By FLINT's p-adic lifting, with the first node as the ground."""
    import flint

    ground, *free = nodes
    row = {v: i for i, v in enumerate(free)}
    matrix, right = flint.fmpz_mat(len(free), len(free)), flint.fmpz_mat(len(free), 1)
    over = gmpy2.lcm(*(load[v].denominator for v in free))
    for v, i in row.items():
        scale = gmpy2.lcm(*(weight.denominator for weight in links[v].values()))
        matrix[i, i], right[i, 0] = int(scale * sum(links[v].values())), int(scale * over * load[v])
        for u, weight in links[v].items():
            if u != ground:
                matrix[i, row[u]] = -int(scale * weight)
    solution = matrix.solve(right)
    for v, i in row.items():
        potential[v] = potential[ground] + mpq(int(solution[i, 0].p), int(solution[i, 0].q) * over)
