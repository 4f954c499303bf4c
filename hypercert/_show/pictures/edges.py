"""Edges, drawn as outlines round their pins or, where that would mislead, as hubs with spokes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from certify.internal import Floats

from .layout import Link, layout, outline, within_outline
from .neighbourhood import Edge

EDGE_COLOUR = "#64748b"
_CLEAR_OF_VERTEX = 8  # in points: an arrow stops short of the dot that it points at


def draw_edges(axes: Axes, count: int, edges: Sequence[Edge]) -> tuple[Floats, int]:
    """Place ``count`` vertices and draw the edges. Gives their places, and the number of hubs."""
    lines = [edge for edge in edges if _is_line(edge)]
    groups = [edge for edge in edges if not _is_line(edge)]
    links: list[Link] = [(edge.pins, 1) for edge in lines]
    points = layout(count, links + [(e.pins, max(1, np.sqrt(len(e.pins) / 3))) for e in groups])
    span = max(np.ptp(points[:, 0]), 1.3 * np.ptp(points[:, 1]), 1)
    # Margins differ, so that outlines which meet at a vertex can be told apart.
    margins = {edge: span * (0.032 + 0.006 * (e % 3)) for e, edge in enumerate(groups)}
    if all(_outline_is_true(points, edge, margin) for edge, margin in margins.items()):
        for edge, margin in margins.items():
            shape = outline(points[edge.pins], margin)
            axes.fill(
                *shape.T, facecolor=(EDGE_COLOUR, 0.13), edgecolor=(EDGE_COLOUR, 0.7), zorder=0
            )
    else:
        for hub, edge in enumerate(groups, count):
            links += [([hub, v], max(0.7, np.sqrt(len(edge.pins)) / 2.5)) for v in edge.pins]
        points = layout(count + len(groups), links)
        for hub, edge in enumerate(groups, count):
            _draw_hub(axes, points, hub, edge)
    for edge in lines:
        start, end = sorted(edge.pins, key=lambda v: (v in edge.head) - (v in edge.tail))
        _draw_line(axes, points[start], points[end], edge.directed, _CLEAR_OF_VERTEX)
    return points[:count], len(points) - count


def _is_line(edge: Edge) -> bool:
    return len(edge.pins) == 2 and bool(edge.tail and edge.head)


def _outline_is_true(points: Floats, edge: Edge, margin: float) -> bool:
    """An outline shows no direction, and must hold no vertex that the edge does not."""
    enclosed = within_outline(points, points[edge.pins], 1.2 * margin)
    return not edge.directed and enclosed.sum() == len(edge.pins)


def _draw_hub(axes: Axes, points: Floats, hub: int, edge: Edge) -> None:
    axes.plot(*points[hub], "D", color=EDGE_COLOUR, markersize=4, zorder=1)
    for v in edge.pins:
        if v not in edge.head:
            _draw_line(axes, points[v], points[hub], arrow=True, short_by=3)
        else:
            _draw_line(axes, points[hub], points[v], v not in edge.tail, _CLEAR_OF_VERTEX)


def _draw_line(axes: Axes, start: Floats, end: Floats, arrow: bool, short_by: float) -> None:
    line = FancyArrowPatch(
        tuple(start),
        tuple(end),
        arrowstyle="-|>" if arrow else "-",
        mutation_scale=10,
        shrinkA=0,
        shrinkB=short_by if arrow else 0,
        color=EDGE_COLOUR,
        alpha=0.8,
        zorder=4 if arrow else 1,  # A name must not hide the direction.
    )
    axes.add_patch(line)
