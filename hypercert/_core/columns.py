"""A problem for each column of the demand or of the fixed values, and their summary."""

from dataclasses import replace
from typing import Any

from certify import Bound, InputError, MalformedError, Vector
from certify.internal import brief

from .._io import Reading, read_named_columns, read_value_columns, size_facts
from .._show import printable
from .posing import ProblemOptions, pose
from .problem import Problem
from .solution import Solution
from .summary import Summary, solution_summary


def column_name(heading: str) -> str:
    return f"column {heading!r}"


def pose_columns(reading: Reading, options: ProblemOptions) -> dict[str, Problem]:
    """By heading. If one file has a single column, it goes with each column of the other."""
    problems: dict[str, Problem] = {}
    first = None
    for heading, terms in _columns(reading, options).items():
        try:
            if first is None:
                problems[heading] = first = pose(reading, replace(options, **terms))
            else:
                problems[heading] = first.replace(**terms, balance=options.balance)
        except InputError as error:
            error.args = (f"{column_name(heading)}: {error}",)
            raise
    return problems


def _columns(reading: Reading, options: ProblemOptions) -> dict[str, dict[str, Any]]:
    graph, files = reading.graph, options.files()
    tables: dict[str, dict[str, Any]] = {}
    if "demand" in files:
        tables["demand"] = read_value_columns(files["demand"], graph, options.reading)
    if "fixed" in files:
        named = read_named_columns(files["fixed"], graph, options.reading)
        tables["fixed"] = {heading: Bound.at(graph.n, *held) for heading, held in named.items()}
    if not tables:
        raise MalformedError("--each-column needs a table of values: give --demand or --fixed FILE")
    widest = max(tables.values(), key=len)
    for table in tables.values():
        if len(table) > 1 and table.keys() != widest.keys():
            odd = brief(min(table.keys() ^ widest.keys()))
            raise MalformedError(f"--each-column: only one of --demand and --fixed has {odd}")
    return {
        heading: {
            term: table[heading] if len(table) > 1 else next(iter(table.values()))
            for term, table in tables.items()
        }
        for heading in widest
    }


def columns_summary(solutions: dict[str, Solution], saved: dict[str, Vector]) -> Summary:
    """Each column's own summary, and then the status of them all."""
    columns, lines = [], []
    for heading, solution in solutions.items():
        facts, own = solution_summary(solution.verdict, saved.get(heading), shown=heading in saved)
        columns.append({"column": heading, **facts, "method": solution.method})
        lines += [f"column    {printable(heading)}", *(f"  {line}" for line in own)]
    passed = sum(map(bool, solutions.values()))
    status = "certified" if passed == len(solutions) else "loose"
    lines.append(f"status    {status}: {passed} of {len(solutions)} columns are certified")
    nothing: dict[str, Any] = {
        "lower": None,
        "upper": None,
        "gap": None,
        "support": False,
        "violations": [],
    }
    sizes = size_facts(solution.verdict.problem.hypergraph)
    return Summary({"status": status, **nothing, **sizes, "columns": columns}, lines)
