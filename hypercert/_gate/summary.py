"""A gate's verdict as plain data, and that data in words. Every figure is rounded outward."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from gmpy2 import mpq

from certify.internal import brief, decimal, summary

from .blame import Blame, blame, worst
from .findings import Findings

Summary: TypeAlias = dict[str, Any]  # an object that --json prints, or a part of one

STATUSES = ("certified", "rejected", "loose", "error")
_LISTED = 10  # edges, vertices, and pins of an edge
_PRINTED = 3


def printable(text: str) -> str:
    """The text with control characters escaped, so that it is safe in a terminal, XML or HTML."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _rounded(value: mpq | None, *, up: bool) -> str | None:
    return None if value is None else decimal(value, 4, up=up)


def _relative(value: mpq, *, up: bool) -> str:
    if mpq(1, 10_000) <= value < 10_000:
        return decimal(100 * value, 2 if value < 1 else 3, up=up) + "%"
    return decimal(value, 2, up=up)


def headline(verdict: Findings) -> str:
    """The verdict in one phrase, relative to the optimum where that is not 0."""
    if verdict.gap is None:
        return verdict.notes[0]
    if verdict.gap == 0:
        return "x is exactly optimal"
    least, most = verdict.relative_error_at_least, verdict.relative_error_at_most
    if verdict.status == "rejected":
        if least is None:
            return f"x is at least {_rounded(verdict.error_at_least, up=False)} above the optimum"
        return f"x is at least {_relative(least, up=False)} from optimal"
    if most is None:
        return f"x is at most {_rounded(verdict.gap, up=True)} above the optimum"
    return f"x is within {_relative(most, up=True)} of optimal"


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
    }
    shares = None if verdict else shares or blame(verdict)
    return found | places(verdict, shares, _LISTED)


def places(verdict: Findings, shares: Blame | None, count: int) -> Summary:
    """The edges and the vertices with the largest shares of the gap."""
    if shares is None:
        return {"edges": [], "vertices": []}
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
    }


def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.095 else f"{share:.1%}" if share >= 0.001 else "<0.1%"


def name_text(name: str) -> str:
    """A vertex's name, quoted unless it is a plain word."""
    return name if name.isascii() and name.isalnum() and len(name) <= 40 else brief(name)


def pins_text(edge: Summary, count: int) -> str:
    names = [name_text(name) for name in edge["pins"][:count]]
    more = edge["size"] - len(names)
    return ", ".join(names) + (f" and {more} more" if more else "")


def describe(found: Summary) -> list[str]:
    """The diagnosis, as the command prints it."""
    if found["status"] == "error":
        return [f"error     {printable(found['error'])}"]
    rows = [("status", f"{found['status']}: {found['message']}")]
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
    for edge in found["edges"][:_PRINTED]:
        share = percent(edge["share"])
        rows.append(("edge", f"{edge['edge']} {{{pins_text(edge, 5)}}} has {share} of the error"))
    if vertices := found["vertices"][: 2 * _PRINTED]:
        listed = (f"{name_text(v['name'])} ({percent(v['share'])})" for v in vertices)
        rows.append(("vertices", ", ".join(listed)))
    return [f"{label:<10}{printable(text)}" for label, text in rows]


def tally(statuses: Mapping[str, int]) -> str:
    """How many cases ended in each status, in words."""
    total = sum(statuses.values())
    counts = (f"{statuses[status]} {status}" for status in STATUSES if statuses.get(status))
    return f"{total} case{'s' * (total != 1)}: {', '.join(counts)}"
