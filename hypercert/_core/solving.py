"""Solving: the solver proposes, and the checker decides when to stop."""

from functools import partial
from typing import NoReturn

from gmpy2 import mpq

import certify
from certify.internal import (
    FilePath,
    Number,
    Positions,
    require_bars_apply,
    require_support_applies,
    require_type,
)

from .._proofs import evidence_of
from .._show import Progress, ProgressOption, report_compiling, report_step, require_solver, working
from .bars import with_bars
from .batches import shelf
from .shield import shielded
from .solution import Solution
from .solve_question import SolveQuestion
from .stopping import good_enough
from .tolerances import wanted_tolerances, wanted_xtol


@shielded()
def solve(
    problem: certify.Problem,
    rtol: Number | None = None,
    atol: Number | None = None,
    *,
    support: bool = False,
    exact: bool = False,
    paper_exponent: Number | None = None,
    bars: bool = False,
    xtol: Number | None = None,
    proof: FilePath | None = None,
    progress: ProgressOption = None,
) -> Solution:
    """Solve until the checker proves that P(x) is within the tolerance of the optimum.

    Args:
        problem: what to solve.
        rtol: the gap allowed, relative both to the optimum and to its energy: 1e-9 by default,
            and 0 if only atol is given. Pass text for a decimal that no float holds, as "1e-400".
        atol: the gap allowed in absolute terms.
        support: recover x from an exact support flow, and certify that flow as well.
        exact: find the optimum itself, with a gap of 0. Tolerances of 0 ask for the same.
        paper_exponent: the paper's C, for a gap of at most exp(−log^C P) on P pins.
        bars: also prove bounds on every minimizer at each vertex: ``x_lower`` and ``x_upper``.
        xtol: the same, and be certified only if x is within this of every minimizer, everywhere.
        proof: a file to write the proof to, for ``verify``.
        progress: True shows a line of progress. A function is given a ``Progress`` at each step.

    Returns:
        x with its proof. If the solver can get no further, its best answer is ``loose``.

    Raises:
        InfeasibleError: if P has no minimum. Its ``vertices`` can rise, or fall, for ever.
        LimitError: if the problem is too large for the exact optimum, or for so many digits.
        InputError: for tolerances that conflict, a support flow of a general problem, or bars
            for counted edges under the quadratic cost.

    Examples:
        >>> problem = hypercert.Problem([[0, 1, 2]], [1, 1, -2])
        >>> hypercert.solve(problem, exact=True).verdict.upper
        mpq(-2,1)
        >>> near = hypercert.solve(problem, xtol="1e-12")
        >>> near.verdict.status, bool(max(near.x_upper - near.x_lower) < 2e-12)
        ('certified', True)
    """
    require_type(problem, certify.Problem, "problem")
    wanted = aims(problem, rtol, atol, support, exact, paper_exponent, bars, xtol)
    require_solver()
    if proof is None:
        return _solved(problem, wanted, support, bars, progress)
    question = SolveQuestion(problem, *wanted)
    with question.writing(proof) as writer:  # First, so that a bad path costs no solve.
        solution = _solved(problem, wanted, support, bars, progress)
        writer.add_evidence(evidence_of(solution.certificate))
        question.conclude(writer, solution)
    return solution


def _solved(
    problem: certify.Problem,
    wanted: tuple[mpq, mpq, mpq | None],
    support: bool,
    bars: bool,
    progress: ProgressOption,
) -> Solution:
    import hypercert_solver  # Here, so that `check` does not wait for Numba.

    history: list[Progress] = []

    def report(log10_gap: float) -> None:
        history.append(Progress(len(history) + 1, log10_gap))
        report_step(history[-1])

    rtol, atol, xtol = wanted
    propose = partial(
        hypercert_solver.proposals, problem, support=support, report=report, shelf=shelf.get()
    )
    with working("solve", progress), hypercert_solver.on_compile(report_compiling):
        try:
            if bars or xtol is not None:
                verdict, method = with_bars(problem, propose, *wanted, support, report)
            else:
                verdict, method = good_enough(problem, propose, rtol, atol)
        except hypercert_solver.UnboundedError as claim:
            _refuse_as_unbounded(problem, claim.vertices)
    return Solution(verdict, tuple(history), method)


def aims(
    problem: certify.Problem,
    rtol: Number | None,
    atol: Number | None,
    support: bool,
    exact: bool,
    paper_exponent: Number | None,
    bars: bool,
    xtol: Number | None,
) -> tuple[mpq, mpq, mpq | None]:
    """rtol, atol and xtol, exactly. What does not apply is refused here, before any work."""
    if support:
        require_support_applies(problem)
    if bars or xtol is not None:
        require_bars_apply(problem)
    relative, absolute = wanted_tolerances(problem, rtol, atol, exact, paper_exponent)
    return relative, absolute, wanted_xtol(problem, xtol, support)


def _refuse_as_unbounded(problem: certify.Problem, vertices: Positions) -> NoReturn:
    verdict = certify.check_unbounded(problem, vertices)
    if not verdict:
        raise RuntimeError("the checker refused the solver's proof that there is no optimum")
    raise verdict.error() from None
