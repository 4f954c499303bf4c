"""A gate's verdict as plain data, and that data in words. Every figure is rounded outward."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from gmpy2 import mpq

from certify import Problem
from certify.internal import brief, decimal, summary

from .._io import counted
from .._show import printable
from .blame import NOTABLE, Blame, blame, holding_half, worst
from .clipping import Overshoot
from .findings import Findings

Summary: TypeAlias = dict[str, Any]  # an object that --json prints, or a part of one

STATUSES = ("certified", "rejected", "loose", "error")
_LISTED = 10  # edges, vertices, and pins of an edge
_PRINTED = 3


def _rounded(value: mpq | None, *, up: bool) -> str | None:
    return None if value is None else decimal(value, 4, up=up)


def _relative(value: mpq, *, up: bool) -> str:
    if mpq(1, 10_000) <= value < 10_000:
        return decimal(100 * value, 2 if value < 1 else 3, up=up) + "%"
    return decimal(value, 2, up=up)


def headline(verdict: Findings) -> str:
    """The verdict in one phrase, relative to the yardstick where that is not 0."""
    if verdict.gap is None:
        return verdict.notes[0]
    if verdict._overshoot is not None:
        return _overshoot_text(verdict.problem, verdict._overshoot)
    if verdict.gap == 0:
        return f"x is exactly optimal{' once clipped' * bool(verdict.clipped)}"
    if verdict.status == "rejected":
        side, error, relative = "least", verdict.error_at_least, verdict.relative_error_at_least
    else:
        side, error, relative = "most", verdict.gap, verdict.relative_error_at_most
    if relative is None:
        return f"the objective is at {side} {_rounded(error, up=side == 'most')} above the optimum"
    return f"the objective's relative error is at {side} {_relative(relative, up=side == 'most')}"


def _overshoot_text(problem: Problem, overshoot: Overshoot) -> str:
    worst = overshoot.violations[0]
    side = "above its upper" if worst.residual > 0 else "below its lower"
    limit = "from its fixed value" if problem.fixed[worst.vertex] else f"{side} bound"
    return (
        f"x is {_rounded(abs(worst.residual), up=False)} {limit} at vertex "
        f"{name_text(str(problem.names[worst.vertex]))} "
        f"(--bound-tol allows {decimal(overshoot.allowed, 2, up=False)})"
    )


def summarize(verdict: Findings, shares: Blame | None = None) -> Summary:
    """The object that ``gate --json`` prints. ``shares`` saves working them out again."""
    found = summary(verdict)
    for shown, violation in zip(found["violations"], verdict.violations, strict=True):
        if violation.residual is None:
            shown["residual"] = None
    found |= {
        "message": headline(verdict),
        "allowed": _rounded(verdict.allowed, up=False),
        "error_at_least": _rounded(verdict.error_at_least, up=False),
        "relative_error_at_least": _rounded(verdict.relative_error_at_least, up=False),
        "relative_error_at_most": _rounded(verdict.relative_error_at_most, up=True),
        "at_fault": list(verdict.at_fault),
        "eta": verdict.eta_status,
        "slip": verdict.slip,
        "notes": [] if verdict.gap is None else list(verdict.notes),
        "clipped": verdict.clipped,
        "largest_move": _rounded(verdict.largest_move, up=True),
        "largest_move_at": None,
    }
    if verdict._clipped is not None and verdict.clipped:
        found["largest_move_at"] = str(verdict.problem.names[verdict._clipped.moved[0]])
    shares = (shares or blame(verdict)) if _has_error_to_place(verdict) else None
    return found | places(verdict, shares, _LISTED)


def _has_error_to_place(verdict: Findings) -> bool:
    return verdict.gap is not None and verdict.gap > verdict.allowed


def places(verdict: Findings, shares: Blame | None, count: int) -> Summary:
    """The edges and the vertices with the largest shares of the gap."""
    if shares is None:
        return {"edges": [], "vertices": [], "spread": None}
    graph = verdict.problem.hypergraph

    def edge(e: int) -> Summary:
        pins = graph.pins[graph.starts[e] : graph.starts[e + 1]]
        worst_first = pins[(-shares.vertices[pins].round(3)).argsort(kind="stable")]
        names = [str(graph.names[v]) for v in worst_first[:_LISTED]]
        return {"edge": e, "share": float(shares.edges[e]), "size": len(pins), "pins": names}

    def vertex(v: int) -> Summary:
        return {"vertex": v, "name": str(graph.names[v]), "share": float(shares.vertices[v])}

    return {
        "edges": [edge(e) for e in worst(shares.edges, count)],
        "vertices": [vertex(v) for v in worst(shares.vertices, count)],
        "spread": _spread(shares) if shares.spread else None,
    }


def _spread(shares: Blame) -> str:
    by_edge = shares.edges.sum() >= 0.5
    parts, unit = (shares.edges, "edges") if by_edge else (shares.vertices, "vertices")
    return (
        f"no edge or vertex has {NOTABLE:.0%} of it, and it takes {holding_half(parts):,} "
        f"of the {len(parts):,} {unit} to make up half"
    )


def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.095 else f"{share:.1%}" if share >= 0.001 else "<0.1%"


def name_text(name: str) -> str:
    """A vertex's name, quoted unless it is a plain word."""
    return name if name.isascii() and name.isalnum() and len(name) <= 40 else brief(name)


