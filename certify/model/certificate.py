"""What a solver hands over. It holds no problem and no claimed value."""

from dataclasses import dataclass

from .aliases import Numbers
from .arrays import Frozen
from .errors import require_type
from .vectors import PinVector, Vector, as_vector


@dataclass(frozen=True, eq=False)
class SupportFlow:
    """Potentials π and a flow on the lifted graph (paper, §3.1 and §4)."""

    potential_vertex: Vector  # π(v)
    potential_plus: Vector  # π(e⁺)
    potential_minus: Vector  # π(e⁻)
    mass: Vector  # on e⁻ → e⁺
    flow_plus: PinVector  # on e⁺ → v
    flow_minus: PinVector  # on v → e⁻

    def __post_init__(self) -> None:
        for name in ("potential_vertex", "potential_plus", "potential_minus", "mass"):
            object.__setattr__(self, name, as_vector(getattr(self, name), name))
        require_type(self.flow_plus, PinVector, "flow_plus")
        require_type(self.flow_minus, PinVector, "flow_minus")


class Certificate(Frozen):
    """A primal point x, a dual point η, and optionally a support flow with its budgets."""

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


class SupportCertificate(Frozen):
    """The answer to a support query alone. It has no η and no budgets of its own."""

    def __init__(self, x: Numbers, support: SupportFlow) -> None:
        require_type(support, SupportFlow, "support")
        self.x, self.support = as_vector(x, "x"), support
