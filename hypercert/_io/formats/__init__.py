"""The formats that have a grammar of their own, and the telling of one from another."""

from .detect import GRAMMARS, detect_format

__all__ = ["GRAMMARS", "detect_format"]
