"""Support flows (§4 of the paper), as exact minimum-cost flows."""

from .support import recover, support_query

__all__ = ["recover", "support_query"]
