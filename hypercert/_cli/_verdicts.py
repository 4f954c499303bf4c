"""How ``solve``, ``check`` and ``support`` print what was proved."""

import argparse
import time

from certify import Problem, SupportVerdict, Verdict
from certify.internal import (
    EXIT_CODES,
    decimal,
    describe,
    interval,
    summary,
    violation_lines,
    violation_object,
)

from ._options import emit


def show_verdict(options: argparse.Namespace, verdict: Verdict, began: float) -> int:
    """Print it, and return the exit code."""
    found, lines = summary(verdict), describe(verdict)
    if verdict.gap == 0:
        found["optimum"] = str(verdict.upper)
    if verdict.gap is not None and verdict.problem.lam > 0:
        found["distance"] = decimal(verdict.distance_bound(), 3, up=True)
        lines.append(f"x         within {found['distance']} of the solution, in the D-norm")
    return _show(options, verdict.problem, found, lines, began)


def show_support(options: argparse.Namespace, verdict: SupportVerdict, began: float) -> int:
    lower, upper = interval(verdict.value, verdict.value)
    found = {
        "status": verdict.status,
        "lower": lower,
        "upper": upper,
        "gap": "0" if verdict else None,
        "support": bool(verdict),
        "support_value": str(verdict.value) if verdict else None,
        "violations": [violation_object(verdict.problem, v) for v in verdict.violations],
    }
    lines = [f"status    {verdict.status}", *violation_lines(verdict.problem, verdict.violations)]
    if verdict:
        short = len(str(verdict.value)) <= 80
        lines.append(
            f"value     {f'exactly {verdict.value}' if short else f'in [{lower}, {upper}]'}"
        )
    return _show(options, verdict.problem, found, lines, began)


def _show(
    options: argparse.Namespace, problem: Problem, found: dict, lines: list[str], began: float
) -> int:
    seconds = time.perf_counter() - began
    counts = {"vertices": problem.n, "edges": problem.m, "pins": len(problem.hypergraph.pins)}
    size = ", ".join(f"{count:,} {name}" for name, count in counts.items())
    if problem.lam > 0:
        size += f", lambda {decimal(problem.lam, 6, up=True)}"
    lines = [f"problem   {size}", *lines, f"time      {seconds:.2f} s"]
    emit(options, found | counts | {"seconds": round(seconds, 3)}, lines)
    return EXIT_CODES[found["status"]]
