"""The gate as a question that a proof can hold."""

import warnings
from dataclasses import dataclass
from functools import partial

import numpy as np
from gmpy2 import mpq

import certify
from certify import Vector
from certify.internal import FilePath, in_words, require_length

from .._proofs import (
    ProblemQuestion,
    ProofReader,
    Report,
    at_least,
    at_most,
    checked,
    problem_words,
    vector_words,
)
from .cuts import is_cut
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

    def __post_init__(self) -> None:
        require_length(self.x, self.problem.n, "parameters.x", "vertices")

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
        return (
            f"whether x ({x}){claimed} is optimal to {', '.join(limits)}{alone}; "
            f"for a problem with {problem_words(self.problem)}"
        )

    def reads_capacities(self) -> bool:
        return is_cut(self.problem)

    def replay(self, proof: ProofReader) -> GateVerdict:
        rtol, atol = self.tolerance.rtol, self.tolerance.atol
        check = partial(certify.check, self.problem, rtol=rtol, atol=atol)
        witnesses = [
            checked(f"certificates/{i}.json", check, proof.certificate())
            for i in range(1 + self.bars_apart)
        ]
        claim = Claim(self.problem, self.x, self.tolerance, self.value)
        return GateVerdict.of(claim.rule(witnesses[0], claim.locate(witnesses[-1])))

    def report(self, answer: GateVerdict) -> Report:
        proved = GateVerdict.of(answer, eta_status="absent", slip=None, notes=())
        found = proved_summary(proved)
        below = ("lower", "error_at_least", "x_error_at_least")
        above = ("upper", "gap", "x_error_at_most")
        rules = {name: at_most([getattr(proved, name)]) for name in below}
        rules |= {name: at_least([getattr(proved, name)]) for name in above}
        claims = {name: found[name] for name in (*rules, "at_fault") if found[name] is not None}
        remarks = {name: fact for name, fact in found.items() if name not in (*claims, "status")}
        lines = [f"verdict   {found['message']}", *describe(found)[1:]]
        return Report(proved.status, {}, claims, lines, rules=rules, remarks=remarks)


def write_proof(path: FilePath, verdict: GateVerdict, tolerance: Tolerance) -> None:
    """The certificates from which the verdict follows, whatever its status."""
    if verdict._witness is None or verdict._clipped is None:
        warnings.warn(f"no proof is written: {verdict.notes[0]}", stacklevel=3)
        return
    witnesses = [verdict._witness]
    if verdict._location is not None and verdict._location.witness is not verdict._witness:
        witnesses.append(verdict._location.witness)
    x, apart = verdict._clipped.given, len(witnesses) > 1
    question = GateQuestion(verdict.problem, x, tolerance, verdict.claimed, apart)
    question.publish(path, verdict, [witness.certificate for witness in witnesses])
