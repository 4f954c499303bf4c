"""An exact point of the lifted network."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from ..network import Network


@dataclass(frozen=True, eq=False)
class Point:
    """Exact potentials, and exact currents (high to low) that meet the demand at every node.

    Both are integers times a unit, and 64-bit ones where that is safe for sums.
    """

    network: Network
    potential: np.ndarray
    potential_unit: mpq
    current: np.ndarray
    current_unit: mpq
    stiffness: np.ndarray  # log₂ of f/(z·w) on each arc: positive where it carries flow
    log_optimum: float  # log₂ of the estimated |OPT|
    log_gap: float
