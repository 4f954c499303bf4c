"""Label propagation: a regularized solve for each class, and the highest score wins."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

import certify
from certify import Hypergraph, InputError, Vector
from certify.internal import FilePath, Number, brief

from ..._batch import Outcome
from ..._io import Edges, EdgeWeights, as_hypergraph, scattered, vertex_position
from ..common import Accuracy, Batch, Estimate, positive, worst_status
from ..diffusion import vertex_bars
from .categories import is_blank

DEFAULT_LAMBDA = "0.01"


@dataclass(frozen=True, eq=False)
class Labelling:
    """A label for each vertex, in the order of ``names``, and a mark that says what it rests on.

    ``given``: the caller's own. ``proved``: the error bars put its class above every other, so
    the exact scores choose it too. ``unproved``: they overlap, as they must at a tie.
    ``unreached``: no labelled vertex shares the component, and the label is None.

    A class that failed is in ``failures``; nothing is then proved where it might have won.
    """

    hypergraph: Hypergraph
    status: str
    labels: tuple[Hashable, ...] = field(repr=False)
    marks: tuple[str, ...] = field(repr=False)
    scores: dict[Hashable, Estimate] = field(repr=False)
    failures: dict[Hashable, str] = field(repr=False)

    def __bool__(self) -> bool:
        return self.status == "certified"

    @property
    def names(self) -> Sequence[Hashable]:
        return self.hypergraph.names

    @property
    def by_name(self) -> dict[Hashable, Hashable]:
        """The labels by vertex name."""
        return dict(zip(self.names, self.labels, strict=True))

    @property
    def proved(self) -> np.ndarray:
        """Whether each vertex has a prediction that is proved."""
        return np.array([mark == "proved" for mark in self.marks], dtype=bool)


def label(
    edges: Edges,
    labels: Mapping[Any, Hashable],
    lam: Number = DEFAULT_LAMBDA,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    resume: FilePath | None = None,
) -> Labelling:
    """Spread ``labels``, a mapping from some vertices to their classes, to every vertex.

    The scores of a class are the x with s ∈ L(x) + λDx, where on each component s shares +1
    among the labelled vertices of that class, and −1 among the other labelled vertices. A label
    of None or NaN is no label. The classes run as a batch, with the keywords of ``responses``.
    rtol defaults to 1e-18.

    >>> found = label([["a", "b"], ["b", "c"], ["c", "d"]], {"a": "left", "d": "right"})
    >>> found.labels, found.marks
    (('left', 'left', 'right', 'right'), ('given', 'proved', 'proved', 'given'))
    """
    graph = as_hypergraph(edges, weights, vertices)
    lam, accuracy = positive(lam, "lambda"), Accuracy.of(rtol, atol, exact)
    given = _given_labels(graph, labels)
    demands = _demands(graph, given)
    # P(−x) for the demand −s is P(x) for s, so the second of two classes needs no solve.
    solved = list(demands)[:1] if len(demands) == 2 else list(demands)
    cases = {str(i): demands[name] for i, name in enumerate(solved)}
    batch = Batch(jobs, scheduler, executor, resume)
    outcomes = list(batch.run(_class_task, graph, (lam, accuracy), cases).values())

    scores, failures, statuses, reach = {}, {}, set(), {}
    undecided = np.zeros(graph.n, dtype=bool)
    for i, (name, demand) in enumerate(demands.items()):
        outcome, sign = (outcomes[i], 1) if i < len(outcomes) else (outcomes[0], -1)
        reach[name] = _components_of(graph, [v for v in given if given[v] == name])
        if outcome.error is None:
            scores[name] = _scores(graph, outcome, sign * _components_of(graph, list(demand)))
            statuses.add(scores[name].status)
        else:
            failures[name] = outcome.error
            statuses.add("error" if outcome.bad_input else "fault")
            undecided |= reach[name]
    chosen = [
        (given[v], "given") if v in given else _choose(v, scores, reach, undecided[v])
        for v in range(graph.n)
    ]
    status = worst_status(statuses)
    return Labelling(
        graph, status, tuple(c for c, _ in chosen), tuple(m for _, m in chosen), scores, failures
    )


def _given_labels(graph: Hypergraph, labels: Mapping[Any, Hashable]) -> dict[int, Hashable]:
    if not hasattr(labels, "items"):
        raise InputError(
            f"labels: expected a mapping from vertices to classes, not {brief(labels)}"
        )
    given: dict[int, Hashable] = {}
    for name, kind in labels.items():
        try:
            v = vertex_position(graph, name)
        except InputError as error:
            raise InputError(f"labels: {error}") from None
        if not isinstance(kind, Hashable):
            raise InputError(f"labels[{brief(name)}]: {brief(kind)} cannot name a class")
        if not is_blank(kind) and given.setdefault(v, kind) != kind:
            raise InputError(f"labels: the vertex {brief(name)} has two labels")
    if not given:
        raise InputError("labels: at least one vertex needs a label")
    return given


def _demands(graph: Hypergraph, given: dict[int, Hashable]) -> dict[Hashable, dict[int, mpq]]:
    """For each class, its demand at the vertices where that is not 0.

    Without the −1, large edges flatten every score to a level set by the size of the class.
    """
    by_component = defaultdict(list)
    for v in sorted(given):
        by_component[graph.components[v]].append(v)
    demands: dict[Hashable, dict[int, mpq]] = {given[v]: {} for v in sorted(given)}
    for members in by_component.values():
        for name, count in Counter(given[v] for v in members).items():
            if others := len(members) - count:
                own, other = mpq(1, count), mpq(-1, others)
                demands[name] |= {v: own if given[v] == name else other for v in members}
    return demands


def _components_of(graph: Hypergraph, members: list[int]) -> np.ndarray:
    return np.isin(graph.components, graph.components[members])


def _class_task(
    shared: tuple[Hypergraph, tuple[mpq, Accuracy]], demand: dict[int, mpq]
) -> dict[str, object]:
    graph, (lam, accuracy) = shared
    everywhere = scattered(Vector(list(demand.values())), list(demand), graph.n)
    verdict = accuracy.solve(certify.Problem(graph, everywhere, lam=lam)).verdict
    x = verdict.certificate.x
    return {
        "status": verdict.status,
        "gap": str(verdict.gap),
        "distance": str(verdict.distance_bound()),
        "over": x.denominator.digits(),
        "x": [mpz(top).digits() for top in x.numerators],
    }


def _scores(graph: Hypergraph, outcome: Outcome, signs: np.ndarray) -> Estimate:
    """The solved x times ``signs``: 0 on a component with no demand, where x* is exactly 0."""
    value = outcome.value
    tops = [mpz(top) * sign for top, sign in zip(value["x"], signs.tolist(), strict=True)]
    bars = vertex_bars(graph, mpq(value["distance"]))
    bars = [bar if sign else mpq(0) for bar, sign in zip(bars, signs, strict=True)]
    x = Vector(tops, mpz(value["over"]))
    return Estimate(graph, x, bars, value["status"], mpq(value["gap"]), ())


def _choose(
    v: int, scores: dict[Hashable, Estimate], reach: dict[Hashable, np.ndarray], undecided: bool
) -> tuple[Hashable, str]:
    # Only the classes that have a labelled vertex in v's component compete.
    rivals = [(c, s.exact_x[v], s.exact_error_bars[v]) for c, s in scores.items() if reach[c][v]]
    if not rivals:
        return None, "unproved" if undecided else "unreached"
    best, score, bar = rivals.pop(max(range(len(rivals)), key=lambda i: rivals[i][1]))
    clear = not undecided and all(score - bar > other + wide for _, other, wide in rivals)
    return best, "proved" if clear else "unproved"