def pins_text(edge: Summary, count: int) -> str:
    names = [name_text(name) for name in edge["pins"][:count]]
    more = edge["size"] - len(names)
    return ", ".join(names) + (f" and {more} more" if more else "")


def clipping_text(found: Summary) -> str:
    return (
        f"x was outside its bounds at {counted(found['clipped'], 'vertex', 'vertices')}, and is "
        f"judged clipped; the largest move is {found['largest_move']}, "
        f"at vertex {name_text(found['largest_move_at'])}"
    )


def describe(found: Summary) -> list[str]:
    """The diagnosis, as the command prints it."""
    if found["status"] == "error":
        first, *rest = map(printable, found["error"].split("\n"))
        return [f"error     {first}", *rest]
    rows = [("status", f"{found['status']}: {found['message']}")]
    if found["clipped"]:
        rows.append(("clipped", clipping_text(found)))
    if found["gap"] is not None:
        least = found["error_at_least"]
        error = f"at most {found['gap']} (the tolerance allows {found['allowed']})"
        rows += [
            ("objective", f"{found['upper']}, and the optimum is at least {found['lower']}"),
            ("error", error if least in (None, "0") else f"at least {least}, {error}"),
        ]
    if found["at_fault"]:
        cleared = {("x",): "; eta is good" * (found["eta"] == "good"), ("eta",): " only"}
        faults = tuple(found["at_fault"])
        rows.append(("at fault", " and ".join(faults) + cleared.get(faults, "")))
    rows += [("note", note) for note in found["notes"]]
    return [f"{label:<10}{printable(text)}" for label, text in rows + _place_rows(found)]


def _place_rows(found: Summary) -> list[tuple[str, str]]:
    if found["spread"]:
        return [("where", f"the error is spread evenly: {found['spread']}")]
    rows = []
    for edge in found["edges"][:_PRINTED]:
        if edge["share"] >= NOTABLE / 10:
            share = percent(edge["share"])
            rows.append(
                ("edge", f"{edge['edge']} {{{pins_text(edge, 5)}}} has {share} of the error")
            )
    if vertices := found["vertices"][: 2 * _PRINTED]:
        listed = (f"{name_text(v['name'])} ({percent(v['share'])})" for v in vertices)
        rows.append(("vertices", ", ".join(listed)))
    return rows


def tally(statuses: Mapping[str, int]) -> str:
    """How many cases ended in each status, in words."""
    total = sum(statuses.values())
    counts = (f"{statuses[status]} {status}" for status in STATUSES if statuses.get(status))
    return f"{total} case{'s' * (total != 1)}: {', '.join(counts)}"
