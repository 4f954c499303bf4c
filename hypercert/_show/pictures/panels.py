"""The charts beside the main panel, each on the axes that it is given."""

import math
from collections import Counter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .network import short_name
from .scale import Scale
from .scene import Scene

_LINE, _MARK = "#31688e", "#c2410c"
_BARS = 10


def draw_extremes(axes: Axes, scene: Scene, scale: Scale) -> None:
    """The highest vertices by name, and the lowest too if they stand out."""
    order = np.argsort(-scale.values, kind="stable")
    both = scale.shown.min() < -scale.shown.max() / 100 and len(order) > _BARS
    chosen = np.r_[order[: _BARS // 2], order[-_BARS // 2 :]] if both else order[:_BARS]
    values = scale.values[chosen]
    names = [short_name(scene.name(v)) for v in chosen]
    _draw_bars(axes, names, values.tolist(), [f"{value:.4g}" for value in values])
    axes.set_title(("Highest and lowest" if both else "Highest") + scale.unit)


def draw_class_sizes(axes: Axes, scene: Scene, _scale: Scale) -> None:
    sizes = Counter(scene.classes or ()).most_common(_BARS)
    names = ["(none)" if name is None else short_name(name) for name, _ in sizes]
    _draw_bars(axes, names, [size for _, size in sizes], [f"{size:,}" for _, size in sizes])
    axes.set_title("Vertices by class")


def _draw_bars(axes: Axes, names: list[str], lengths: list[float], texts: list[str]) -> None:
    rows = range(len(names))
    axes.barh(rows, lengths, color=_LINE)
    for row, length, text in zip(rows, lengths, texts, strict=True):
        end = (max(length, 0), row)
        axes.annotate(text, end, (3, 0), textcoords="offset points", va="center", fontsize=8)
    axes.set_yticks(rows, names, fontsize=8)
    axes.set_xticks([])
    axes.set_ylim(_BARS - 0.4, -0.6)
    axes.margins(x=0.25)
    axes.spines["bottom"].set_visible(False)


def draw_sorted(axes: Axes, _scene: Scene, scale: Scale) -> None:
    """Every value by rank. The ends, where few vertices differ much, are given most room."""
    shown, count = np.sort(scale.shown)[::-1], len(scale.values)
    ranks = np.arange(1, count + 1)
    if scale.kind == "symlog":
        powers = [10**k for k in range(0, len(str(count // 30)), 2)]
        ticks = {k: f"{k:,}" for k in powers} | {(count + 1) / 2: "median"}
        ticks |= {count + 1 - k: f"−{k:,}" for k in powers}
        axes.plot(ranks / (count + 1), shown, color=_LINE)
        axes.set_xscale("logit")
        axes.set_xticks([rank / (count + 1) for rank in ticks], ticks.values())
        axes.set_xlabel("rank (−1 is the lowest)")
    else:
        axes.plot(ranks, shown, color=_LINE)
        axes.set(xscale=scale.kind, xlabel="rank")
        if scale.kind == "linear":
            axes.locator_params(axis="x", nbins=3)  # Long ranks would run into each other.
    scale.set_vertical(axes)
    axes.minorticks_off()
    axes.grid(axis="y", alpha=0.3)
    axes.set_title(f"All {count:,} values")


def draw_sweep(axes: Axes, scene: Scene, _scale: Scale) -> None:
    profile = [float(conductance) for conductance in scene.conductances]
    best = profile[scene.cut_size - 1]
    axes.plot(np.arange(1, len(profile) + 1), profile, color=_LINE)
    axes.plot(scene.cut_size, best, "o", color=_MARK, clip_on=False)
    axes.set_title(f"Sweep: {best:.3g} at size {scene.cut_size:,}")
    axes.set(xlabel="vertices in the set", ylabel="conductance", ylim=(0, None))
    if len(profile) > 100:
        axes.set_xscale("log")
    else:
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def draw_gaps(axes: Axes, scene: Scene, _scale: Scale) -> None:
    gaps = {step: gap for step, gap in enumerate(scene.log10_gaps, 1) if math.isfinite(gap)}
    axes.plot(list(gaps), list(gaps.values()), ".-", color=_LINE)
    axes.set(title="Gap by iteration", xlabel="iteration", ylabel="relative gap (estimate)")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter("1e{x:g}")
    axes.grid(axis="y", alpha=0.3)
