"""The options that settle how a file is read."""

from .._read_options import (
    CHOICES,
    DELIMITERS,
    FOR_EVERY_FILE,
    FORMATS,
    OPTION_NAMES,
    ReadOptions,
    flag,
    for_side_file,
)

__all__ = [
    "CHOICES",
    "DELIMITERS",
    "FORMATS",
    "FOR_EVERY_FILE",
    "OPTION_NAMES",
    "ReadOptions",
    "flag",
    "for_side_file",
]
