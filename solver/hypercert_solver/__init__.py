"""The untrusted solver. It only proposes: a bug here can cost an answer, never a false proof.

Nothing here is public; use ``hypercert.solve``. Start reading at ``proposing.py``.
"""

from .flow import support_query
from .proposing import proposals
from .rounding import repair_dual

__all__ = ["proposals", "repair_dual", "support_query"]
