"""The benchmark's results as tables and a plot, between the markers of performance.md."""

import io
import math
from pathlib import Path
from typing import Any

import numpy as np

from certify.internal import write_atomically

from .cases import FAMILIES
from .worker import SOLVERS

Row = dict[str, Any]

_BEGIN, _END = "<!-- results: written by make benchmark -->", "<!-- end of results -->"
_PEERS = SOLVERS[1:]


def _cell(result: Row) -> str:
    if "over" in result:
        return f"> {result['over']:.3g}"
    if "seconds" not in result:
        return "failed" if "failed" in result else "not run"
    error = "no x" if result["error"] is None else f"{result['error']:.0e}"
    miss = "" if result["status"] == "certified" else " ✗"
    return f"{result['seconds']:.3g} / {result['bytes'] / 1e6:.0f} / {error}{miss}"


def _lead(row: Row, peers: tuple[str, ...]) -> tuple[float, bool]:
    """How many times faster we are than the best peer to reach 1e-6; true if only a lower bound."""
    times = [
        (result["over"], True) if "over" in result else (result["seconds"], False)
        for result in (row[peer] for peer in peers)
        if "over" in result or result.get("status") == "certified"
    ]
    seconds, bound = min(times, default=(math.inf, False))
    return seconds / row["hypercert"]["seconds"], bound


def _shown(lead: tuple[float, bool]) -> str:
    ratio, bound = lead
    if ratio == math.inf:
        return "–"
    return f"> {ratio:.3g}" if bound else f"{ratio:.3g}" if ratio >= 1 else f"**{ratio:.2g}**"


def table_row(row: Row) -> str:
    case, ours = row["case"], row["hypercert"]
    cells = [case["source"], case["demand"], f"{ours['pins']:,}", str(ours["steps"])]
    cells += [_cell(row[solver]) for solver in SOLVERS]
    return (
        "| "
        + " | ".join([*cells, _shown(_lead(row, _PEERS[:2])), _shown(_lead(row, _PEERS))])
        + " |"
    )


def _series(rows: list[Row], family: str) -> list[Row]:
    return [r for r in rows if (r["case"]["source"], r["case"]["demand"]) == (family, "dense")]


def _growth(rows: list[Row]) -> list[str]:
    lines = [
        "| Family | Pins | Fitted exponent | Peak bytes a pin, at the largest |",
        "|---|---|---|---|",
    ]
    for family in FAMILIES:
        series = [row["hypercert"] for row in _series(rows, family)]
        series = series[1:] if len(series) > 2 else series
        pins, seconds = ([math.log(run[key]) for run in series] for key in ("pins", "seconds"))
        lines.append(
            f"| {family} | {series[0]['pins']:,} to {series[-1]['pins']:,} "
            f"| {np.polyfit(pins, seconds, 1)[0]:.2f} "
            f"| {series[-1]['bytes'] / series[-1]['pins']:.0f} |"
        )
    return lines


def _markdown(results: Row) -> str:
    rows = results["rows"]
    certified = sum(row["hypercert"]["status"] == "certified" for row in rows)
    lost = [sum(_lead(row, peers)[0] < 1 for row in rows) for peers in (_PEERS[:2], _PEERS[2:])]
    lines = [
        f"Of {len(rows)} cases, hypercert certifies {certified}. A QP solver reaches 1e-6 sooner "
        f"in {lost[0]}, and PDHG in {lost[1]}.",
        "",
        "![Time against pins in each family, on logarithmic axes](img/scaling.png)",
        "",
        "### Growth, with a dense demand",
        "",
        *_growth(rows),
        "",
        "### Features",
        "",
        "| What | Measured |",
        "|---|---|",
        *(f"| {what} | {measured} |" for what, measured in results["features"]),
        "",
        "### Every case",
        "",
        "| Hypergraph | Demand | Pins | Steps | "
        + " | ".join(SOLVERS)
        + " | Lead, QP | Lead, all |",
        "|---" * (len(SOLVERS) + 6) + "|",
        *map(table_row, rows),
    ]
    return "\n".join(lines)


def _plot(rows: list[Row]) -> bytes:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 3.4), layout="constrained")
    panels = figure.subplots(1, len(FAMILIES), sharex=True, sharey=True)
    for panel, family in zip(panels, FAMILIES, strict=True):
        series = _series(rows, family)
        for number, solver in enumerate(SOLVERS):
            for key, style in (("seconds", "o-"), ("over", "^")):
                shown = [row for row in series if key in row[solver]]
                panel.loglog(
                    [
                        row["hypercert"]["pins"] * (1.12**number if key == "over" else 1)
                        for row in shown
                    ],
                    [row[solver][key] for row in shown],
                    style,
                    color=f"C{number}",
                    fillstyle="full" if key == "seconds" else "none",
                    label=solver if key == "seconds" else None,
                )
        panel.set(title=family, xlabel="pins")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds (△ stopped unfinished)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=100, metadata={"Software": None})
    return image.getvalue()


def write(results: Row, folder: Path) -> None:
    (folder / "img").mkdir(parents=True, exist_ok=True)
    page = folder / "performance.md"
    text = page.read_text("utf-8") if page.exists() else ""
    before, after = text.partition(_BEGIN)[0], text.partition(_END)[2] or "\n"
    write_atomically(page, f"{before}{_BEGIN}\n{_markdown(results)}\n{_END}{after}".encode())
    write_atomically(folder / "img" / "scaling.png", _plot(results["rows"]))
    print(f"wrote {page}")
