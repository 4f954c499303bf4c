"""Which nodes the links of a Laplacian join."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class Topology:
    """Terminals, joined by hyperedges and by plain links. All positions are ``uint32``.

    Hyperedge e has the pins ``pins[starts[e]:starts[e + 1]]``, and two *centres* of its own, e⁺
    and e⁻. A pin has an upper arc from e⁺, a lower arc to e⁻, or both, and an edge has at least
    one of each. Edges come in rising order of size. A terminal may be a pin of an edge twice.

    Nodes: the terminals, then e⁺ and e⁻ of each edge.
    Links: the upper arcs, the lower arcs, the plain links, a resistor (e⁺, e⁻) for each edge.
    """

    terminals: int
    starts: np.ndarray
    pins: np.ndarray
    high: np.ndarray  # The ends of the plain links, which may be parallel, or loops.
    low: np.ndarray
    has_upper: np.ndarray | None = None  # By pin. Give both, or neither for "all of them".
    has_lower: np.ndarray | None = None

    @property
    def edges(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def present(self) -> np.ndarray | None:
        """Where the links would stand if every pin had both arcs; None if it has."""
        if self.has_upper is None or self.has_lower is None:
            return None
        others = np.ones(len(self.high) + self.edges, dtype=bool)
        present = np.concatenate((self.has_upper, self.has_lower, others))
        return None if present.all() else np.flatnonzero(present)
