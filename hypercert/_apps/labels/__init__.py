"""Classes for every vertex, from the labels of a few."""

from .categories import from_table
from .labelling import Labelling
from .propagation import DEFAULT_LAMBDA, LabelQuestion, label
from .validation import Validation

__all__ = [
    "DEFAULT_LAMBDA",
    "LabelQuestion",
    "Labelling",
    "Validation",
    "from_table",
    "label",
]
