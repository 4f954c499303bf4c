"""The untrusted solver. It only proposes: a bug here can cost an answer, never a false proof.

Nothing here is public; use ``hypercert.solve``. Start reading at ``proposing.py``.
"""

from .flow import support_query
from .kernels import on_compile
from .network import UnboundedError
from .plain_graph import dual_for
from .proposing import proposals
from .rounding import repair_dual

__all__ = ["UnboundedError", "dual_for", "on_compile", "proposals", "repair_dual", "support_query"]
