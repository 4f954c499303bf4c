"""The powers of two that bring a network's currents and drops near 1, as floats."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from ..numbers import Exponents, to_floats, to_integers

Links = np.ndarray | slice
_ALL = slice(None)


@dataclass
class Scaling:
    """A float current stands for 2^(magnitude + shift) times itself, and a float drop for
    2^(magnitude − shift) times itself.

    So an energy is scaled by 4^magnitude, and a conductance by 4^shift. With one shift for each
    link, there is no limit to how far apart the weights may be.
    """

    magnitude: int
    shift: Exponents

    def shift_of(self, links: Links) -> Exponents:
        return self.shift if isinstance(self.shift, int) else self.shift[links]

    def weights(self, integers: np.ndarray, unit: mpq, links: Links) -> np.ndarray:
        return to_floats(integers, unit, -2 * self.shift_of(links))

    def currents(self, integers: np.ndarray, unit: mpq, links: Links = _ALL) -> np.ndarray:
        return to_floats(integers, unit, -self.shift_of(links) - self.magnitude)

    def drops(self, integers: np.ndarray, unit: mpq, links: Links = _ALL) -> np.ndarray:
        return to_floats(integers, unit, self.shift_of(links) - self.magnitude)

    def exact_currents(self, floats: np.ndarray, unit: mpq, links: Links = _ALL) -> np.ndarray:
        return to_integers(floats, unit, self.magnitude + self.shift_of(links))

    def exact_drops(self, floats: np.ndarray, unit: mpq, links: Links = _ALL) -> np.ndarray:
        return to_integers(floats, unit, self.magnitude - self.shift_of(links))
