"""What was proved, as lines for a person and as the object that ``--json`` prints."""

from dataclasses import replace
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
    x_error,
)

from .._io import counted, size_facts, size_text
from .._show import Table
from .distances import distance_between, largest_error_bar
from .pinning import may_vary, unpinned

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
    if saved_x is not None and verdict.enclosure is not None and verdict.x_error is not None:
        of_saved = x_error(problem, saved_x, verdict.enclosure)
        if (of_saved.at_most or 0) > (verdict.x_error.at_most or 0):
            verdict = replace(verdict, x_error=of_saved)
    facts = summary(verdict) | size_facts(problem.hypergraph)
    lines = [*term_lines(problem), *describe(verdict)]
    if verdict.gap == 0:
        facts["optimum"] = str(verdict.upper)
    if (wide := unpinned(verdict)) is not None:
        facts["x_wide_vertices"], words = wide
        lines += [f"x         {words}"] * bool(facts["x_wide_vertices"])
    if verdict.gap is None:
        return Summary(facts, lines)
    said = len(lines)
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
    return Summary(facts, lines if wide is None else lines[:said])  # The bars say more.


def _largest_difference(a: Vector, b: Vector) -> mpq:
    over, (first, second) = aligned(a, b)
    return mpq(abs(first - second).max(), over)


def solution_summary(
    verdict: Verdict, saved_x: Vector | None = None, shown: bool = False
) -> Summary:
    """A solve that ends loose also says which tolerance its certificate does meet.

    Where x is ``shown`` with no bars, it says so if other minimizers may differ.
    """
    facts, lines = verdict_summary(verdict, saved_x)
    facts["x_may_vary"] = may_vary(verdict.problem)
    if shown and facts["x_may_vary"] and verdict.enclosure is None:
        problem = verdict.problem
        provable = problem.cost == "linear" or not problem.hypergraph.counted
        hint = "; --bars (bars=True) shows where" * provable
        lines.append(f"note      the minimizer may not be unique, and x stands for one{hint}")
    if verdict.status != "loose" or not (advice := _advice(verdict)):
        return Summary(facts, lines)
    return Summary(facts | {"advice": advice}, [*lines, f"next      {advice}"])


def _advice(verdict: Verdict) -> str | None:
    flags = []
    if verdict.gap is not None and verdict.gap > verdict.allowed:
        scale = allowance(verdict.problem, 1, 0, verdict.upper, verdict.lower)
        flags.append(
            ("rtol", verdict.gap / scale) if verdict.gap < scale else ("atol", verdict.gap)
        )
    if verdict.xtol is not None:
        if verdict.x_error is None or (widest := verdict.x_error.at_most) is None:
            return None
        flags += [("xtol", widest)] * (widest > verdict.xtol)
    typed = " ".join(f"--{flag} 1e{magnitude(needed) + 1}" for flag, needed in flags)
    return f"the solver got no closer; {typed} accepts this answer"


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
