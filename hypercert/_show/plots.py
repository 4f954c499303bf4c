"""Pictures. They are drawn from floats, and prove nothing. Matplotlib loads only when one is."""

import importlib.util
import io
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from certify import Hypergraph, InputError, Vector
from certify.internal import write_atomically

if TYPE_CHECKING:
    from .._apps import SweepCut
    from .._core import Progress, Solution

Path = str | os.PathLike[str]

# Without a date, the same picture gives the same file.
_METADATA = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_STYLE: Any = {
    "text.parse_math": False,  # A vertex may be called $x$.
    "text.usetex": False,
    "svg.hashsalt": "hypercert",
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def _kind(path: Path) -> str:
    return os.path.splitext(path)[1][1:].lower()


def require_plotting(path: Path) -> None:
    """Refuse, before any work, a picture that could not be made."""
    if _kind(path) not in _METADATA:
        raise InputError(f"{path}: a picture's name must end in .png, .svg or .pdf")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"{path}: cannot write it: its folder does not exist")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError("--plot needs Matplotlib: install hypercert's `plot` extra, or matplotlib")


def plot_solution(solution: "Solution", path: Path) -> None:
    """The potentials, and the gap by iteration."""
    graph = solution.verdict.problem.hypergraph
    plot_values(graph, solution.certificate.x, solution.history, path, "Potentials")


def plot_values(
    graph: Hypergraph,
    values: Vector,
    history: Sequence["Progress"],
    path: Path,
    title: str,
    cut: "SweepCut | None" = None,
) -> None:
    """The values, on the hypergraph if it is small; beside them any sweep profile and history."""
    require_plotting(path)
    import matplotlib
    from matplotlib.figure import Figure

    from . import plot_panels as _panels

    with matplotlib.rc_context(_STYLE):
        beside = (cut is not None) + bool(history)
        figure = Figure(figsize=(10.5 if beside else 7, 4.8), layout="constrained")
        grid = figure.add_gridspec(beside or 1, 2, width_ratios=[1.75, 1])
        _panels.draw_values(
            figure.add_subplot(grid[:, 0] if beside else grid[:]), graph, values, title
        )
        if cut is not None:
            _panels.draw_sweep(figure.add_subplot(grid[0, 1]), cut)
        if history:
            _panels.draw_history(figure.add_subplot(grid[-1, 1]), history)
        picture = io.BytesIO()
        figure.savefig(picture, format=_kind(path), dpi=130, metadata=_METADATA[_kind(path)])
    write_atomically(path, picture.getvalue())
