"""The panels of a picture, each on the axes that it is given."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from gmpy2 import mpq
from matplotlib.ticker import MaxNLocator

from certify import Hypergraph, Vector
from certify.internal import magnitude, power

from .._apps import to_float
from .plot_layout import layout, outline

if TYPE_CHECKING:
    from .._apps import SweepCut
    from .._core import Progress

_MOST_VERTICES, _MOST_EDGES, _MOST_NAMES = 100, 200, 50
_LINE, _MARK, _EDGE = "#31688e", "#c2410c", "#64748b"


def draw_values(axes: Any, graph: Hypergraph, values: Vector, title: str) -> None:
    floats, unit = _in_range(values)
    if 0 < graph.n <= _MOST_VERTICES and graph.m <= _MOST_EDGES:
        _draw_hypergraph(axes, graph, floats, unit)
        axes.set_title(title)
    else:
        axes.plot(np.arange(1, graph.n + 1), np.sort(floats)[::-1], ".-", color=_LINE, markersize=3)
        axes.set(title=f"{title}, sorted", xlabel="vertices, highest first", ylabel=f"value{unit}")


def _in_range(values: Vector) -> tuple[np.ndarray, str]:
    """Floats, with a power of ten taken out of values that floats could not hold."""
    largest = mpq(max(map(abs, values.numerators), default=0), values.denominator)
    exponent = magnitude(largest) if largest else 0
    if abs(exponent) < 5:
        return values.floats(), ""
    scaled = Vector(values.numerators, values.denominator * power(10, exponent))
    return scaled.floats(), f" / 1e{exponent}"


def _draw_hypergraph(axes: Any, graph: Hypergraph, values: np.ndarray, unit: str) -> None:
    points = layout(graph)
    span = max(np.ptp(points[:, 0]), 1.3 * np.ptp(points[:, 1]), 1)
    for e, edge in enumerate(graph.edges):
        if len(edge) == 2:
            axes.plot(*points[list(edge)].T, color=_EDGE, linewidth=1.5, zorder=1)
        else:  # Margins differ, so that outlines which meet at a vertex can be told apart.
            shape = outline(points[list(edge)], span * (0.032 + 0.006 * (e % 3)))
            axes.fill(*shape.T, facecolor=(_EDGE, 0.13), edgecolor=(_EDGE, 0.7), zorder=0)
    named = graph.n <= _MOST_NAMES
    dots = axes.scatter(*points.T, c=values, s=190 if named else 50, edgecolors="white", zorder=2)
    for name, point in zip(graph.names if named else (), points, strict=False):
        axes.annotate(
            _short(str(name)),
            point,
            xytext=(0, -9),
            textcoords="offset points",
            ha="center",
            va="top",
            fontsize=8,
            bbox={"boxstyle": "round,pad=0.12", "color": "white", "alpha": 0.75, "linewidth": 0},
        )
    axes.figure.colorbar(dots, ax=axes, shrink=0.75, label=f"value{unit}")
    axes.margins(0.06)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def _short(text: str) -> str:
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:17])
    return text if len(text) <= 16 else text[:15] + "…"


def draw_sweep(axes: Any, cut: "SweepCut") -> None:
    sizes, best = np.arange(1, len(cut.profile) + 1), to_float(cut.conductance)
    axes.plot(sizes, list(map(to_float, cut.profile)), color=_LINE)
    axes.plot(len(cut.vertices), best, "o", color=_MARK, clip_on=False)
    axes.set_title(f"Sweep: {best:.3g} at size {len(cut.vertices)}")
    axes.set(xlabel="vertices in the set", ylabel="conductance", ylim=(0, None))
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def draw_history(axes: Any, history: Sequence["Progress"]) -> None:
    steps = [step for step in history if math.isfinite(step.log10_gap)]
    axes.plot([s.iteration for s in steps], [s.log10_gap for s in steps], ".-", color=_LINE)
    axes.set(title="Gap by iteration", xlabel="iteration", ylabel="relative gap (estimate)")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter("1e{x:g}")
    axes.grid(axis="y", alpha=0.3)
