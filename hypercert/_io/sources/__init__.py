"""From a path to bytes, and from bytes to text: snapshots, unpacking and encodings."""

from .snapshots import Input, Snapshot, label, other_half, snapshot
from .source import Doubt, Source, collected_notes, no_collecting, opened, side_file, tell
from .unpacking import blaming_the_file, plain_name, require_unpacked

__all__ = [
    "Doubt",
    "Input",
    "Snapshot",
    "Source",
    "blaming_the_file",
    "collected_notes",
    "label",
    "no_collecting",
    "opened",
    "other_half",
    "plain_name",
    "require_unpacked",
    "side_file",
    "snapshot",
    "tell",
]
