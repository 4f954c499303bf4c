"""What a solver hands over. It holds no problem and no claimed value."""

from collections.abc import Iterable
from dataclasses import dataclass

from .aliases import Numbers
from .arrays import Frozen, positions
from .errors import require_type
from .vectors import PinVector, Vector, as_vector


@dataclass(frozen=True, eq=False)
class SupportFlow:
    """Potentials π and a flow on the lifted graph (paper, §3.1 and §4).

    That graph has two more nodes for each edge e: e⁺ above its pins, and e⁻ below them.

    Args:
        potential_vertex: π(v), for each vertex.
        potential_plus: π(e⁺), for each edge.
        potential_minus: π(e⁻), for each edge.
        mass: the flow on e⁻ → e⁺, for each edge.
        flow_plus: the flow on e⁺ → v.
        flow_minus: the flow on v → e⁻.

    Raises:
        MalformedError: if a part is not a vector of its kind.

    Examples:
        >>> into, out = certify.PinVector([0], [0], [1]), certify.PinVector([0], [1], [1])
        >>> certify.SupportFlow([2, 0], [2], [0], [1], into, out)
        <SupportFlow on 2 vertices, 1 edges>
    """

    potential_vertex: Vector
    potential_plus: Vector
    potential_minus: Vector
    mass: Vector
    flow_plus: PinVector
    flow_minus: PinVector

    def __post_init__(self) -> None:
        for name in ("potential_vertex", "potential_plus", "potential_minus", "mass"):
            object.__setattr__(self, name, as_vector(getattr(self, name), name))
        require_type(self.flow_plus, PinVector, "flow_plus")
        require_type(self.flow_minus, PinVector, "flow_minus")

    def __repr__(self) -> str:
        return f"<SupportFlow on {len(self.potential_vertex)} vertices, {len(self.mass)} edges>"


class Barrier(Frozen):
    """A point that every minimizer stays on one side of, or nearly, and currents that prove it.

    Args:
        u: a potential for each vertex.
        eta: the current at each pin. Under the quadratic cost, where no edge has more than two
            pins, it may be left out: the currents are then those that u drives.

    Raises:
        MalformedError: if a part is not of its kind.

    Examples:
        >>> certify.Barrier([1, "1/2", 0])
        <Barrier of 3 potentials>
    """

    def __init__(self, u: Numbers, eta: PinVector | None = None) -> None:
        if eta is not None:
            require_type(eta, PinVector, "eta")
        self.u, self.eta = as_vector(u, "u"), eta

    def __repr__(self) -> str:
        return f"<Barrier of {len(self.u)} potentials>"


class VertexProof(Frozen):
    """The proof of a lower and an upper bound on the minimizers, at each vertex.

    Args:
        below: the barrier for the lower bounds.
        above: the barrier for the upper bounds.
        anchors: one vertex of each floating component. The bounds are for the minimizers that
            agree with the certificate's x there.

    Raises:
        MalformedError: if a part is not of its kind.

    Examples:
        >>> certify.VertexProof(certify.Barrier([0, -2]), certify.Barrier([0, 0]), [0])
        <VertexProof with 1 anchors>
    """

    def __init__(self, below: Barrier, above: Barrier, anchors: Iterable[int] = ()) -> None:
        require_type(below, Barrier, "bars.below")
        require_type(above, Barrier, "bars.above")
        self.below, self.above, self.anchors = below, above, positions(anchors, "bars.anchors")

    def __repr__(self) -> str:
        return f"<VertexProof with {len(self.anchors)} anchors>"


class Certificate(Frozen):
    """An answer x, and the currents η that prove how good it is.

    Args:
        x: the potential of each vertex.
        eta: the current at each pin.
        support: optionally, a flow that proves a support value.
        budget: the budgets of that flow, one for each edge.
        bars: optionally, the proof of bounds at every vertex.

    Raises:
        MalformedError: if a part is not of its kind, or a flow comes without budgets or they alone.

    Examples:
        >>> certify.Certificate([0.5, -0.5], certify.PinVector([0, 0], [0, 1], [1, -1]))
        <Certificate of 2 potentials, 2 currents>
    """

    def __init__(
        self,
        x: Numbers,
        eta: PinVector,
        support: SupportFlow | None = None,
        budget: Numbers | None = None,
        *,
        bars: VertexProof | None = None,
    ) -> None:
        if bars is not None:
            require_type(bars, VertexProof, "bars")
        self.bars = bars
        require_type(eta, PinVector, "eta")
        self.x, self.eta, self.support = as_vector(x, "x"), eta, support
        self.budget = None if budget is None else as_vector(budget, "support.budget")
        if support is not None or budget is not None:
            require_type(support, SupportFlow, "support")
            require_type(self.budget, Vector, "support.budget")

    def __repr__(self) -> str:
        flow = "" if self.support is None else ", a support flow"
        bars = "" if self.bars is None else ", bars"
        return f"<Certificate of {len(self.x)} potentials, {len(self.eta)} currents{flow}{bars}>"


class SupportCertificate(Frozen):
    """The answer to a support query alone. It has no η and no budgets of its own.

    Args:
        x: the potential of each vertex.
        support: the flow that proves that x is best within the budgets.

    Raises:
        MalformedError: if a part is not of its kind.

    Examples:
        >>> none = certify.PinVector([], [], [])
        >>> certify.SupportCertificate([0], certify.SupportFlow([0], [], [], [], none, none))
        <SupportCertificate of 1 potentials>
    """

    def __init__(self, x: Numbers, support: SupportFlow) -> None:
        require_type(support, SupportFlow, "support")
        self.x, self.support = as_vector(x, "x"), support

    def __repr__(self) -> str:
        return f"<SupportCertificate of {len(self.x)} potentials>"
