"""Laplacian solves: conjugate gradients, and the approximate factor that speeds them."""

from .conjugate_gradients import Laplacian, add_outflow

__all__ = ["Laplacian", "add_outflow"]
