"""``--improve``: a sweep hands its set to the ratio cut."""

from dataclasses import dataclass, field, replace
from typing import Self

from certify import Hypergraph, InputError
from certify.internal import Number, Positions

from ..._proofs import Report
from ..common import Estimate, Prover, SweepCut, View, exact_text, positions_of, worst_status
from .ratio_cut import Epsilon, Improved, ImproveQuestion, as_epsilon


def asked_epsilon(improve: bool, epsilon: Number | None) -> Epsilon | None:
    """None, if the set is to stay as it is."""
    if not improve and epsilon is not None:
        raise InputError("--epsilon applies only with --improve (improve=True)")
    return as_epsilon(1 if epsilon is None else epsilon) if improve else None


def improved_words(epsilon: Epsilon | None) -> str:
    if epsilon is None:
        return ""
    return (
        f"; its sweep improved with epsilon {epsilon if epsilon == 'inf' else exact_text(epsilon)}"
    )


def improved_sweep(
    graph: Hypergraph, cut: SweepCut | None, epsilon: Epsilon | None, prover: Prover
) -> Improved | None:
    if epsilon is None:
        return None
    if cut is None:
        raise InputError("--improve: the sweep found no set to start from")
    try:
        question = ImproveQuestion(graph, positions_of(graph, cut.vertices, "sweep"), epsilon)
    except InputError as error:
        raise InputError(
            f"--improve: the sweep took {len(cut.vertices):,} vertices; {error}"
        ) from None
    return question.answer(prover)


@dataclass(frozen=True, eq=False)
class Swept(Estimate):
    """An Estimate that has a sweep cut, which may have been improved."""

    improved: Improved | None = field(default=None, kw_only=True, repr=False)

    def _with(self, improved: Improved | None) -> Self:
        if improved is None:
            return self
        return replace(self, improved=improved, status=worst_status([self.status, improved.status]))

    def _improved_lines(self, view: View) -> list[str]:
        return self.improved._changes(view) if self.improved is not None else []

    def _notes(self) -> list[str]:
        return super()._notes() + (self.improved._notes() if self.improved is not None else [])

    def _report(self, view: View, positions: Positions | None = None) -> Report:
        report = super()._report(view, positions)
        if self.improved is None:
            return report
        return report.plus(facts={"improved": self.improved._facts(view)})
