"""Sampling a dense graph's links, so that the factor's size stays linear on expanders.

Elimination removes nodes but hardly any links, so each halving of the nodes would cost as much as
the first. A sample with the same expected conductances does nearly as well as a preconditioner.
"""

import numpy as np

from ..graphs import join, strongest_first

_LINKS_A_NODE = 5
_LEAST_CHANCE = 0.2  # Degrees misjudge a link between two stiff clusters.


def thin(links: np.ndarray, live: np.ndarray, position: np.ndarray) -> int:
    """Move the sample to the front of the links, and count it. ``position`` is scratch space."""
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
