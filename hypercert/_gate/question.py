"""The gate as a question that a proof can hold."""

import warnings
from dataclasses import dataclass
from functools import partial

import numpy as np
from gmpy2 import mpq

import certify
from certify import MalformedError, Vector
from certify.internal import FilePath, in_words, require_length

from .._proofs import (
    ProblemQuestion,
    ProofReader,
    Refuted,
    Report,
    at_least,
    at_most,
    checked,
    problem_words,
    vector_words,
)
from .cuts import Capacities, is_cut
from .ruling import Claim
from .summary import describe, proved_summary
from .tolerance import Tolerance
from .verdict import GateVerdict


@dataclass(frozen=True, eq=False)
class GateQuestion(ProblemQuestion[GateVerdict]):
    """Its first certificate bounds the optimum. A second may hold the bars in its place."""

    command = "gate"

    x: Vector
    tolerance: Tolerance
    value: mpq | None = None
    bars_apart: bool = False
    infinity: mpq | None = None  # the weight that stands for an infinite capacity

    def __post_init__(self) -> None:
        require_length(self.x, self.problem.n, "parameters.x", "vertices")
        if self.infinity is None:
            return
        finite = sum(weight for weight in self.graph.weights if weight != self.infinity)
        if not is_cut(self.problem) or self.infinity <= finite:
            raise MalformedError("parameters.infinity: it must outweigh the other edges of a cut")

    def words(self) -> str:
        tolerance, everywhere = self.tolerance, np.ones(self.problem.n, dtype=bool)
        tested = {
            "rtol": tolerance.rtol if tolerance.tests_objective or self.value is not None else None,
            "atol": tolerance.atol or None,
            "bound-tol": tolerance.bound_tol if tolerance.tests_bounds else None,
            "xtol": tolerance.xtol,
        }
        limits = [f"{name} {in_words(t)}" for name, t in tested.items() if t is not None]
        x = vector_words(self.graph, self.x, among=everywhere)
        claimed = "" if self.value is None else f", with the value {in_words(self.value)},"
        alone = "" if tolerance.tests_objective else ", where xtol stands for the objective's test"
        terms = problem_words(self.problem)
        if self.infinity is not None:
            terms += f"; a weight of {in_words(self.infinity)} stands for an infinite capacity"
        return (
            f"whether x ({x}){claimed} is optimal to {', '.join(limits)}{alone}; "
            f"for a problem with {terms}"
        )

    def reads_capacities(self) -> bool:
        return is_cut(self.problem)

    def caveats(self) -> list[str]:
        problem = self.problem
        loaded = problem.demand.numerators.astype(bool) & ~problem.fixed
        if problem.cost == "quadratic" or problem.massive[loaded].all():
            return []
        return [
            "a relative tolerance here is a share of the energy of the minimizer that the author "
            "chose, and others may have less: read the error itself"
        ]

    def replay(self, proof: ProofReader) -> GateVerdict:
        rtol, atol = self.tolerance.rtol, self.tolerance.atol
        posed = Capacities(self.problem, self.infinity)
        check = partial(certify.check, posed.problem, rtol=rtol, atol=atol)
        witnesses = [
            checked(f"certificates/{i}.json", check, proof.certificate())
            for i in range(1 + self.bars_apart)
        ]
        posed.require_finite(witnesses[0])
        if (edge := posed.uncuttable_edge(self.x)) is not None:
            raise Refuted(f"the set cuts edge {edge}, whose capacity is infinite: it has no value")
        claim = Claim(posed.problem, self.x, self.tolerance, self.value)
        return GateVerdict._of(claim.rule(witnesses[0], claim.locate(witnesses[-1])))

    def report(self, answer: GateVerdict) -> Report:
        proved = GateVerdict._of(answer, eta_status="absent", slip=None, notes=())
        found = proved_summary(proved)
        below = ("lower", "error_at_least", "x_error_at_least")
        above = ("upper", "gap", "x_error_at_most")
        rules = {name: at_most([getattr(proved, name)]) for name in below}
        rules |= {name: at_least([getattr(proved, name)]) for name in above}
        claims = {name: found[name] for name in (*rules, "at_fault") if found[name] is not None}
        remarks = {name: fact for name, fact in found.items() if name not in (*claims, "status")}
        lines = [f"verdict   {found['message']}", *describe(found)[1:]]
        return Report(proved.status, {}, claims, lines, rules=rules, remarks=remarks)


def write_proof(
    path: FilePath, posed: Capacities, tolerance: Tolerance, verdict: GateVerdict
) -> None:
    """The certificates from which the verdict follows, whatever its status."""
    if verdict._witness is None or verdict._clipped is None:
        warnings.warn(f"no proof is written: {verdict.notes[0]}", stacklevel=3)
        return
    witnesses = [verdict._witness]
    if verdict._location is not None and verdict._location.witness is not verdict._witness:
        witnesses.append(verdict._location.witness)
    x, apart = verdict._clipped.given, len(witnesses) > 1
    question = GateQuestion(posed.stated, x, tolerance, verdict.claimed, apart, posed.infinity)
    question.publish(path, verdict, [witness.certificate for witness in witnesses])
