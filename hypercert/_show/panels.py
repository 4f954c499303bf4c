"""The panels of a picture, each on the axes that it is given."""

import math
from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from certify import Hypergraph, Vector
from certify.internal import Floats, magnitude, power

from .layout import layout, outline

_MOST_VERTICES, _MOST_EDGES, _MOST_NAMES = 100, 200, 50
_LINE, _MARK, _EDGE = "#31688e", "#c2410c", "#64748b"


def draw_values(axes: Axes, graph: Hypergraph, values: Vector, title: str) -> None:
    floats, unit = _in_range(values)
    if 0 < graph.n <= _MOST_VERTICES and graph.m <= _MOST_EDGES:
        _draw_hypergraph(axes, graph, floats, unit)
        axes.set_title(title)
    else:
        axes.plot(np.arange(1, graph.n + 1), np.sort(floats)[::-1], ".-", color=_LINE, markersize=3)
        axes.set(title=f"{title}, sorted", xlabel="vertices, highest first", ylabel=f"value{unit}")


def _in_range(values: Vector) -> tuple[Floats, str]:
    """Floats, with a power of ten taken out of values that floats could not hold."""
    largest = mpq(max(map(abs, values.numerators), default=0), values.denominator)
    exponent = magnitude(largest) if largest else 0
    if abs(exponent) < 5:
        return values.floats(), ""
    scaled = Vector(values.numerators, values.denominator * power(10, exponent))
    return scaled.floats(), f" / 1e{exponent}"


def _draw_hypergraph(axes: Axes, graph: Hypergraph, values: Floats, unit: str) -> None:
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


def draw_sweep(axes: Axes, conductances: Sequence[mpq], cut_size: int) -> None:
    profile = [float(conductance) for conductance in conductances]
    best = profile[cut_size - 1]
    axes.plot(np.arange(1, len(profile) + 1), profile, color=_LINE)
    axes.plot(cut_size, best, "o", color=_MARK, clip_on=False)
    axes.set_title(f"Sweep: {best:.3g} at size {cut_size}")
    axes.set(xlabel="vertices in the set", ylabel="conductance", ylim=(0, None))
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def draw_gaps(axes: Axes, log10_gaps: Sequence[float]) -> None:
    gaps = {step: gap for step, gap in enumerate(log10_gaps, 1) if math.isfinite(gap)}
    axes.plot(list(gaps), list(gaps.values()), ".-", color=_LINE)
    axes.set(title="Gap by iteration", xlabel="iteration", ylabel="relative gap (estimate)")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter("1e{x:g}")
    axes.grid(axis="y", alpha=0.3)
