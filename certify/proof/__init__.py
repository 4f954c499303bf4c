"""The mathematics, on input that ``model`` has admitted.

``decision`` has the steps of a check. They are the ``conditions`` on x and η, the two values of the
``objective``, and two optional parts: a ``support_flow``, and an ``enclosure`` of the minimizers,
which bounds the ``vertex_error``. The objective has a ``cost`` of the spread and the load of its
``edges``, and a ``conjugate`` at each vertex. A ``verdict`` has ``implications``, and gives the
gate its ``yardstick``. ``unbounded`` proves that there is no optimum.
"""

from .conditions import eta_violations
from .cost import edge_energy
from .decision import allowance, check, check_support, tolerances, x_tolerance
from .edges import cut_value, prefix_cuts, spreads
from .enclosure import Enclosure
from .implications import bars_from_gap
from .objective import primal_value
from .unbounded import UnboundedVerdict, check_unbounded
from .verdict import SupportVerdict, Verdict
from .vertex_error import XError, x_error
from .violations import Violation
from .yardstick import Yardstick, yardstick_of

__all__ = [
    "Enclosure",
    "SupportVerdict",
    "UnboundedVerdict",
    "Verdict",
    "Violation",
    "XError",
    "Yardstick",
    "allowance",
    "bars_from_gap",
    "check",
    "check_support",
    "check_unbounded",
    "cut_value",
    "edge_energy",
    "eta_violations",
    "prefix_cuts",
    "primal_value",
    "spreads",
    "tolerances",
    "x_error",
    "x_tolerance",
    "yardstick_of",
]
