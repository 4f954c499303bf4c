"""From a stranger's file to a verdict on all that it claims."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, cast

import certify
from certify import Bound, InputError, Problem, Vector
from certify.internal import FilePath

from .._core import ProblemOptions, read_input, shielded
from .._io import Edges, Reading, read_network, read_options
from .._proofs import (
    ProblemQuestion,
    ProofReader,
    Question,
    Refuted,
    Report,
    Stored,
    digest,
    false_claims,
    graph_difference,
    read_question,
    stored_names,
)
from .._show import ProgressOption, working
from .kinds import KINDS
from .verification import Verification

_MOST_OBJECTIONS = 10


def verify(
    path: FilePath,
    input: FilePath | Edges | None = None,
    *,
    system: bool = False,
    snap: bool = False,
    progress: ProgressOption = None,
    **options: Any,
) -> Verification:
    """Check a proof that ``proof=`` wrote, with no solver and no trust in its author.

    The problems are posed again from the stored question, each certificate is checked, and the
    answer is derived and compared with the stored one. Read the question: it is what was proved.

    Args:
        path: the proof.
        input: also prove that this file, or this object, holds the proof's hypergraph.
        system: ``input`` is the matrix of a linear system, as in ``read_problem``.
        snap: as in ``read_problem``.
        progress: True for a progress line, or a function that is given each ``Progress``.
        **options: how to read ``input``, as in ``read_hypergraph``.

    Returns:
        The status, the question in words, and the answer. A false claim raises nothing.

    Raises:
        InputError: if the file is no proof, is damaged, lacks a member, has one too many, or is
            past a limit; or if ``input`` cannot be read.

    Examples:
        >>> _ = hypercert.pagerank([["a", "b", "c"]], ["a"], alpha="1/2", proof="ranks.zip")
        >>> found = hypercert.verify("ranks.zip", input=[["c", "b", "a"]])
        >>> found.status, list(found.answer.top(1))
        ('certified', ['a'])
    """
    how = ProblemOptions(system=system, snap=snap, reading=read_options(options))
    if input is None and (system or options):
        raise InputError("the options for reading apply only with input=")

    def read(as_network: bool) -> Reading:
        if isinstance(input, Problem):
            return Reading(input.hypergraph, "python").with_problem(input)
        data = cast("FilePath | Edges", input)
        return read_network(data, how.reading) if as_network else read_input(data, how)

    with working("verify", progress):
        return verified(path, None if input is None else read)


@shielded()
def verified(path: FilePath, read_data: Callable[[bool], Reading] | None) -> Verification:
    """``read_data`` gives the input, and is told whether to read it as a network."""
    with ProofReader.at(path) as proof:
        question, stated_digest = read_question(proof, KINDS)
        true_digest = digest(question.graph)
        found = _replayed(question, proof)
    objections = []
    if stated_digest != true_digest:
        objections.append(f"{question.data_member} does not have the digest in question.json")
    if read_data is not None:
        reading = read_data(question.reads_capacities())
        objections += [f"the input differs: {how}" for how in _differences(question, reading)]
    if isinstance(found, Refuted):
        return Verification._refuted(
            question, true_digest, [*objections, *found.args], found.verdict
        )
    if objections:
        return Verification._refuted(question, true_digest, objections, None)
    return Verification._of(question, true_digest, *found, has_input=read_data is not None)


def _replayed(question: Question[Any], proof: ProofReader) -> tuple[object, Report] | Refuted:
    """The answer, and its report as it was first shown, if every stored claim is true."""
    stored = proof.read("answer.json", Stored.parse)
    try:
        answer = question.replay(proof)
    except Refuted as refuted:
        return refuted
    proof.require_all_read()
    report = question.report(answer)
    if false := list(islice(false_claims(stored, report), _MOST_OBJECTIONS)):
        return Refuted(*false)
    return answer, report.as_first_shown(stored)


def _differences(question: Question[Any], reading: Reading) -> Iterator[str]:
    """Flags may add to a problem file, but change nothing that it states."""
    if difference := graph_difference(question.graph, reading.graph):
        yield difference
    elif reading.infinity != getattr(question, "infinity", None):
        yield "it has the same hypergraph, but not the same edges of infinite capacity"
    elif isinstance(question, ProblemQuestion):
        problem, is_matrix = question.problem, reading.format == "system"  # That states its zeros.
        for name in ("demand", "mass", "at_least", "at_most"):
            stated = _by_name(reading.graph, getattr(reading, name))
            is_stated = stated or (is_matrix and name == "mass")
            if is_stated and stated != _by_name(problem.hypergraph, getattr(problem, name)):
                yield f"it has the same hypergraph, but another {name}"
        if certify.exact(reading.lam) != problem.lam and (is_matrix or certify.exact(reading.lam)):
            yield "it has the same hypergraph, but another lambda"
        if reading.cost != problem.cost and (is_matrix or reading.cost == "linear"):
            yield "it has the same hypergraph, but another cost"


def _by_name(graph: certify.Hypergraph, values: Vector | Bound | None) -> dict[object, object]:
    """The values that say something: a bound where there is one, and otherwise all but 0."""
    if values is None:
        return {}
    if isinstance(values, Bound):
        rows = zip(stored_names(graph), values.value, values.present, strict=True)
        return {name: value for name, value, present in rows if present}
    return {name: value for name, value in zip(stored_names(graph), values, strict=True) if value}
