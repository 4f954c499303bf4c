"""From a path to bytes, and from bytes to text."""

from .source import Source, label, opened, plain_name

__all__ = ["Source", "label", "opened", "plain_name"]
