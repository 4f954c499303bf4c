"""Fuzzed problems as plain JSON, and a finding as files."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from gmpy2 import mpq

import certify
from certify import Counted, InputError, LimitError, Problem, Vector
from certify.internal import write_atomically

from .._core import solve
from .._io import exact_decimal, write_table, write_values
from .._show import printable


def _number(value: mpq) -> str:
    return exact_decimal(value) or f'"{value}"'


def problem_text(problem: Problem) -> str:
    """A problem file of bare decimals with every key, which any JSON library reads as it stands."""

    def numbers(values: Iterable[mpq]) -> str:
        return f"[{', '.join(map(_number, values))}]"

    graph = problem.hypergraph
    version = 3 if graph.counted or problem.cost == "linear" else 2 if problem.general else 1
    edges = [
        {"pins": edge.pins, "split": split} if isinstance(edge, Counted) else edge
        for edge, split in zip(graph.edges, graph.edge_split.tolist(), strict=True)
    ]
    lines = [
        f'"format": "hypercert-problem", "version": {version}',
        f'"vertices": {problem.n}, "edges": {json.dumps(edges, default=vars)}',
        f'"weights": {numbers(problem.weights)}',
        f'"demand": {numbers(problem.demand)}, "lambda": {_number(problem.lam)}',
    ]
    if version >= 3:
        lines.append(f'"cost": "{problem.cost}"')
        lines.append(f'"splits": [{", ".join(map(numbers, graph.splits))}]')
    if version >= 2:
        lines.append(f'"mass": {numbers(problem.mass)}')
        for key, bound in (("at_least", problem.at_least), ("at_most", problem.at_most)):
            held = np.flatnonzero(bound.present).tolist()
            values = numbers(bound.value[v] for v in held)
            lines.append(f'"{key}": {{"vertex": {held}, "value": {values}}}')
    return "{" + ",\n ".join(lines) + "}\n"


def save_finding(
    folder: Path, problem: Problem, x: Vector | None, value: mpq | None
) -> dict[str, str]:
    """Save the problem, any x and value of the solver's, and the right answer with its proof."""
    text = problem_text(problem).encode()
    stem = folder / f"case-{hashlib.sha256(text).hexdigest()[:8]}"
    paths = {
        "problem": f"{stem}.json",
        "answer": f"{stem}.answer.csv",
        "certificate": f"{stem}.certificate.json",
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for earlier in ("x.csv", "value.txt"):
            Path(f"{stem}.{earlier}").unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{printable(str(folder))}: cannot write there: {error.strerror}"
        ) from None
    write_atomically(paths["problem"], text)
    if x is not None:
        paths["x"] = f"{stem}.x.csv"
        rows = [(v, exact_decimal(entry) or entry) for v, entry in enumerate(x)]
        write_table(paths["x"], ("name", "value"), rows)
    if value is not None:
        paths["value"] = f"{stem}.value.txt"
        write_atomically(paths["value"], f"{exact_decimal(value) or value}\n".encode())
    try:
        solution = solve(problem, exact=True)
    except LimitError:
        solution = solve(problem, "1e-30")
    write_values(paths["answer"], problem.hypergraph, solution.certificate.x)
    certify.save(solution.certificate, paths["certificate"])
    return paths
