"""What a solver hands over. It holds no problem and no claimed value."""

from dataclasses import dataclass

from .aliases import Numbers
from .arrays import Frozen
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


class Certificate(Frozen):
    """An answer x, and the currents η that prove how good it is.

    Args:
        x: the potential of each vertex.
        eta: the current at each pin.
        support: optionally, a flow that proves a support value.
        budget: the budgets of that flow, one for each edge.

    Raises:
        MalformedError: if a part is not of its kind, or only one of the last two is given.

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
    ) -> None:
        require_type(eta, PinVector, "eta")
        self.x, self.eta, self.support = as_vector(x, "x"), eta, support
        self.budget = None if budget is None else as_vector(budget, "support.budget")
        if support is not None or budget is not None:
            require_type(support, SupportFlow, "support")
            require_type(self.budget, Vector, "support.budget")

    def __repr__(self) -> str:
        flow = "" if self.support is None else ", a support flow"
        return f"<Certificate of {len(self.x)} potentials, {len(self.eta)} currents{flow}>"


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
