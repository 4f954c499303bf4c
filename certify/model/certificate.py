"""What a solver hands over. It holds no problem and no claimed value."""

from dataclasses import dataclass
from typing import Any

from .errors import MalformedError
from .vectors import Frozen, PinVector, Vector, as_vector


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
        self, x: Any, eta: PinVector, support: SupportFlow | None = None, budget: Any = None
    ) -> None:
        require_type(eta, PinVector, "eta")
        if support is not None or budget is not None:
            require_type(support, SupportFlow, "support")
            budget = as_vector(budget, "support.budget")
        self.x, self.eta, self.support, self.budget = as_vector(x, "x"), eta, support, budget


class SupportCertificate(Frozen):
    """The answer to a support query alone. It has no η and no budgets of its own."""

    def __init__(self, x: Any, support: SupportFlow) -> None:
        require_type(support, SupportFlow, "support")
        self.x, self.support = as_vector(x, "x"), support


def require_type(value: object, kind: type, place: str) -> None:
    if not isinstance(value, kind):
        raise MalformedError(f"{place}: expected a {kind.__name__}, not {type(value).__name__}")
