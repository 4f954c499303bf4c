"""What one method hands on to the next."""

from typing import NamedTuple

import numpy as np


class Estimate(NamedTuple):
    """Floats near the optimum."""

    x: np.ndarray
    eta: np.ndarray  # at each of the problem's pins
    gap: float  # roughly
