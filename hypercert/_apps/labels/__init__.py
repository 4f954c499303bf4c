"""Classes for every vertex, from the labels of a few."""

from .categories import from_table
from .files import TableOptions, read_categories, read_labels
from .propagation import DEFAULT_LAMBDA, Labelling, label
from .reports import label_report

__all__ = [
    "DEFAULT_LAMBDA",
    "Labelling",
    "TableOptions",
    "from_table",
    "label",
    "label_report",
    "read_categories",
    "read_labels",
]
