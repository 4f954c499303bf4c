"""The untrusted solver. It only proposes: a bug here can cost an answer, never a false proof.

Nothing here is public; use ``hypercert.solve``. Start reading at ``proposing.py``.
"""

from .bars import bars_around, plain_bars
from .flow import support_query
from .kernels import on_compile
from .network import UnboundedError
from .proposing import proposals
from .rounding import repair_dual

__all__ = [
    "UnboundedError",
    "bars_around",
    "on_compile",
    "plain_bars",
    "proposals",
    "repair_dual",
    "support_query",
]
