"""The mathematics, on input that ``model`` has admitted.

``decision`` has the steps of a check. They are the ``conditions`` on x and η, the two values of the
``objective``, and the optional ``support_flow``. The objective has a ``cost`` of the spread and the
load of its ``edges``, and a ``conjugate`` at each vertex. A ``verdict`` has ``implications``.
``unbounded`` proves that there is no optimum.
"""

from .conditions import eta_violations
from .cost import edge_energy
from .decision import allowance, check, check_support, tolerances
from .edges import prefix_cuts, spreads
from .implications import bars_from_gap
from .objective import primal_value
from .unbounded import UnboundedVerdict, check_unbounded
from .verdict import SupportVerdict, Verdict
from .violations import Violation
from .yardstick import Yardstick, yardstick

__all__ = [
    "SupportVerdict",
    "UnboundedVerdict",
    "Verdict",
    "Violation",
    "Yardstick",
    "allowance",
    "bars_from_gap",
    "check",
    "check_support",
    "check_unbounded",
    "edge_energy",
    "eta_violations",
    "prefix_cuts",
    "primal_value",
    "spreads",
    "tolerances",
    "yardstick",
]
