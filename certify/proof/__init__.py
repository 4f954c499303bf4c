"""The mathematics: the conditions, the objective, the decision, and what a gap implies."""

from .conditions import Violation, eta_violations
from .decision import check, check_support, tolerances
from .objective import primal_value, ranges
from .verdict import SupportVerdict, Verdict, error_bars

__all__ = [
    "SupportVerdict",
    "Verdict",
    "Violation",
    "check",
    "check_support",
    "error_bars",
    "eta_violations",
    "primal_value",
    "ranges",
    "tolerances",
]
