"""From floats to an exact x and η; repair of a given η; the exact optimum."""

from .certificates import (
    centred,
    certificate,
    dual,
    pin_vector,
    primal,
    short_means,
    vector,
    vertex_potentials,
)
from .exact_optimum import sharpened
from .point import Point, feasible_point
from .repair import repair_dual

__all__ = [
    "Point",
    "centred",
    "certificate",
    "dual",
    "feasible_point",
    "pin_vector",
    "primal",
    "repair_dual",
    "sharpened",
    "short_means",
    "vector",
    "vertex_potentials",
]
