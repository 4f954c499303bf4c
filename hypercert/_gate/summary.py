"""A gate's verdict as plain data, and that data in words. Every figure is rounded outward."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from certify import exact
from certify.internal import summary

from .._io import counted
from .._show import printable
from .blame import NOTABLE, Blame, blame, holding_half, worst
from .findings import Findings
from .phrases import name_text, nearest, phrases_of, rounded

Summary: TypeAlias = dict[str, Any]  # an object that --json prints, or a part of one

STATUSES = ("certified", "rejected", "loose", "error")
_LISTED = 10  # edges, vertices, and pins of an edge
_PRINTED = 3


def summarize(verdict: Findings, shares: Blame | None = None) -> Summary:
    """The object that ``gate --json`` prints. ``shares`` saves working them out again."""
    shares = (shares or blame(verdict)) if _has_error_to_place(verdict) else None
    return proved_summary(verdict) | places(verdict, shares, _LISTED)


def proved_summary(verdict: Findings) -> Summary:
    """The same, with no estimate of where the error lies."""
    found, (message, *also) = summary(verdict), phrases_of(verdict)
    found.pop("anchors", None)  # The gate allows any constant instead.
    for shown, violation in zip(found["violations"], verdict.violations, strict=True):
        if violation.residual is None:
            shown["residual"] = None
    found |= {
        "message": message,
        "also": also,
        "claimed": None if verdict.claimed is None else nearest(verdict.claimed, 17),
        "allowed": rounded(verdict.allowed, up=False),
        "error_at_least": rounded(verdict.error_at_least, up=False),
        "relative_error_at_least": rounded(verdict.relative_error_at_least, up=False),
        "relative_error_at_most": rounded(verdict.relative_error_at_most, up=True),
        "at_fault": list(verdict.at_fault),
        "eta": verdict.eta_status,
        "slip": verdict.slip,
        "notes": [] if verdict.gap is None else list(verdict.notes),
        "clipped": verdict.clipped,
        "largest_move": rounded(verdict.largest_move, up=True),
        "largest_move_at": None,
    }
    if verdict._clipped is not None and verdict.clipped:
        found["largest_move_at"] = str(verdict.problem.names[verdict._clipped.moved[0]])
    return found | _distances(verdict) | places(verdict, None, 0)


def _distances(verdict: Findings) -> Summary:
    graph, location = verdict.problem.hypergraph, verdict._location
    found: Summary = {
        "xtol": None if verdict.xtol is None else nearest(verdict.xtol, 9),
        "x_error_at_least": rounded(verdict.x_error_at_least, up=False),
        "x_error_at_most": rounded(verdict.x_error_at_most, up=True),
        "x_error_vertex": None,
        "x_errors": [],
        "any_constant": bool((verdict.problem.floating & ~graph.isolated).any()),
    }
    if location is None or location.vertex is None:
        return found
    proved, at_most = location.errors.proved, location.errors.at_most
    listed = [
        {
            "vertex": v,
            "name": str(graph.names[v]),
            "side": "high" if proved[v] > 0 else "low",
            "at_least": rounded(abs(proved[v]), up=False),
            "at_most": rounded(at_most.value[v] if at_most.present[v] else None, up=True),
        }
        for v in location.errors.worst(_LISTED).tolist()
    ]
    return found | {"x_error_vertex": str(verdict.x_error_vertex), "x_errors": listed}


def _has_error_to_place(verdict: Findings) -> bool:
    return verdict.allowed is not None and verdict.gap > verdict.allowed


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


def distance_text(found: Summary) -> str:
    least, most = found["x_error_at_least"], found["x_error_at_most"]
    if most == "0":
        return "0"
    bounds = [f"at least {least}"] * (least != "0") + [f"at most {most}" if most else "unbounded"]
    shifted = ", with the best constant added to x" * found["any_constant"]
    return f"{', '.join(bounds)}, at vertex {name_text(found['x_error_vertex'])}{shifted}"


def describe(found: Summary) -> list[str]:
    """The diagnosis, as the command prints it."""
    if found["status"] == "error":
        first, *rest = map(printable, found["error"].split("\n"))
        return [f"error     {first}", *rest]
    rows = [("status", f"{found['status']}: {found['message']}")]
    rows += [("also", phrase) for phrase in found["also"]]
    if found["x_error_vertex"] is not None:
        rows.append(("x error", distance_text(found)))
    if found["clipped"]:
        rows.append(("clipped", clipping_text(found)))
    if found["gap"] is not None:
        least = found["error_at_least"]
        error = f"at most {found['gap']}"
        if found["allowed"] is not None:
            error += f" (the tolerance allows {found['allowed']})"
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
    rows = []
    if found["status"] == "rejected" and found["x_errors"]:
        worst = found["x_errors"][:_PRINTED]
        notable = (v for v in worst if exact(v["at_least"]) * 10 >= exact(worst[0]["at_least"]))
        listed = (f"{name_text(v['name'])} ({v['at_least']} too {v['side']})" for v in notable)
        rows.append(("vertices", ", ".join(listed)))
    if found["spread"]:
        return [*rows, ("where", f"the error is spread evenly: {found['spread']}")]
    named = bool(rows)
    for edge in found["edges"][:_PRINTED]:
        if edge["share"] >= NOTABLE / 10:
            share = percent(edge["share"])
            rows.append(
                ("edge", f"{edge['edge']} {{{pins_text(edge, 5)}}} has {share} of the error")
            )
    if not named and (vertices := found["vertices"][: 2 * _PRINTED]):
        listed = (f"{name_text(v['name'])} ({percent(v['share'])})" for v in vertices)
        rows.append(("vertices", ", ".join(listed)))
    return rows


def tally(statuses: Mapping[str, int]) -> str:
    """How many cases ended in each status, in words."""
    total = sum(statuses.values())
    counts = (f"{statuses[status]} {status}" for status in STATUSES if statuses.get(status))
    return f"{total} case{'s' * (total != 1)}: {', '.join(counts)}"
