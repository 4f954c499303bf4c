"""Label propagation: a score for each class at every vertex, and the highest wins."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn, get_args

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, InputError
from certify.internal import FilePath, Json, Number, SplitRule, brief

from ..._core import Batch
from ..._io import Edges, EdgeWeights, counted
from ..._proofs import UNSTORED, Name, Report, Vertex, first_of, short_text
from ..._show import ProgressOption, working
from ..common import (
    Accuracy,
    Application,
    Estimate,
    ProofOption,
    Prover,
    Showing,
    exact_text,
    only_edges,
    positive,
    worst_status,
)
from .given import Labels, with_labels
from .labelling import Labelling, label_report
from .models import Classes, Known, Model, ModelName, demands_of, scores_of, solve_for, to_solve
from .readouts import Readout, reach_of, read_out, winners
from .validation import Validation, cross_validate

DEFAULT_LAMBDA = "0.01"
_LABELS_NAMED = 8


@dataclass(frozen=True, eq=False)
class LabelQuestion(Application[Labelling]):
    """Validation proves nothing, so a proof holds only the model and the readout that it chose."""

    command = "label"

    labels: Mapping[Vertex, Name]
    lam: mpq
    model: ModelName
    readout: Readout
    accuracy: Accuracy
    validation: Validation | None = field(default=None, metadata=UNSTORED)

    def __post_init__(self) -> None:
        positive(self.lam, "lambda")
        if not self.labels:
            raise InputError("labels: at least one vertex needs a label")
        if self.graph.counted:
            _refuse_counted_edges()

    def parameters(self) -> dict[str, Json]:
        written = {(kind, str(kind)) for kind in self.labels.values()}
        if not len(written) == len(dict(written)) == len({text for _, text in written}):
            raise InputError("labels: in a proof, each class needs one spelling of its own")
        return super().parameters()

    def words(self) -> str:
        names, labels = self.graph.names, list(self.labels.items())
        first = [
            f"{self.view.spoken(names[v])}: {short_text(c)}" for v, c in labels[:_LABELS_NAMED]
        ]
        given = first_of(first, len(labels))
        return (
            f"the class of each vertex, from {counted(len(labels), 'label')} ({given}), "
            f"by the model {self.model} and the readout {self.readout}, with lambda "
            f"{exact_text(self.lam)}; {self.accuracy.words()}"
        )

    def answer(self, prover: Prover) -> Labelling:
        graph, known = self.graph, self.labels
        model, demands = Model.named(self.model, graph, self.lam), demands_of(graph, known)
        family, cases = Classes(model, self.accuracy), to_solve(graph, demands)
        outcomes = prover.solve_each(family, cases, "classes", len(model.graph.pins))
        scores, failures, statuses = {}, {}, set()
        for i, (kind, demand) in enumerate(demands.items()):
            outcome, sign = solve_for(i, outcomes)
            if outcome.error is None:
                solved = scores_of(graph, model, demand, outcome.value, sign)
                scores[kind] = read_out(self.readout, solved, known)
                statuses.add(solved.status)
            else:
                failures[kind] = outcome.error
                statuses.add("error" if outcome.bad_input else "fault")
        marked, choices = _marked(graph, known, scores, failures), (self.model, self.readout)
        status = worst_status(statuses)
        return Labelling(graph, status, *marked, scores, failures, *choices, self.validation)

    def report(self, answer: Labelling) -> Report:
        return label_report(answer, self.view)


def label(
    edges: Edges,
    labels: Labels,
    lam: Number = DEFAULT_LAMBDA,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    split: SplitRule | None = None,
    model: str | None = None,
    readout: str | None = None,
    validate: bool = False,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    resume: FilePath | None = None,
    proof: ProofOption = None,
    progress: ProgressOption = None,
) -> Labelling:
    """Predict a class for every vertex from the labels of a few. Start with ``validate=True``.

    The scores of a class are the x with s ∈ L(x) + λDx, where on each component s shares +1
    among the labelled vertices of that class, and −1 among the other labelled vertices.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        labels: a mapping from some vertices to their classes, in which None or NaN is no label.
            Or, as scikit-learn takes it, a list, array or Series with a label for every vertex,
            in which −1 is no label either.
        lam: λ > 0. The greater it is, the less far a label spreads.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        split: refused: from a few labels, edges that count their pins predict worse.
        model: ``range``, the default, for the hypergraph's own Laplacian; or ``clique``, for that
            of the graph in which an edge of k pins is a clique of weight w/(k − 1).
        readout: ``vertices``, the default, compares the scores as they are. ``edges`` gives each
            vertex the mean of its edges' midpoints, and standardizes those for each class.
        validate: cross-validate on the given labels whichever of ``model`` and ``readout`` is
            not given, and use the best.
        rtol: the relative gap; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
        jobs: how many local processes to use; by default one a core, if that is worth it.
        scheduler: the address of a Dask cluster to use instead.
        executor: a ``concurrent.futures.Executor`` or a Dask client to use instead.
        resume: a file that records each finished solve, so that a later call skips it.
        proof: a file to write the proof to, for ``verify``.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        A label for each vertex, and whether the error bars prove that the model chooses it.

    Raises:
        InputError: for an unknown vertex, no label at all, the clique of a directed hypergraph,
            or edges that count their pins or that ``Problem`` refuses.

    Examples:
        >>> found = hypercert.label([["a", "b"], ["b", "c"], ["c", "d"]], {"a": "x", "d": "y"})
        >>> found.labels, found.marks
        (('x', 'x', 'y', 'y'), ('given', 'proved', 'proved', 'given'))
    """
    graph, known = with_labels(only_edges(edges), labels, weights, vertices)
    if split is not None:
        _refuse_counted_edges()
    tried = _choices(model, get_args(ModelName), "model", validate and not graph.directed)
    readouts = _choices(readout, get_args(Readout), "readout", validate)
    pull, accuracy = positive(lam, "lambda"), Accuracy.of(rtol, atol, exact)
    question = LabelQuestion(graph, known, pull, tried[0], readouts[0], accuracy)
    batch = Batch(jobs, scheduler, executor, resume)
    with working("label", progress):
        if validate:
            models = {name: Model.named(name, graph, pull) for name in tried}
            validation = cross_validate(graph, known, models, readouts, batch)
            best: Any = validation.best
            question = replace(question, model=best[0], readout=best[1], validation=validation)
        found = question.ask(proof, None, replace(batch, sequel=validate))
    if not isinstance(proof, Showing):  # A command has these warnings in its summary.
        for message in found._nothing_predicted():
            warnings.warn(message, stacklevel=2)
    return found


def _refuse_counted_edges() -> NoReturn:
    raise InputError(
        "label does not take edges that count their pins (--split), "
        "since from a few labels they predict worse than ranges do"
    )


def _choices(given: str | None, known: Sequence[Any], place: str, every: bool) -> Sequence[Any]:
    if given is None:
        return known if every else known[:1]
    if given not in known:
        raise InputError(f"{place}: expected {' or '.join(known)}, not {brief(given)}")
    return [given]


def _marked(
    graph: Hypergraph, known: Known, scores: Mapping[Hashable, Estimate], failed: Iterable[Hashable]
) -> tuple[tuple[Hashable, ...], tuple[str, ...]]:
    chosen, clear = winners(graph, scores, known)
    marks = np.where(clear, "proved", "unproved").astype(object)
    marks[[kind is None for kind in chosen]] = "unreached"
    for kind in failed:  # It might have won.
        marks[reach_of(graph, known, kind)] = "unproved"
    for v, kind in known.items():
        chosen[v], marks[v] = kind, "given"
    return tuple(chosen), tuple(marks)
