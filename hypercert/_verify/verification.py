"""What ``verify`` found, and how it is shown."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from certify import Hypergraph, UnboundedVerdict, Verdict
from certify.internal import violation_lines, violation_object

from .._io import size_facts, size_text
from .._proofs import Question, Report, split_words
from .._show import Displayed, printable

_WIDTH = 90
_MOST_VIOLATIONS = 100


@dataclass(frozen=True, eq=False)
class Verification(Displayed):
    """What a proof proves. True only when certified.

    Attributes:
        status: ``certified``; ``loose``, if every claim holds, but a tolerance was missed or a
            case of a batch had failed; or ``rejected``.
        holds: whether every stored claim is true. A gate's proof that x is wrong holds, and its
            status is ``rejected``.
        answer: what the function that wrote the proof returned, derived again; or None, if the
            proof does not hold. Names and classes that are not integers or text come as text.
        objections: why the proof does not hold.
        command: which kind of question it is, such as ``"pagerank"``.
        question: the question in words.
        hypergraph: the data that the question is about.
        digest: the SHA-256 digest of that hypergraph.

    Examples:
        >>> _ = hypercert.response([["a", "b"], ["b", "c"]], "a", "c", exact=True, proof="r.zip")
        >>> found = hypercert.verify("r.zip")
        >>> found.question, found.answer
        ('the response from a to c; solved exactly', <Response certified: R(a, c) exactly 2>)
    """

    status: str
    holds: bool
    answer: Any
    objections: tuple[str, ...]
    command: str
    question: str
    hypergraph: Hypergraph
    digest: str
    _report: Report = field(repr=False)

    @classmethod
    def _of(
        cls, question: Question[Any], digest: str, answer: object, shown: Report, has_input: bool
    ) -> Self:
        """A proof that holds."""
        status = "loose" if shown.status == "error" else shown.status
        proved = "holds: every claim below follows from its certificates"
        if has_input:
            proved += ", and the input holds its data"
        report = replace(shown, status=status, lines=[*_under("proof", proved), *shown.lines])
        return cls._about(question, digest, answer, (), report)

    @classmethod
    def _refuted(
        cls,
        question: Question[Any],
        digest: str,
        objections: Iterable[str],
        verdict: Verdict | UnboundedVerdict | None,
    ) -> Self:
        """A proof that does not. Nothing of its answer is shown."""
        objections = tuple(objections)
        lines = ["proof     does not hold", *(f"false     {text}" for text in objections)]
        violations = []
        if verdict is not None:
            lines += violation_lines(verdict.problem, verdict.violations)
            listed = verdict.violations[:_MOST_VIOLATIONS]
            violations = [violation_object(verdict.problem, violation) for violation in listed]
        report = Report("rejected", {}, {"violations": violations}, lines)
        return cls._about(question, digest, None, objections, report)

    @classmethod
    def _about(
        cls,
        question: Question[Any],
        digest: str,
        answer: object,
        objections: tuple[str, ...],
        report: Report,
    ) -> Self:
        graph, words, holds = question.graph, question.words(), not objections
        if graph.counted:
            words += f"; {split_words(graph)}"
        data = f"data      {size_text(graph)}{', directed' * graph.directed}"
        lines = [*_under("question", words), data, f"digest    {digest}", *report.lines]
        remarks = {
            "holds": holds,
            "objections": objections,
            "command": question.command,
            "question": words,
            "parameters": question.parameters(),
            "data": size_facts(graph) | {"directed": graph.directed, "digest": digest},
        }
        notes = [*report.notes, *question.caveats()]
        report = replace(report, lines=lines, notes=notes).plus(remarks=remarks)
        return cls(
            report.status, holds, answer, objections, question.command, words, graph, digest, report
        )

    def __bool__(self) -> bool:
        return self.status == "certified"

    def _headline(self) -> str:
        return f"{self.status}: {self.objections[0] if self.objections else self.question}"

    def _lines(self) -> list[str]:
        return self._report.summary()


def _under(heading: str, text: str) -> list[str]:
    """Every line is indented, so that a stranger's names cannot pass for a heading."""
    lines = textwrap.wrap(printable(text), _WIDTH, break_on_hyphens=False)
    return [f"{'' if i else heading:<10}{line}" for i, line in enumerate(lines)]
