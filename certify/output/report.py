"""A verdict in words and as JSON, with every decimal rounded outward."""

from gmpy2 import mpq

from ..files import Json
from ..model import Problem, brief, decimal, magnitude
from ..proof import Verdict, Violation

EXIT_CODES = {"certified": 0, "rejected": 1, "loose": 3}
_PRINTED_DIGITS = 30


def interval(
    lower: mpq | None, upper: mpq | None, *, printed: bool = False
) -> tuple[str | None, str | None]:
    """Both ends as decimals, with enough digits to show the distance between them.

    Printed ends stop at a length that a person can read.
    """
    digits = 20
    if lower is not None and upper is not None and lower != upper:
        digits = max(6, magnitude(max(abs(lower), abs(upper))) - magnitude(upper - lower) + 4)
    if printed:
        digits = min(digits, _PRINTED_DIGITS)
    return (
        None if lower is None else decimal(lower, digits, up=False),
        None if upper is None else decimal(upper, digits, up=True),
    )


def _name(problem: Problem, v: int) -> str:
    name = str(problem.names[v]) if v < problem.n else "(ground)"
    return name if len(name) <= 200 else name[:197] + "..."


def violation_object(problem: Problem, violation: Violation) -> dict[str, Json]:
    found: dict[str, Json] = {"condition": violation.condition}
    if violation.edge is not None:
        found["edge"] = violation.edge
    if (v := violation.vertex) is not None:
        found |= {"vertex": v, "name": _name(problem, v)}
    return found | {"residual": str(violation.residual)}


def summary(verdict: Verdict) -> dict[str, Json]:
    """The object that ``--json`` prints."""
    lower, upper = interval(verdict.lower, verdict.upper)
    return {
        "status": verdict.status,
        "lower": lower,
        "upper": upper,
        "gap": None if verdict.gap is None else decimal(verdict.gap, 4, up=True),
        "support": verdict.support,
        "support_value": str(verdict.support_value) if verdict.support else None,
        "violations": [violation_object(verdict.problem, v) for v in verdict.violations],
    } | _x_facts(verdict)


def _x_facts(verdict: Verdict) -> dict[str, Json]:
    if (error := verdict.x_error) is None or verdict.enclosure is None:
        return {}
    problem = verdict.problem
    return {
        "x_error_at_most": None if error.at_most is None else decimal(error.at_most, 4, up=True),
        "x_error_vertex": None if error.vertex is None else _name(problem, error.vertex),
        "anchors": [_name(problem, v) for v in verdict.enclosure.anchors],
    }


def _x_lines(verdict: Verdict) -> list[str]:
    facts, xtol = _x_facts(verdict), verdict.xtol
    if not facts:
        missing = xtol is not None and verdict.certificate.bars is None
        return ["x error   unproved: the certificate has no bars (solve --bars)"] * missing
    at_most, vertex = facts["x_error_at_most"], brief(facts["x_error_vertex"])
    found = f"at most {at_most}, widest at vertex {vertex}" if at_most else f"unproved at {vertex}"
    lines = [f"x error   {'0' if at_most == '0' else found}"]
    if xtol is not None:
        lines[0] += f" (the tolerance allows {decimal(xtol, 4, up=False)})"
    if anchors := facts["anchors"]:
        more = f" and {len(anchors) - 1:,} more, one in each floating component" * (
            len(anchors) > 1
        )
        lines.append(
            f"          from the minimizers that agree with x at {brief(anchors[0])}{more}"
        )
    return lines


def violation_lines(problem: Problem, violations: tuple[Violation, ...]) -> list[str]:
    lines = []
    for violation in violations[:10]:
        found = violation_object(problem, violation)
        place = f" at edge {found['edge']}" if "edge" in found else ""
        if "vertex" in found:
            place += f" at vertex {brief(found['name'])} (position {found['vertex']})"
        residual = found["residual"]
        if len(residual) > 40:
            residual = "about " + decimal(violation.residual, 6, up=True)
        lines.append(f"violated  {violation.condition}{place}: off by {residual}")
    return lines + [f"          and {len(violations) - 10} more"] * (len(violations) > 10)


def describe(verdict: Verdict) -> list[str]:
    """The lines that a command prints."""
    lower, upper = interval(verdict.lower, verdict.upper, printed=True)
    lines = [f"status    {verdict.status}"]
    if verdict.gap == 0 and len(str(verdict.upper)) <= 80:
        lines.append(f"optimum   exactly {verdict.upper}")
    elif lower or upper:
        lines.append(f"optimum   in [{lower or 'unproved'}, {upper or 'unproved'}]")
    if verdict.gap is not None:
        gap, allowed = decimal(verdict.gap, 4, up=True), decimal(verdict.allowed, 4, up=False)
        lines.append(f"gap       {gap} (the tolerance allows {allowed})")
    if verdict.support:
        lines.append("support   flow and potentials are feasible and complementary")
    return lines + _x_lines(verdict) + violation_lines(verdict.problem, verdict.violations)


def failure(message: str) -> dict[str, Json]:
    """The object that ``--json`` prints when there is no verdict."""
    nothing: dict[str, Json] = dict.fromkeys(("lower", "upper", "gap"))
    return {"status": "error", "error": message, **nothing, "support": False, "violations": []}
