"""Many problems in one call, which share what they have in common."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import certify
from certify import InputError
from certify.internal import Number, as_list, require_type

from .._batch import AsItIs
from .._show import ProgressOption, working
from .batches import Batch
from .solution import Solution
from .solving import aims, solve

_PLAIN_DISCOUNT = 16  # With a shared factor, a pin of a plain graph costs so much less to solve.


def solve_many(
    problems: Iterable[certify.Problem],
    rtol: Number | None = None,
    atol: Number | None = None,
    *,
    support: bool = False,
    exact: bool = False,
    paper_exponent: Number | None = None,
    bars: bool = False,
    xtol: Number | None = None,
    progress: ProgressOption = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
) -> list[Solution]:
    """Solve each problem as ``solve`` does, and give the same answers.

    Plain graphs and linear systems share one factor, if they differ only in their demands and in
    the values at which vertices are fixed. ``Problem.replace`` makes such problems quickly.

    Args:
        problems: what to solve.
        rtol: as for ``solve``, for each problem.
        atol: likewise.
        support: likewise.
        exact: likewise.
        paper_exponent: likewise.
        bars: likewise.
        xtol: likewise.
        progress: True shows a line. A function is given a ``Progress`` after each problem.
        jobs: local processes. By default there is one a core, unless the work is small.
        scheduler: the address of a Dask cluster to run on instead.
        executor: a ``concurrent.futures.Executor`` to run on instead.

    Returns:
        A solution for each problem, in their order.

    Raises:
        InputError: what ``solve`` would raise for a problem, with its place in the list.

    Examples:
        >>> path = hypercert.Problem([["a", "b"], ["b", "c"]], fixed={"a": 0})
        >>> loads = [path.replace(demand={v: 1}) for v in "bc"]
        >>> [each.x.tolist() for each in hypercert.solve_many(loads, exact=True)]
        [[0.0, 1.0, 1.0], [0.0, 1.0, 2.0]]
    """
    named = {f"problems[{i}]": each for i, each in enumerate(as_list(problems, "problems"))}
    keywords = {"rtol": rtol, "atol": atol, "support": support, "exact": exact}
    keywords |= {"paper_exponent": paper_exponent, "bars": bars, "xtol": xtol}
    with working("solve", progress):
        return list(solve_named(named, keywords, Batch(jobs, scheduler, executor)).values())


def solve_named(
    problems: Mapping[str, certify.Problem], keywords: dict[str, Any], batch: Batch
) -> dict[str, Solution]:
    """An error begins with the name of its problem."""
    for name, problem in problems.items():
        require_type(problem, certify.Problem, name)
        aims(problem, **keywords)

    def keep(name: str, found: Solution | InputError) -> Solution:
        if isinstance(found, InputError):
            found.args = (f"{name}: {found}",)
            raise found
        return _about(problems[name], found)

    # The solver keeps only its last factor, so problems that may share one go together.
    alike = sorted(problems.items(), key=lambda item: _shape(item[1]))
    pins = sum(map(_effort, problems.values())) // max(len(problems), 1)
    outcomes = batch.run(_solved, keywords, dict(alike), "problems", pins, keep)
    for name, outcome in outcomes.items():
        if outcome.error is not None:
            raise (InputError if outcome.bad_input else RuntimeError)(f"{name}: {outcome.error}")
    return {name: outcomes[name].value for name in problems}


def _solved(keywords: dict[str, Any], problem: certify.Problem) -> AsItIs:
    """The problem does not travel back."""
    try:
        return AsItIs(_about(None, solve(problem, **keywords)))
    except InputError as error:
        return AsItIs(error)


def _about(problem: Any, solution: Solution) -> Solution:
    return replace(solution, verdict=replace(solution.verdict, problem=problem))


def _shape(problem: certify.Problem) -> tuple[int, bytes]:
    return problem.m, problem.fixed.tobytes()


def _effort(problem: certify.Problem) -> int:
    graph = problem.hypergraph
    plain = graph.sizes.max(initial=0) <= 2 and not graph.directed and problem.cost == "quadratic"
    plain = plain and not (problem.bounded & ~problem.fixed).any()
    return len(graph.pins) // (_PLAIN_DISCOUNT if plain else 1)
