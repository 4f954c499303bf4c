"""A question that a proof can hold: its data, its parameters, and the way to its answer."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

import certify
from certify import Certificate, Hypergraph, MalformedError, Problem
from certify.internal import FilePath, Json, brief, fields, parse_json

from .._io import no_collecting
from .archive import ProofReader, ProofWriter, evidence_of
from .claims import Report
from .data import digest
from .parameters import decoded_fields, encoded_fields

Answer = TypeVar("Answer")

_FORMAT, _VERSION = "hypercert-proof", 1


class Question(ABC, Generic[Answer]):
    """A frozen dataclass. One field is its data, and the others are its parameters.

    ``__post_init__`` must refuse every value for which the answer would not mean what ``words``
    says, since ``verify`` builds the question from a stranger's file.
    """

    command: ClassVar[str]
    data_field: ClassVar[str] = "graph"
    data_member: ClassVar[str] = "hypergraph.json"
    graph: Hypergraph

    @abstractmethod
    def words(self) -> str:
        """All that the answer depends on besides the data, for a person."""

    @abstractmethod
    def replay(self, proof: ProofReader) -> Answer:
        """The answer that the stored certificates prove. Raises ``Refuted`` if they prove none."""

    @abstractmethod
    def report(self, answer: Answer) -> Report:
        """The answer as a command shows it. It must depend on nothing but the two."""

    def reads_capacities(self) -> bool:
        """Whether its command reads a file as a network, in which a capacity is the weight."""
        return False

    def caveats(self) -> list[str]:
        """What the reader of a proof takes on its author's word."""
        return []

    def parameters(self) -> dict[str, Json]:
        return encoded_fields(self, but=self.data_field)

    @contextmanager
    def writing(self, path: FilePath) -> Iterator[ProofWriter]:
        """A file that holds the question and its data. The block adds the rest."""
        with ProofWriter.at(path) as proof:
            with no_collecting():
                data, stated = certify.dumps(self._data_as_problem()), digest(self.graph)
            top = {"format": _FORMAT, "version": _VERSION, "command": self.command}
            top |= {"digest": stated, "parameters": self.parameters()}
            lines = (f'"{key}": {json.dumps(value)}' for key, value in top.items())
            proof.add("question.json", "{" + ",\n ".join(lines) + "}")
            proof.add(self.data_member, data)
            yield proof

    def conclude(self, proof: ProofWriter, answer: Answer) -> Report:
        report = self.report(answer)
        proof.add_json("answer.json", report.claims()._asdict())
        return report

    def publish(self, path: FilePath, answer: Answer, certificates: Iterable[Certificate]) -> None:
        """Write the proof of an answer that is already at hand."""
        with self.writing(path) as proof:
            for certificate in certificates:
                proof.add_evidence(evidence_of(certificate))
            self.conclude(proof, answer)

    def _data_as_problem(self) -> Problem:
        return Problem(self.graph, np.zeros(self.graph.n, dtype=int))

    @classmethod
    def _data_from(cls, problem: Problem) -> Hypergraph | Problem:
        terms = problem.demand.bits, problem.lam, problem.mass.bits, problem.bounded.any()
        if any(terms) or problem.cost != "quadratic":
            raise MalformedError(f"{cls.data_member}: it holds more than a hypergraph")
        return problem.hypergraph


@dataclass(frozen=True, eq=False)
class ProblemQuestion(Question[Answer]):
    """A question about a whole problem, and not its hypergraph alone."""

    data_field = "problem"
    data_member = "problem.json"

    problem: Problem

    @property
    def graph(self) -> Hypergraph:  # type: ignore[override]
        return self.problem.hypergraph

    def _data_as_problem(self) -> Problem:
        return self.problem

    @classmethod
    def _data_from(cls, problem: Problem) -> Problem:
        return problem


def read_question(
    proof: ProofReader, kinds: Mapping[str, type[Question[Any]]]
) -> tuple[Question[Any], Json]:
    """The stored question, and the digest that it states for its data."""
    top = proof.read("question.json", _parse_top)
    if not isinstance(top["command"], str) or top["command"] not in kinds:
        raise MalformedError(
            f"question.json: this release verifies {', '.join(kinds)}, not {brief(top['command'])}"
        )
    kind = kinds[top["command"]]
    problem = proof.read(kind.data_member, certify.parse_problem)
    given = {kind.data_field: kind._data_from(problem)}
    question = decoded_fields(top["parameters"], kind, "parameters", problem.n, given)
    return question, top["digest"]


def _parse_top(data: bytes) -> Mapping[str, Json]:
    top = parse_json(data)
    if isinstance(top, dict):
        if top.get("format") != _FORMAT:
            raise MalformedError(f"format: expected {_FORMAT!r}, not {brief(top.get('format'))}")
        if type(version := top.get("version")) is not int or version != _VERSION:
            raise MalformedError(f"version: this release reads {_VERSION}, not {brief(version)}")
    return fields(top, "top level", "format version command digest parameters")
