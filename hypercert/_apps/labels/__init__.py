"""Classes for every vertex, from the labels of a few."""

from .categories import from_table
from .files import TableOptions, read_categories, read_labels
from .labelling import Labelling, label_report
from .propagation import DEFAULT_LAMBDA, label
from .validation import Validation

__all__ = [
    "DEFAULT_LAMBDA",
    "Labelling",
    "TableOptions",
    "Validation",
    "from_table",
    "label",
    "label_report",
    "read_categories",
    "read_labels",
]
