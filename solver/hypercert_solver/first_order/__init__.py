"""A first-order method: cheap passes over the pins, which win where a problem is well conditioned.

That is so with masses that are not small, and on expanders. Elsewhere it soon gives up.
"""

from .attempt import first_order_proposals

__all__ = ["first_order_proposals"]
