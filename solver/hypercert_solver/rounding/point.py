"""An exact point of the lifted network."""

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from ..graphs import Forest
from ..network import Network
from ..numbers import narrowed
from .one_way import send_forward


@dataclass(frozen=True, eq=False)
class Point:
    """Exact potentials, and exact currents (high to low) that meet the demand at every node.

    Both are integers times a unit, and 64-bit ones where they fit. Their sums may not.
    """

    network: Network
    potential: np.ndarray
    potential_unit: mpq
    current: np.ndarray
    current_unit: mpq
    depth: np.ndarray  # the bits by which each link is weaker than the strongest
    stiffness: np.ndarray  # log₂ of f/(z·w) on each arc: positive where it carries flow
    log_optimum: float  # log₂ of the estimated |OPT − c|
    log_energy: float  # and of the resistors' energy
    log_gap: float


def feasible_point(network: Network) -> Point:
    """Potentials of 0, and some flow that meets the demand."""
    links = np.arange(len(network.high))
    current, demand = narrowed(np.zeros_like(links), network.demand)
    resistors = Forest(links[network.arcs :], network.high, network.low, network.nodes)
    send_forward(network, current, demand, resistors, np.zeros_like(links))
    return Point(
        network,
        np.zeros(network.nodes, np.int64),
        network.bounds.unit,
        current,
        network.demand_unit,
        depth=np.zeros_like(links),
        stiffness=np.zeros(network.arcs),
        log_optimum=math.nan,
        log_energy=math.nan,
        log_gap=math.nan,
    )
