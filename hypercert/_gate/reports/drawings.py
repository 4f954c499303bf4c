"""The report's drawings, as inline SVG. They illustrate the bounds, and prove nothing."""

import math
from html import escape

import numpy as np
from gmpy2 import mpq

from certify import Vector
from certify.internal import decimal

from ..._show import printable
from ..blame import Blame
from ..findings import Findings
from ..summary import percent
from ..vertex_errors import VertexErrors

_WIDTH, _ROW = 760, 44
_MOST_ROWS = 10
_MOST_BARS = 220


def _text(x: float, y: float, text: str, kind: str = "", anchor: str = "middle") -> str:
    place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"'
    return f'<text {place} class="{kind}">{escape(printable(text))}</text>'


def _svg(height: float, label: str, parts: list[str]) -> str:
    box = f'viewBox="0 0 {_WIDTH} {height:.0f}" role="img" aria-label="{label}"'
    return f'<div class="wide"><svg {box}>{"".join(parts)}</svg></div>'


def bounds_drawing(verdict: Findings) -> str:
    """The error's proved range against the tolerance, on a logarithmic axis."""
    least, most, allowed = verdict.error_at_least or mpq(0), verdict.gap, verdict.allowed
    logs = {value: _log10(value) for value in (least, most, allowed) if value}
    low, high = int(np.floor(min(logs.values()))) - 1, int(np.ceil(max(logs.values()))) + 1

    def at(exponent: float | None) -> float:
        return 30 if exponent is None else 30 + 700 * (exponent - low) / (high - low)

    start, end, limit = (at(logs.get(value)) for value in (least, most, allowed))
    parts = [
        f'<rect x="30" y="30" width="{limit - 30:.0f}" height="30" class="pass"/>',
        f'<rect x="{limit:.0f}" y="30" width="{730 - limit:.0f}" height="30" class="fail"/>',
        f'<path d="M{limit:.0f} 24V60" class="limit"/>',
        f'<path d="M{start:.0f} 45H{end:.0f}" class="range"/>',
        _text(limit, 18, "tolerance") if allowed else _text(30, 18, "tolerance 0", anchor="start"),
    ]
    for exponent in range(low, high + 1, -(-(high - low) // 10)):
        parts.append(f'<path d="M{at(exponent):.0f} 60v5" class="link"/>')
        parts.append(_text(at(exponent), 80, f"1e{exponent}", "soft"))
    return _svg(88, "The proved range of the error, and the tolerance", parts)


def errors_drawing(verdict: Findings, errors: VertexErrors) -> str:
    """The proved error of each vertex, in their order. A bar may stand for several."""
    names, (worst,) = verdict.problem.names, errors.worst(1).tolist()
    largest, xtol = abs(errors.proved[worst]), verdict.xtol
    reach = xtol if xtol and largest < xtol < 4 * largest else largest
    heights = 70 * Vector(errors.proved.numerators, errors.proved.denominator * reach).floats()
    count = min(len(heights), _MOST_BARS)
    firsts = np.arange(count) * len(heights) // count
    highs = np.maximum(np.maximum.reduceat(heights, firsts), 0)
    lows = np.minimum(np.minimum.reduceat(heights, firsts), 0)

    def across(bar: int) -> float:
        return 80 + 660 * (bar + 0.5) / count

    bars = "".join(
        f"M{across(i):.1f} {100 - high:.1f}V{100 - low:.1f}"
        for i, (high, low) in enumerate(zip(highs, lows, strict=True))
    )
    parts = [
        '<path d="M80 30V170M80 100H740" class="link"/>',
        f'<path d="{bars}" class="error-bars" stroke-width="{min(24, 600 / count):.1f}"/>',
        _text(80, 206, f"vertex {_name(names[0])}", "soft", "start"),
        _text(740, 206, f"vertex {_name(names[-1])}", "soft", "end"),
    ]
    size = decimal(reach, 3, up=False)
    for y, label in ((34, f"+{size}"), (104, "0"), (174, f"-{size}")):
        parts.append(_text(74, y, label, "soft", "end"))
    if xtol and xtol <= reach:
        limit = 70 * float(xtol / reach)
        parts.append(
            f'<path d="M80 {100 - limit:.1f}H740M80 {100 + limit:.1f}H740" class="limit"/>'
        )
        parts.append(_text(410, 206, "dashed: --xtol", "soft"))
    at = min(max(across(int(np.searchsorted(firsts, worst, "right")) - 1), 130), 690)
    y = 100 - heights[worst] + (-8 if heights[worst] > 0 else 16)
    parts.append(_text(at, y, _name(names[worst]), "name"))
    return _svg(214, "The proved error of x at each vertex", parts)


def _name(name: object) -> str:
    text = printable(str(name))
    return text if len(text) <= 18 else text[:17] + "…"


def _log10(value: mpq) -> float:
    return math.log10(int(value.numerator)) - math.log10(int(value.denominator))


def neighbourhood_drawing(verdict: Findings, shares: Blame) -> str:
    """The worst edge, its pins from highest x to lowest, and the other edges at those pins."""
    graph, x = verdict.problem.hypergraph, verdict.certificate.x
    if (centre := _centre(verdict, shares)) is None:
        return ""
    pins = graph.pins[graph.starts[centre] : graph.starts[centre + 1]].tolist()
    tail, head = graph.sides(centre)
    sides = {v: "; head" if v not in tail else "; tail" if v not in head else "" for v in pins}
    ends = {max(pins, key=x.__getitem__), min(pins, key=x.__getitem__)}
    chosen = sorted(pins, key=lambda v: (v not in ends, -shares.vertices[v]))[:_MOST_ROWS]
    chosen.sort(key=x.__getitem__, reverse=True)

    touching: dict[int, list[int]] = {}
    for p in np.flatnonzero(np.isin(graph.pins, chosen) & (graph.pin_edge != centre)):
        touching.setdefault(int(graph.pin_edge[p]), []).append(chosen.index(graph.pins[p]))
    others = sorted(touching, key=lambda e: -shares.edges[e])[:_MOST_ROWS]
    others.sort(key=lambda e: np.mean(touching[e]))

    height = _ROW * max(len(chosen), len(others))

    def level(row: int, rows: int) -> float:
        return 30 + height * (row + 0.5) / rows

    def edge_box(left: int, y: float, e: int) -> str:
        size, heat = int(graph.sizes[e]), shares.edges[e] / (shares.edges.max() or 1)
        detail = f"{size:,} pin{'s' * (size > 1)}, weight {_short(graph.weights[e])}"
        return _box(left, y, 180, 3, f"edge {e}", detail, heat, shares.edges[e])

    order = "x once centred" if verdict.problem.floating[pins[0]] else "x"
    parts = [
        _text(90, 16, "the edge", "soft"),
        _text(380, 16, _some(f"its pins, by {order}", len(chosen), len(pins)), "soft"),
        _text(670, 16, _some("their other edges", len(others), len(touching)), "soft"),
        edge_box(0, level(0, 1), centre),
    ]
    for row, v in enumerate(chosen):
        y, name = level(row, len(chosen)), _name(graph.names[v])
        detail = f"x = {_short(x[v])}"
        if verdict.problem.fixed[v]:
            detail += ", fixed"
        elif offset := shares.offsets[v]:
            detail += (
                f", {decimal(abs(offset), 2, up=True)} {'above' if offset > 0 else 'below'} ours"
            )
        detail += sides[v]
        heat = shares.vertices[v] / shares.vertices.max()
        parts += [_link(180, level(0, 1), 250, y)]
        parts += [_box(250, y, 260, 14, name, detail, heat, shares.vertices[v])]
    for row, e in enumerate(others):
        y = level(row, len(others))
        parts += [_link(510, level(pin, len(chosen)), 579, y) for pin in touching[e]]
        parts.append(edge_box(579, y, e))
    return _svg(height + 32, "The neighbourhood with the most error", parts)


def _centre(verdict: Findings, shares: Blame) -> int | None:
    """The worst edge or, where the vertex terms hold most of the gap, the worst at that vertex."""
    graph = verdict.problem.hypergraph
    if shares.edges.sum() >= 0.5:
        return int(shares.edges.argmax())
    candidates = graph.pin_edge[graph.pins == shares.vertices.argmax()]
    return int(candidates[shares.edges[candidates].argmax()]) if len(candidates) else None


def _some(title: str, shown: int, total: int) -> str:
    return title if shown == total > 0 else f"{title} ({shown} of {total:,})" if total else ""


def _short(value: mpq) -> str:
    return decimal(value, 5, up=True)


def _link(x1: float, y1: float, x2: float, y2: float) -> str:
    middle = (x1 + x2) / 2
    curve = f"M{x1} {y1:.0f}C{middle:.0f} {y1:.0f} {middle:.0f} {y2:.0f} {x2} {y2:.0f}"
    return f'<path d="{curve}" class="link"/>'


def _box(
    left: int,
    y: float,
    width: int,
    round_by: int,
    title: str,
    detail: str,
    heat: float,
    share: float,
) -> str:
    shape = f'x="{left}" y="{y - 19:.0f}" width="{width}" height="38" rx="{round_by}"'
    return (
        f'<rect {shape} class="box" fill-opacity="{0.5 * min(heat, 1):.2f}"/>'
        + _text(left + 12, y - 3, title, "name", "start")
        + _text(left + width - 12, y - 3, percent(share), anchor="end")
        + _text(left + 12, y + 13, detail, "small", "start")
    )
