"""The main panel: vertices by name, coloured by value or by class, and the edges between them."""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import SymLogNorm
from matplotlib.lines import Line2D

from certify.internal import Floats, Positions

from ..text import printable
from .edges import EDGE_COLOUR, draw_edges
from .neighbourhood import part_to_draw
from .scale import Scale
from .scene import Scene

_RING, _NO_CLASS = "#c2410c", (0.85, 0.85, 0.85, 1.0)


def short_name(name: Hashable) -> str:
    """Text that Matplotlib shows as it is. A vertex may be called $x$."""
    return printable(str(name), 16).replace("$", r"\$")


def draw_network(axes: Axes, scene: Scene, scale: Scale) -> None:
    axes.set_axis_off()
    axes.set_title(scene.title)
    if scene.graph.n == 0:
        return
    part = part_to_draw(scene.graph, scale.values, scene.marked)
    vertices = part.vertices
    if not part.whole:
        axes.set_title(
            f"{scene.title}: {len(vertices)} of {scene.graph.n:,} vertices, and some edges"
        )
    points, hubs = draw_edges(axes, len(vertices), part.edges)
    key: list[Line2D] = []
    if scene.classes is None:
        colours = _colour_by_value(axes, scale, vertices)
    else:
        colours, key = _colour_by_class(scene.classes, vertices)
    fixed = np.zeros(len(vertices), bool) if scene.fixed is None else scene.fixed[vertices]
    for marker, these in ("o", ~fixed), ("s", fixed):
        x, y = points[these].T
        axes.scatter(x, y, s=150, c=colours[these], marker=marker, edgecolors="white", zorder=5)
    x, y = points[np.isin(vertices, scene.marked) & ~fixed].T
    axes.scatter(x, y, s=270, facecolors="none", edgecolors=_RING, linewidths=1.5, zorder=5)
    for v, point in zip(vertices, points, strict=True):
        _write_under(axes, point, short_name(scene.name(v)))
    if fixed.any():
        key.append(_key_entry("fixed", "s", "#94a3b8"))
    if hubs:
        key.append(_key_entry("an edge", "D", EDGE_COLOUR))
    if key:
        axes.legend(
            handles=key, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=5, frameon=False
        )
    axes.margins(0.07)
    axes.set_aspect("equal", adjustable="datalim")


def _colour_by_value(axes: Axes, scale: Scale, vertices: Positions) -> Floats:
    shown = scale.shown[vertices]
    palette = ScalarMappable(scale.colours(shown), "viridis")
    bar = axes.figure.colorbar(palette, ax=axes, shrink=0.75, label=scale.label)
    if isinstance(palette.norm, SymLogNorm):
        bar.set_ticks(scale.symmetric_ticks())
    return palette.to_rgba(shown)


def _colour_by_class(
    classes: Sequence[Hashable | None], vertices: Positions
) -> tuple[Floats, list[Line2D]]:
    """The ten commonest classes in the drawing have a colour each."""
    drawn = [classes[v] for v in vertices]
    common = Counter(name for name in drawn if name is not None).most_common(10)
    colour = {name: colormaps["tab10"](i) for i, (name, _) in enumerate(common)}
    key = [_key_entry(short_name(name), "o", colour[name]) for name in colour]
    return np.array([colour.get(name, _NO_CLASS) for name in drawn]), key


def _key_entry(label: str, marker: str, colour: str | tuple[float, float, float, float]) -> Line2D:
    # The space keeps a name such as _a, which a legend would leave out.
    return Line2D([], [], linestyle="", marker=marker, color=colour, label=f" {label}")


def _write_under(axes: Axes, point: Floats, text: str) -> None:
    axes.annotate(
        text,
        tuple(point),
        xytext=(0, -10),
        textcoords="offset points",
        ha="center",
        va="top",
        fontsize=8,
        bbox={"boxstyle": "round,pad=0.12", "color": "white", "alpha": 0.75, "linewidth": 0},
    )
