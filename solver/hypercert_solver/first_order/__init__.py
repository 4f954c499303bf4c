"""A first-order method: cheap passes over the pins, which win where a problem is well conditioned.

That is so with masses that are not small, on expanders, and on most netlists. Elsewhere it soon
gives up. Start reading at ``splitting.py``.
"""

from .attempt import first_order_proposals

__all__ = ["first_order_proposals"]
