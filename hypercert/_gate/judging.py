"""The gate: their x, the best dual at hand and our rival x go to the checker, which decides."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from gmpy2 import mpq

from certify import PinVector, Problem, Vector, Verdict, Violation
from certify.internal import Number, require_type

from .._show import ProgressOption, working
from .answers import Dual, Potential, Unusable, as_dual, as_potential
from .clipping import Move, clip
from .duals import assess, proved_without_solving, repaired
from .findings import optimum_size
from .slips import find_slip
from .trial import Tolerance, Trial, references
from .verdict import GateVerdict, extend, refusal

_ONLY_ATOL = (
    "a relative tolerance allows no error: "
    "only --atol (atol= in Python) can let rounding noise pass"
)
_LISTED_VIOLATIONS = 100


def gate(
    problem: Problem,
    x: Potential,
    eta: Dual = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    *,
    bound_tol: Number | None = None,
    progress: ProgressOption = None,
) -> GateVerdict:
    """Prove that another solver's x is within the tolerance of optimal, or that it is not.

    Args:
        problem: the problem that the solver was given.
        x: a list, an array, a dict or Series by vertex name, or the path of a file. It is judged
            after clipping to the problem's bounds and fixed values.
        eta: the solver's dual, which can only save us a solve: one value a pin, one list an edge,
            a dict by (edge, vertex name), an edges-by-vertices matrix, or a path.
        rtol: the relative error allowed in the objective: 1e-6, or 0 if only atol is given.
        atol: the absolute error allowed in the objective: 0 by default.
        bound_tol: how far x may lie outside a bound, relative to the problem's scale there: 1e-6
            by default.
        progress: True for a progress bar, or a function to call after each step of our solve.

    Returns:
        The verdict. An x with NaN, infinity or the wrong length is ``rejected``.

    Raises:
        InputError: if a file cannot be read, or x or eta holds something other than numbers.
        InfeasibleError: if the problem has no optimum.

    Examples:
        >>> problem = hypercert.Problem([[0, 1, 2]], [1, 1, -2])
        >>> hypercert.gate(problem, [2.0, 2.0, 0.0]).status
        'certified'
        >>> hypercert.gate(problem, [1.0, 1.0, 0.0]).slip
        'half'
    """
    require_type(problem, Problem, "problem")
    tolerance = Tolerance.of(rtol, atol, bound_tol)
    with working("gate", progress):
        return judge(problem, as_potential(problem, x), as_dual(problem, eta), tolerance)


def judge(
    problem: Problem,
    x: Vector | Unusable,
    eta: PinVector | Unusable | None,
    tolerance: Tolerance,
    *,
    shortcut: bool = True,
) -> GateVerdict:
    """The gate, on answers that have been read.

    Without ``shortcut``, an x with no η is always compared with ours, so that its error is
    measured and not only bounded.
    """
    if isinstance(x, Unusable):
        status = "absent" if eta is None else "unchecked"
        return refusal(problem, Violation(x.condition, None), eta_status=status, notes=(x.reason,))

    within, moves = clip(problem, x, tolerance.bound_tol)
    verdict = _judge_within_bounds(Trial(problem, within, tolerance), x, eta, shortcut)
    return _with_moves(verdict, moves)


def _judge_within_bounds(
    trial: Trial, unclipped: Vector, eta: PinVector | Unusable | None, shortcut: bool
) -> GateVerdict:
    problem, tolerance = trial.problem, trial.tolerance
    if eta is None and shortcut and (quick := proved_without_solving(trial)):
        return extend(quick)
    feasible = repaired(problem, trial.centred.x, eta) if isinstance(eta, PinVector) else eta
    theirs = trial.check(feasible) if isinstance(feasible, PinVector) else None
    if theirs:
        return extend(theirs, eta_status="good")

    finer = references(problem, tolerance)
    verdict, ours = _decide(trial, theirs, finer)
    slip, notes = None, []
    if verdict.status == "loose":
        notes.append("our solver could not bound the optimum tightly enough to decide")
    elif verdict.status == "rejected" and optimum_size(verdict)[1] == 0:
        cause = "the demand is zero, so the optimum is 0 and"
        if problem.general:
            cause = "the optimum is 0, apart from the fixed vertices' constant, so"
        notes.append(f"{cause} {_ONLY_ATOL}")
    elif not verdict and (found := find_slip(verdict, unclipped, ours, tolerance.bound_tol)):
        slip = found.name
        notes.append(found.explanation)

    eta_status = "absent"
    if isinstance(feasible, Unusable):
        eta_status = "unusable"
        notes.append(f"eta is unusable, so ours stands in: {feasible.reason}")
    elif feasible is not None and isinstance(eta, PinVector):
        eta_status, remarks = assess(eta, feasible, chain([ours], finer), tolerance)
        notes += remarks
    return extend(
        verdict, eta_status=eta_status, slip=slip, notes=tuple(notes), reference=ours.certificate.x
    )


def _decide(
    trial: Trial, theirs: Verdict | None, finer: Iterator[Verdict]
) -> tuple[Verdict, Verdict]:
    """The verdict on their x, and the one on our own solution that led to it."""
    best = theirs
    for ours in finer:
        if best is None or mpq(ours.lower) > best.lower:
            best = ours
        verdict = trial.check(best.certificate.eta, ours.certificate.x)
        if verdict.status != "loose":
            break
    return verdict, ours


def _with_moves(verdict: GateVerdict, moves: list[Move]) -> GateVerdict:
    """However good the clipped x is, the x given fails if clipping moved it too far."""
    too_far = [move for move in moves if move.too_far][:_LISTED_VIOLATIONS]
    violations = [Violation("x_bounds", move.excess, vertex=move.vertex) for move in too_far]
    return replace(
        verdict,
        status="rejected" if too_far else verdict.status,
        violations=(*violations, *verdict.violations),
        _moves=tuple(moves),
    )
