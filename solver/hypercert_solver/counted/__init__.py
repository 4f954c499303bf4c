"""An interior-point method for counted edges, in as many digits as a problem needs.

It is for what ADMM leaves: small, badly scaled and ill-conditioned problems, and tight tolerances.
Start reading at ``gadgets.py``, and then ``state.py``.
"""

from .attempt import gadget_proposals
from .constant import as_ranges
from .rescaling import in_ordinary_units

__all__ = ["as_ranges", "gadget_proposals", "in_ordinary_units"]
