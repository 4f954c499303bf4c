"""Classes for every vertex, from the labels of a few."""

from .categories import from_table
from .labelling import Labelling, label_report
from .propagation import DEFAULT_LAMBDA, label
from .validation import Validation

__all__ = [
    "DEFAULT_LAMBDA",
    "Labelling",
    "Validation",
    "from_table",
    "label",
    "label_report",
]
