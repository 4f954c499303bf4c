"""Where an application's verdicts come from: the solver, or the certificates of a proof."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol, TypeVar

import certify
from certify import Certificate, InfeasibleError, MalformedError, Problem, Verdict
from certify.internal import Json

from ..._batch import Outcome
from ..._core import Batch, Solution
from ..._proofs import (
    Evidence,
    ProofReader,
    ProofWriter,
    Refuted,
    checked,
    decoded,
    encoded,
    evidence_of,
)
from ..._show import counting
from .accuracy import Accuracy

Choice = TypeVar("Choice")


class Family(Protocol):
    """Independent problems of one kind. It travels to each worker, so it is a plain dataclass."""

    @property
    def accuracy(self) -> Accuracy: ...

    def problem(self, case: Any) -> Problem: ...

    def read(self, verdict: Verdict | None) -> Json:
        """What the answer needs of one verdict. None says that there is no optimum."""


class Prover(ABC):
    """An application poses problems to this, and reads the checker's verdicts."""

    @abstractmethod
    def solve(self, problem: Problem, accuracy: Accuracy, bars: bool = False) -> Solution:
        """Certified or loose. Raises ``InfeasibleError`` if it is proved to have no optimum.

        ``bars`` asks for bounds at every vertex too. The verdict says whether it has them.
        """

    @abstractmethod
    def solve_each(
        self, family: Family, cases: Sequence[object], unit: str, pins: int
    ) -> list[Outcome]:
        """``family.read`` of each case, which has about so many pins. One may fail alone."""

    @abstractmethod
    def choose(self, kind: Any, find: Callable[[], Choice]) -> Choice:
        """A value of that annotation. A stranger may have put any other in its place."""

    @abstractmethod
    def search(
        self,
        kind: Any,
        find: Callable[[], tuple[Choice, Solution]],
        pose: Callable[[Choice], Problem],
        accuracy: Accuracy,
    ) -> tuple[Choice, Solution]:
        """A choice, and the verdict on the problem that it poses. ``find`` is not trusted."""


@dataclass(frozen=True)
class Solving(Prover):
    """Asks the solver, and writes what it finds to the proof, if there is one."""

    batch: Batch
    proof: ProofWriter | None

    def solve(self, problem: Problem, accuracy: Accuracy, bars: bool = False) -> Solution:
        try:
            found = accuracy.solve(problem, bars)
        except InfeasibleError as error:
            self._record(error)
            raise
        self._record(found.certificate)
        return found

    def solve_each(
        self, family: Family, cases: Sequence[object], unit: str, pins: int
    ) -> list[Outcome]:
        proof, named = self.proof, {str(i): case for i, case in enumerate(cases)}
        if proof is None:
            return list(self.batch.run(_value, family, named, unit, pins).values())
        numbers = proof.reserve(len(cases))

        def keep(name: str, found: tuple[Json, Evidence]) -> Json:
            proof.add_evidence(Evidence(*found[1]), numbers[int(name)])
            return found[0]

        outcomes = self.batch.run(_value_and_evidence, family, named, unit, pins, keep=keep)
        for number, outcome in zip(numbers, outcomes.values(), strict=True):
            if outcome.error is not None:
                proof.add_evidence(evidence_of(None), number)
        return list(outcomes.values())

    def choose(self, kind: Any, find: Callable[[], Choice]) -> Choice:
        choice = find()
        if self.proof is not None:
            self.proof.choices.append(encoded(choice, kind))
        return choice

    def search(
        self,
        kind: Any,
        find: Callable[[], tuple[Choice, Solution]],
        pose: Callable[[Choice], Problem],
        accuracy: Accuracy,
    ) -> tuple[Choice, Solution]:
        choice, found = find()
        verdict = checked("a search", partial(accuracy.check, pose(choice)), found.certificate)
        self._record(found.certificate)
        return self.choose(kind, lambda: choice), replace(found, verdict=verdict)

    def _record(self, found: Certificate | InfeasibleError) -> None:
        if self.proof is not None:
            self.proof.add_evidence(evidence_of(found))


def _attempt(family: Family, case: object) -> tuple[Json, Certificate | InfeasibleError]:
    problem = family.problem(case)
    try:
        verdict = family.accuracy.solve(problem).verdict
    except InfeasibleError as error:
        return family.read(None), error
    return family.read(verdict), verdict.certificate


def _value(family: Family, case: object) -> Json:
    return _attempt(family, case)[0]


def _value_and_evidence(family: Family, case: object) -> tuple[Json, Evidence]:
    value, found = _attempt(family, case)
    return value, evidence_of(found)


class _NoEvidence(MalformedError):
    """The solve failed when the proof was written. Only a case of a batch may."""


@dataclass(frozen=True)
class Replaying(Prover):
    """Checks the stored certificates, in the order in which they are asked for."""

    proof: ProofReader
    vertices: int

    def solve(self, problem: Problem, accuracy: Accuracy, bars: bool = False) -> Solution:
        name, found = self.proof.evidence()
        if isinstance(found, Certificate):
            return Solution(checked(name, partial(accuracy.check, problem), found))
        if found is None:
            raise _NoEvidence(f"{name}: this question needs a certificate")
        if not (verdict := certify.check_unbounded(problem, found)):
            raise Refuted(f"{name} does not prove that there is no optimum", verdict=verdict)
        raise verdict.error()

    def solve_each(
        self, family: Family, cases: Sequence[object], unit: str, pins: int
    ) -> list[Outcome]:
        outcomes = []
        with counting(unit, len(cases)) as advance:
            for problem in map(family.problem, cases):
                try:
                    verdict = self.solve(problem, family.accuracy).verdict
                    outcomes.append(Outcome(family.read(verdict)))
                except InfeasibleError:
                    outcomes.append(Outcome(family.read(None)))
                except _NoEvidence:
                    outcomes.append(Outcome(error="its solve had failed", bad_input=True))
                advance()
        return outcomes

    def choose(self, kind: Any, find: Callable[[], Choice]) -> Choice:
        return decoded(self.proof.choice(), kind, "choices.json", self.vertices)

    def search(
        self,
        kind: Any,
        find: Callable[[], tuple[Choice, Solution]],
        pose: Callable[[Choice], Problem],
        accuracy: Accuracy,
    ) -> tuple[Choice, Solution]:
        choice = decoded(self.proof.choice(), kind, "choices.json", self.vertices)
        return choice, self.solve(pose(choice), accuracy)
