"""What was proved, as lines for a person and as the object that ``--json`` prints."""

from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from certify import Problem, SupportVerdict, Vector, Verdict
from certify.internal import (
    Floats,
    aligned,
    allowance,
    decimal,
    describe,
    interval,
    magnitude,
    summary,
    violation_lines,
    violation_object,
)

from .._io import counted, size_facts, size_text
from .._show import Table
from .distances import distance_between, largest_error_bar

_SHORT = 80  # characters of a fraction that is still worth printing


class Summary(NamedTuple):
    facts: dict[str, Any]
    lines: list[str]


def size_line(problem: Problem) -> str:
    return f"problem   {size_text(problem.hypergraph)}"


def values_table(problem: Problem, x: Floats) -> Table:
    return Table({"name": problem.names, "value": x}, index="name", largest="value")


def term_lines(problem: Problem) -> list[str]:
    """What the problem has besides edges and a demand."""
    counts = {
        "fixed value": problem.fixed,
        "lower bound": problem.at_least.present & ~problem.fixed,
        "upper bound": problem.at_most.present & ~problem.fixed,
    }
    terms = ["the linear cost"] if problem.cost == "linear" else []
    if counting := np.count_nonzero(problem.hypergraph.edge_split >= 0):
        terms.append(counted(counting, "counted edge"))
    if problem.lam:
        terms.append(f"lambda {decimal(problem.lam, 6, up=True)}")
    if masses := np.count_nonzero(problem.mass.numerators):
        terms.append(counted(masses, "mass", "masses"))
    terms += [counted(int(mask.sum()), noun) for noun, mask in counts.items() if mask.any()]
    return [f"with      {', '.join(terms)}"] if terms else []


def verdict_summary(verdict: Verdict, saved_x: Vector | None = None) -> Summary:
    """A bound on the error of x also holds for ``saved_x``, its rounded copy in a file."""
    problem, x = verdict.problem, verdict.certificate.x
    facts = summary(verdict) | size_facts(problem.hypergraph)
    lines = [*term_lines(problem), *describe(verdict)]
    if verdict.gap == 0:
        facts["optimum"] = str(verdict.upper)
    if verdict.gap is None:
        return Summary(facts, lines)
    if problem.lam > 0:
        rounding = 0 if saved_x is None else distance_between(problem.hypergraph, x, saved_x)
        facts["distance"] = decimal(verdict.distance_bound() + rounding, 3, up=True)
        lines.append(f"x         within {facts['distance']} of the solution, in the D-norm")
    elif (bar := largest_error_bar(verdict)) is not None:
        rounding = 0 if saved_x is None else _largest_difference(x, saved_x)
        facts["error_bar"] = decimal(bar + rounding, 3, up=True)
        everywhere = (problem.massive | problem.fixed).all()
        where = "at every vertex" if everywhere else "at each vertex that has a mass"
        lines.append(f"x         within {facts['error_bar']} of the solution, {where}")
    return Summary(facts, lines)


def _largest_difference(a: Vector, b: Vector) -> mpq:
    over, (first, second) = aligned(a, b)
    return mpq(abs(first - second).max(), over)


def solution_summary(verdict: Verdict, saved_x: Vector | None = None) -> Summary:
    """A solve that ends loose also says which tolerance its certificate does meet."""
    facts, lines = verdict_summary(verdict, saved_x)
    if verdict.status != "loose":
        return Summary(facts, lines)
    scale = allowance(verdict.problem, 1, 0, verdict.upper, verdict.lower)
    flag, needed = ("rtol", verdict.gap / scale) if verdict.gap < scale else ("atol", verdict.gap)
    advice = f"the solver got no closer; --{flag} 1e{magnitude(needed) + 1} accepts this answer"
    return Summary(facts | {"advice": advice}, [*lines, f"next      {advice}"])


def support_summary(verdict: SupportVerdict) -> Summary:
    problem = verdict.problem
    lower, upper = interval(verdict.value, verdict.value)
    facts = {
        "status": verdict.status,
        "lower": lower,
        "upper": upper,
        "gap": "0" if verdict else None,
        "support": bool(verdict),
        "support_value": str(verdict.value) if verdict else None,
        "violations": [violation_object(problem, v) for v in verdict.violations],
    }
    lines = [
        *term_lines(problem),
        f"status    {verdict.status}",
        *violation_lines(problem, verdict.violations),
    ]
    if verdict:
        short = len(str(verdict.value)) <= _SHORT
        value = f"exactly {verdict.value}" if short else f"in [{lower}, {upper}]"
        lines.append(f"value     {value}")
    return Summary(facts | size_facts(problem.hypergraph), lines)
