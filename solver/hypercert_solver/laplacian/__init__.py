"""Laplacian solves: conjugate gradients, and the approximate factor that speeds them."""

from ..graphs import add_outflow
from .cholesky import Factor
from .conjugate_gradients import Laplacian
from .topology import Topology

__all__ = ["Factor", "Laplacian", "Topology", "add_outflow"]
