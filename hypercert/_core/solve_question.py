"""``solve`` as a question that a proof can hold."""

from dataclasses import dataclass
from functools import partial

from gmpy2 import mpq

import certify
from certify import Verdict
from certify.internal import in_words, tolerances, x_tolerance

from .._proofs import (
    ProblemQuestion,
    ProofReader,
    Report,
    at_least,
    at_most,
    checked,
    problem_words,
    tolerance_words,
)
from .distances import largest_error_bar
from .solution import Solution
from .summary import verdict_summary

_EXACT_FACTS = ("optimum", "support", "support_value", "anchors")


@dataclass(frozen=True, eq=False)
class SolveQuestion(ProblemQuestion[Solution]):
    """Its one certificate holds x, so the stored answer has no table."""

    command = "solve"

    rtol: mpq
    atol: mpq
    xtol: mpq | None = None

    def __post_init__(self) -> None:
        tolerances(self.rtol, self.atol)
        x_tolerance(self.xtol)

    def words(self) -> str:
        each = "" if self.xtol is None else f", and to xtol {in_words(self.xtol)}"
        how = tolerance_words(self.rtol, self.atol) + each
        return f"the optimum of a problem with {problem_words(self.problem)}; {how}"

    def replay(self, proof: ProofReader) -> Solution:
        check = partial(certify.check, self.problem, rtol=self.rtol, atol=self.atol, xtol=self.xtol)
        return Solution(checked("certificates/0.json", check, proof.certificate()))

    def report(self, answer: Solution) -> Report:
        verdict = answer.verdict
        facts, lines = verdict_summary(verdict)
        rules = {name: at_least([bound]) for name, bound in _upper_bounds(verdict).items()}
        rules["lower"] = at_most([verdict.lower])
        claims = {name: fact for name, fact in facts.items() if name in (*rules, *_EXACT_FACTS)}
        remarks = {name: fact for name, fact in facts.items() if name not in (*claims, "status")}
        lines = [line for line in lines if not line.startswith("status")]
        return Report(verdict.status, {}, claims, lines, rules=rules, remarks=remarks)


def _upper_bounds(verdict: Verdict) -> dict[str, mpq | None]:
    return {
        "upper": verdict.upper,
        "gap": verdict.gap,
        "distance": verdict.distance_bound() if verdict.problem.lam else None,
        "error_bar": largest_error_bar(verdict),
        "x_error_at_most": verdict.x_error and verdict.x_error.at_most,
    }
