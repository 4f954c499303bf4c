"""Text, HTML, plots and progress, from plain data."""

from .plots import plot_solution, plot_values, require_plotting

__all__ = ["plot_solution", "plot_values", "require_plotting"]
