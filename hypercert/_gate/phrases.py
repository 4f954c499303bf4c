"""A gate's verdict in a phrase. Every bound is rounded outward."""

from gmpy2 import mpq

from certify import exact
from certify.internal import brief, decimal, magnitude

from .findings import Findings


def rounded(value: mpq | None, *, up: bool) -> str | None:
    return None if value is None else decimal(value, 4, up=up)


def _relative(value: mpq, *, up: bool) -> str:
    if mpq(1, 10_000) <= value < 10_000:
        return decimal(100 * value, 2 if value < 1 else 3, up=up) + "%"
    return decimal(value, 2, up=up)


def headline(verdict: Findings) -> str:
    """The verdict in one phrase."""
    return phrases_of(verdict)[0]


def phrases_of(verdict: Findings) -> list[str]:
    """One for each kind of violation or, with none, for what decided the status."""
    if verdict.gap is None:
        return [verdict.notes[0]]
    phrases = {
        "x_bounds": _overshoot_text,
        "x_error": _distance_text,
        "suboptimal": _objective_text,
        "value": _value_text,
    }
    conditions = list(dict.fromkeys(violation.condition for violation in verdict.violations))
    by_distance = verdict.xtol is not None and not verdict._vague
    return [phrases[c](verdict) for c in conditions or ["x_error" if by_distance else "suboptimal"]]


def _objective_text(verdict: Findings) -> str:
    """Relative to the yardstick, where that is not 0."""
    clipped = " once clipped" * bool(verdict.clipped)
    if verdict.gap == 0:
        found = "the set is a least cut" if verdict._is_cut else "x is exactly optimal"
        return found + clipped
    if verdict._is_cut and verdict.status == "rejected" and verdict.error_at_least == verdict.gap:
        own, least = _told_apart(mpq(verdict.upper), mpq(verdict.lower))
        return f"the set's value{clipped} is {own}, and the least is {least}"
    if verdict.status == "rejected":
        side, error, relative = "least", verdict.error_at_least, verdict.relative_error_at_least
    else:
        side, error, relative = "most", verdict.gap, verdict.relative_error_at_most
    noun, up = "the cut" if verdict._is_cut else "the objective", side == "most"
    if relative is None:
        return f"{noun} is at {side} {rounded(error, up=up)} above the optimum"
    return f"{noun}'s relative error is at {side} {_relative(relative, up=up)}"


def _distance_text(verdict: Findings) -> str:
    most, vertex = verdict.x_error_at_most, name_text(str(verdict.x_error_vertex))
    if verdict.status == "rejected":
        least, allowed = rounded(verdict.x_error_at_least, up=False), nearest(verdict.xtol, 9)
        return f"x is off by at least {least} at vertex {vertex} (--xtol allows {allowed})"
    if verdict:
        return f"x is off by at most {rounded(most, up=True)} at any vertex"
    if most is None:
        return "nothing bounds the error of x" + f" at vertex {vertex}" * bool(verdict.x_error)
    return f"x may be off by up to {rounded(most, up=True)} at vertex {vertex}"


def _value_text(verdict: Findings) -> str:
    claimed = mpq(verdict.claimed)
    own = claimed - next(v.residual for v in verdict.violations if v.condition == "value")
    claimed_text, own_text = _told_apart(claimed, own)
    owner = "the set's" if verdict._is_cut else "that of x"
    return f"the value claimed is {claimed_text}, but {owner} is {own_text}"


def _told_apart(a: mpq, b: mpq) -> tuple[str, str]:
    digits = max(9, magnitude(max(abs(a), abs(b))) - magnitude(a - b) + 2)
    return nearest(a, digits), nearest(b, digits)


def nearest(value: mpq, digits: int) -> str:
    ends = (decimal(value, digits, up=up) for up in (False, True))
    return min(ends, key=lambda text: abs(exact(text) - value))


def _overshoot_text(verdict: Findings) -> str:
    problem, overshoot, worst = verdict.problem, verdict._overshoot, verdict.violations[0]
    assert overshoot is not None and worst.vertex is not None
    vertex = name_text(str(problem.names[worst.vertex]))
    if verdict._is_cut:
        wrong = "holds the sink" if worst.residual > 0 else "lacks the source"
        return f"the set {wrong} {vertex}"
    side = "above its upper" if worst.residual > 0 else "below its lower"
    limit = "from its fixed value" if problem.fixed[worst.vertex] else f"{side} bound"
    return (
        f"x is {rounded(abs(worst.residual), up=False)} {limit} at vertex {vertex} "
        f"(--bound-tol allows {decimal(overshoot.allowed, 2, up=False)})"
    )


def name_text(name: str) -> str:
    """A vertex's name, quoted unless it is a plain word."""
    return name if name.isascii() and name.isalnum() and len(name) <= 40 else brief(name)
