"""The untrusted solver. It only proposes: a bug here can cost an answer, never a false proof.

Nothing here is public; use ``hypercert.solve``.
"""

from .flow import support_query as support_query
from .proposals import proposals as proposals
from .rounding import repair_dual as repair_dual

__all__: list[str] = []
