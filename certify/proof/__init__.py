"""The mathematics, on input that ``model`` has admitted.

``decision`` has the steps of a check. They are the ``conditions`` on x and η, the two values of
the ``objective``, and the optional ``support_flow``. ``verdict`` says what follows from a gap.
"""

from .conditions import eta_violations
from .decision import check, check_support, tolerances
from .objective import primal_value, ranges
from .verdict import SupportVerdict, Verdict, error_bars
from .violations import Violation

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
