"""The Poisson problem (paper, §1.1) and its regularized form (§6.1)."""

from collections.abc import Iterable

import numpy as np
from gmpy2 import mpq

from .aliases import Floats, Number, Numbers
from .arrays import Frozen, sums
from .errors import InfeasibleError, MalformedError, brief
from .hypergraph import Edge, Hypergraph
from .numbers import decimal, exact
from .vectors import as_vector, nearest_float, require_length


class Problem(Frozen):
    """Minimize P(x) = ½ Σ w_e R_e(x)² + (λ/2) Σ d_v x_v² − ⟨s, x⟩.

    ``edges`` is a Hypergraph, or lists of positions in ``demand``. Nothing is tidied up.

    Raises:
        MalformedError: for what a Hypergraph refuses, or λ < 0.
        InfeasibleError: if P has no minimum.
    """

    def __init__(
        self,
        edges: Hypergraph | Iterable[Edge],
        demand: Numbers,
        weights: Numbers | None = None,
        lam: Number = 0,
    ) -> None:
        self.demand = as_vector(demand, "demand")
        if not isinstance(edges, Hypergraph):
            edges = Hypergraph(len(self.demand), edges, weights)
        elif weights is not None:
            raise MalformedError("weights: a Hypergraph already has its own")
        self.hypergraph: Hypergraph = edges
        self.n, self.m, self.names, self.weights = edges.n, edges.m, edges.names, edges.weights
        self.lam = exact(lam, "lambda")
        require_length(self.demand, self.n, "demand", "vertices")
        if self.lam < 0:
            raise MalformedError("lambda: must not be negative")
        self._require_optimum()

    def _require_optimum(self) -> None:
        graph, demand = self.hypergraph, self.demand
        for v in np.flatnonzero(graph.isolated & (demand.numerators != 0)):
            raise InfeasibleError(
                f"vertex {brief(self.names[int(v)])} is in no edge, so it is a component by itself "
                f"and its demand must be 0, not {_shown(demand[v])}"
                + ("; --balance (balance=True) sets it to 0" if self.lam == 0 else "")
            )
        if self.lam == 0:  # Lemma 2.5
            totals = sums(graph.components, demand.numerators, self.n)
            for v in np.flatnonzero(totals):
                raise InfeasibleError(
                    f"the demand sums to {_shown(mpq(totals[v], demand.denominator))}, not 0, on "
                    f"the component of vertex {brief(self.names[int(v)])}; --balance "
                    "(balance=True) subtracts each component's mean exactly"
                )

    @property
    def edges(self) -> tuple[tuple[int, ...], ...]:
        """The pins of each edge, as positions."""
        return self.hypergraph.edges

    @property
    def weights_array(self) -> Floats:
        """The weights as floats."""
        return self.weights.floats()

    @property
    def demand_array(self) -> Floats:
        """The demand as floats."""
        return self.demand.floats()

    @property
    def degrees_array(self) -> Floats:
        """The degrees d_v as floats."""
        return self.hypergraph.degrees.floats()

    @property
    def lam_float(self) -> float:
        """λ as a float."""
        return nearest_float(int(self.lam.numerator), int(self.lam.denominator))

    def __repr__(self) -> str:
        return f"<Problem of {self.n} vertices, {self.m} edges, lambda {_shown(self.lam)}>"


def _shown(value: mpq) -> str:
    fraction, rounded = str(value), decimal(value, 6, up=True)
    if rounded == decimal(value, 6, up=False):
        return rounded
    return f"{fraction} (about {rounded})" if len(fraction) <= 60 else f"about {rounded}"
