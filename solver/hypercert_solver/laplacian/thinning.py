"""Links that a preconditioner can do without: faint ones, and most of a dense graph's."""

import numpy as np

from ..graphs import leader_of, spanning, strongest_first
from ..kernels import index, kernel, prefetch
from .sampling import Links

LEVELS = 4096  # The values that a float's sign and exponent can take.
_INFINITE = 2047  # The level of infinity and NaN. Negative numbers lie above it.
_SOON, _LATER = 8, 24  # Links ahead: their ends' leaders are fetched later on, then those leaders'.
_LINKS_A_NODE = 5
_LEAST_CHANCE = 0.2  # Degrees misjudge a link between two stiff clusters.


def drop_faint(
    links: Links, bits: int, pool: np.ndarray, leader: np.ndarray, ends: np.ndarray
) -> int:
    """Copy to the pool all links but those whose ends are joined by links so many bits stronger.

    Returns their count. ``leader`` holds each node's own number, and ``ends`` is scratch space.

    Raises:
        FloatingPointError: for a conductance that the factor's kernels could not sort.
    """
    kept = _select(links, links.conductance.view(np.int64), bits, pool, leader, ends)
    if kept < 0:
        raise FloatingPointError("a conductance is negative, or not finite")
    return kept


@kernel
def _select(
    links: Links,
    pattern: np.ndarray,
    bits: int,
    pool: np.ndarray,
    leader: np.ndarray,
    ends: np.ndarray,
) -> int:
    """A link's *level* is the exponent in its conductance's ``pattern`` of bits."""
    conductance, high, low = links
    top, bottom = 0, LEVELS
    for level in range(LEVELS):
        ends[level] = 0
    for k in range(len(high)):
        level = pattern[k] >> 52 & (LEVELS - 1)
        top, bottom = max(top, level), min(bottom, level)
        ends[index(level)] += 1
    if top >= _INFINITE:
        return -1
    end = 0
    for level in range(top, bottom - 1, -1):
        ends[level], end = end, end + ends[level]
    for k in range(len(high)):
        place = index(pattern[k] >> 52)
        link = pool[ends[place]]
        link["a"], link["b"], link["weight"] = high[k], low[k], conductance[k]
        ends[place] += 1
    # Once a level is sifted, its end is that of the links that it keeps.
    begin = joined = kept = 0
    for level in range(top, bottom - 1, -1):
        while joined < ends[level + bits]:
            link = pool[index(joined)]
            a, b = leader_of(leader, link["a"]), leader_of(leader, link["b"])
            leader[min(a, b)] = max(a, b)
            joined += 1
        for k in range(begin, int(ends[level])):
            soon, later = (
                pool[index(min(k + _SOON, end - 1))],
                pool[index(min(k + _LATER, end - 1))],
            )
            prefetch(leader, later["a"])
            prefetch(leader, later["b"])
            prefetch(leader, leader[soon["a"]])
            prefetch(leader, leader[soon["b"]])
            old, link = pool[index(k)], pool[index(kept)]
            link["a"], link["b"], link["weight"] = old["a"], old["b"], old["weight"]
            kept += int(leader_of(leader, old["a"]) != leader_of(leader, old["b"]))
        begin, ends[level] = int(ends[level]), kept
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
    kept[spanning(strongest_first(weight)[0], a, b, len(live))] = True
    links["weight"] = weight
    sample = links[np.flatnonzero(kept)]
    links[: len(sample)] = sample
    return len(sample)
