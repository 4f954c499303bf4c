"""Label propagation: a score for each class at every vertex, and the highest wins."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from certify import Hypergraph, InputError
from certify.internal import FilePath, Number, brief

from ..._io import Edges, EdgeWeights, as_hypergraph, vertex_position
from ..._show import ProgressOption, working
from ..common import Accuracy, Batch, Estimate, only_edges, positive, worst_status
from .categories import is_blank
from .labelling import Labelling
from .models import MODELS, Known, Model, demands_of, scores_of, solve_class, solve_for, to_solve
from .readouts import READOUTS, reach_of, read_out, winners
from .validation import cross_validate

DEFAULT_LAMBDA = "0.01"


def label(
    edges: Edges,
    labels: Mapping[Any, Hashable],
    lam: Number = DEFAULT_LAMBDA,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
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
    progress: ProgressOption = None,
) -> Labelling:
    """Predict a class for every vertex from the labels of a few. Start with ``validate=True``.

    The scores of a class are the x with s ∈ L(x) + λDx, where on each component s shares +1
    among the labelled vertices of that class, and −1 among the other labelled vertices.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        labels: a mapping from some vertices to their classes. None or NaN is no label.
        lam: λ > 0. The greater it is, the less far a label spreads.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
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
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        A label for each vertex, and whether the error bars prove that the model chooses it.

    Raises:
        InputError: for an unknown vertex, no label at all, the clique of a directed hypergraph,
            or edges that ``Problem`` refuses.

    Examples:
        >>> found = hypercert.label([["a", "b"], ["b", "c"], ["c", "d"]], {"a": "x", "d": "y"})
        >>> found.labels, found.marks
        (('x', 'x', 'y', 'y'), ('given', 'proved', 'proved', 'given'))
    """
    graph = as_hypergraph(only_edges(edges), weights, vertices)
    pull, accuracy = positive(lam, "lambda"), Accuracy.of(rtol, atol, exact)
    known = _known(graph, labels)
    tried = _choices(model, MODELS, "model", validate and not graph.directed)
    models = {name: Model.named(name, graph, pull) for name in tried}
    readouts = _choices(readout, READOUTS, "readout", validate)
    batch = Batch(jobs, scheduler, executor, resume)
    with working("label", progress):
        validation = cross_validate(graph, known, models, readouts, batch) if validate else None
        model, readout = validation.best if validation else (tried[0], readouts[0])
        batch = replace(batch, sequel=validate)
        scores, failures, status = _solve_classes(graph, known, models[model], accuracy, batch)
        scores = {kind: read_out(readout, estimate, known) for kind, estimate in scores.items()}
    chosen, marks = _marked(graph, known, scores, failures)
    return Labelling(graph, status, chosen, marks, scores, failures, model, readout, validation)


def _choices(given: str | None, known: Sequence[str], place: str, every: bool) -> Sequence[str]:
    if given is None:
        return known if every else known[:1]
    if given not in known:
        raise InputError(f"{place}: expected {' or '.join(known)}, not {brief(given)}")
    return [given]


def _known(graph: Hypergraph, labels: Mapping[Any, Hashable]) -> Known:
    if not hasattr(labels, "items"):
        raise InputError(
            f"labels: expected a mapping from vertices to classes, not {brief(labels)}"
        )
    known: dict[int, Hashable] = {}
    for name, kind in labels.items():
        try:
            v = vertex_position(graph, name)
        except InputError as error:
            raise InputError(f"labels: {error}") from None
        if not isinstance(kind, Hashable):
            raise InputError(f"labels[{brief(name)}]: {brief(kind)} cannot name a class")
        if not is_blank(kind) and known.setdefault(v, kind) != kind:
            raise InputError(f"labels: the vertex {brief(name)} has two labels")
    if not known:
        raise InputError("labels: at least one vertex needs a label")
    return known


def _solve_classes(
    graph: Hypergraph, known: Known, model: Model, accuracy: Accuracy, batch: Batch
) -> tuple[dict[Hashable, Estimate], dict[Hashable, str], str]:
    """The scores of the classes that were solved, why the others were not, and the status."""
    demands = demands_of(graph, known)
    cases = {str(i): demand for i, demand in enumerate(to_solve(graph, demands))}
    outcomes = batch.run(solve_class, (model, accuracy), cases, "classes", len(model.graph.pins))
    scores, failures, statuses = {}, {}, set()
    for i, (kind, demand) in enumerate(demands.items()):
        outcome, sign = solve_for(i, list(outcomes.values()))
        if outcome.error is None:
            scores[kind] = scores_of(graph, model, demand, outcome.value, sign)
            statuses.add(scores[kind].status)
        else:
            failures[kind] = outcome.error
            statuses.add("error" if outcome.bad_input else "fault")
    return scores, failures, worst_status(statuses)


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
