"""Laplacian solves: conjugate gradients, and the approximate factor that speeds them."""

from .cholesky import Factor
from .conjugate_gradients import Laplacian, add_outflow
from .topology import Topology

__all__ = ["Factor", "Laplacian", "Topology", "add_outflow"]
