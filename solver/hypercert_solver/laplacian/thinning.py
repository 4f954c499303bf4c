"""Links that a preconditioner can do without: faint ones, and most of a dense graph's."""

import numpy as np

from ..graphs import join, leader_of, strongest_first
from ..kernels import kernel, prefetch
from .sampling import Links

_SOON, _LATER = 12, 32  # Links ahead: their ends are fetched later on, then those ends' leaders.
_LINKS_A_NODE = 5
_LEAST_CHANCE = 0.2  # Degrees misjudge a link between two stiff clusters.


def drop_faint(links: Links, nodes: int, bits: int, pool: np.ndarray) -> int:
    """Copy to the pool all links but those whose ends are joined by links so many bits stronger.

    Returns their count.
    """
    order, level = strongest_first(links.conductance)
    return _select(links, order, level, np.arange(nodes, dtype=np.uint32), bits, pool)


@kernel
def _select(
    links: Links,
    order: np.ndarray,
    level: np.ndarray,
    leader: np.ndarray,
    bits: int,
    pool: np.ndarray,
) -> int:
    conductance, high, low = links
    joined, kept, last = 0, 0, len(order) - 1
    for i in range(len(order)):
        k, soon, later = order[i], order[min(i + _SOON, last)], order[min(i + _LATER, last)]
        prefetch(conductance, soon)
        prefetch(high, later)
        prefetch(low, later)
        prefetch(leader, high[soon])
        prefetch(leader, low[soon])
        while level[order[joined]] + bits <= level[k]:
            a, b = leader_of(leader, high[order[joined]]), leader_of(leader, low[order[joined]])
            leader[min(a, b)] = max(a, b)
            joined += 1
        link = pool[kept]
        link["a"], link["b"], link["weight"] = high[k], low[k], conductance[k]
        kept += int(leader_of(leader, high[k]) != leader_of(leader, low[k]))
    return kept


def thin(links: np.ndarray, live: np.ndarray, position: np.ndarray) -> int:
    """Move a sample to the front of the links, and count it. ``position`` is scratch space.

    On an expander, elimination removes nodes but hardly any links, so each halving of the nodes
    would cost as much as the first. A sample with the same expected conductances does nearly as
    well, and keeps the factor's size linear.
    """
    position[live] = np.arange(len(live))
    a, b, weight = position[links["a"]], position[links["b"]], links["weight"].copy()
    degree = np.bincount(a, weight, len(live)) + np.bincount(b, weight, len(live))
    rate = _LINKS_A_NODE / np.where(degree > 0, degree, 1)
    chance = np.clip(weight * (rate[a] + rate[b]), _LEAST_CHANCE, 1)
    kept = np.random.default_rng(len(links)).random(len(links)) < chance
    weight /= np.where(kept, chance, 1)
    # A maximum spanning forest stays too, so every link lost has a path that is at least as strong.
    order = strongest_first(weight)[0]
    kept[order[: join(order, a, b, np.arange(len(live), dtype=np.uint32))]] = True
    links["weight"] = weight
    sample = links[np.flatnonzero(kept)]
    links[: len(sample)] = sample
    return len(sample)
