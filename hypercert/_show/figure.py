"""The panels of a picture, arranged as one figure."""

import io
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from . import panels
from .scene import Scene

# Without a date, the same picture gives the same file.
_METADATA = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_STYLE: Any = {
    "text.parse_math": False,  # A vertex may be called $x$.
    "text.usetex": False,
    "svg.hashsalt": "hypercert",
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def render(scene: Scene, file_format: str) -> bytes:
    """The values, on the hypergraph if it is small; beside them any sweep and the gap by step."""
    with matplotlib.rc_context(_STYLE):
        beside = bool(scene.conductances) + bool(scene.log10_gaps)
        figure = Figure(figsize=(10.5 if beside else 7, 4.8), layout="constrained")
        grid = figure.add_gridspec(beside or 1, 2, width_ratios=[1.75, 1])
        main = figure.add_subplot(grid[:, 0] if beside else grid[:])
        panels.draw_values(main, scene.graph, scene.values, scene.title)
        if scene.conductances:
            panels.draw_sweep(figure.add_subplot(grid[0, 1]), scene.conductances, scene.cut_size)
        if scene.log10_gaps:
            panels.draw_gaps(figure.add_subplot(grid[-1, 1]), scene.log10_gaps)
        file = io.BytesIO()
        figure.savefig(file, format=file_format, dpi=130, metadata=_METADATA[file_format])
    return file.getvalue()
