"""From a path to bytes, and from bytes to text: snapshots, unpacking and encodings."""

from .snapshots import HALF, Input, Snapshot, label, other_half, snapshot
from .source import Source, collected_notes, opened
from .unpacking import plain_name

__all__ = [
    "HALF",
    "Input",
    "Snapshot",
    "Source",
    "collected_notes",
    "label",
    "opened",
    "other_half",
    "plain_name",
    "snapshot",
]
