"""The mathematics, on input that ``model`` has admitted.

``decision`` has the steps of a check. They are the ``conditions`` on x and η, the two values of
the ``objective`` (with the dual's ``conjugate`` term at each vertex), and the optional
``support_flow``. A ``verdict`` has ``implications``. ``unbounded`` proves that there is no optimum.
"""

from .conditions import eta_violations
from .decision import allowance, check, check_support, tolerances
from .implications import bars_from_gap, distance_between, error_bars
from .objective import primal_value, ranges
from .unbounded import UnboundedVerdict, check_unbounded
from .verdict import SupportVerdict, Verdict, largest_error_bar
from .violations import Violation

__all__ = [
    "SupportVerdict",
    "UnboundedVerdict",
    "Verdict",
    "Violation",
    "allowance",
    "bars_from_gap",
    "check",
    "check_support",
    "check_unbounded",
    "distance_between",
    "error_bars",
    "eta_violations",
    "largest_error_bar",
    "primal_value",
    "ranges",
    "tolerances",
]
