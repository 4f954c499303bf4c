"""Files of a value for each vertex, such as a demand or potentials."""

from .vectors import read_named_values, read_numbers, read_values

__all__ = ["read_named_values", "read_numbers", "read_values"]
