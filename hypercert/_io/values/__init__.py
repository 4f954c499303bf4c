"""Files of a value for each vertex, such as a demand or potentials."""

from .vectors import (
    WrongLengthError,
    exact_values,
    placed,
    read_numbers,
    read_values,
    require_one_each,
)

__all__ = [
    "WrongLengthError",
    "exact_values",
    "placed",
    "read_numbers",
    "read_values",
    "require_one_each",
]
