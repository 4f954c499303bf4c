"""Cross-validation: how well each model and readout predicts labels that it was not shown."""

import random
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from certify import Hypergraph, InputError

from ..._core import Batch
from ..._show import Displayed
from ..common import Accuracy, headed
from .models import Classes, Known, Model, demands_of, scores_of, solve_for, to_solve
from .readouts import read_out, winners

_FOLDS = 5
# A hidden label is only counted as right or wrong, so its score needs no narrow bar.
_ACCURACY = Accuracy(mpq(1, 10**9), mpq(0))
# Of choices that do equally well, the first. A few labels often cannot tell them apart.
_PREFERRED = (
    ("range", "edges"),
    ("clique", "edges"),
    ("clique", "vertices"),
    ("range", "vertices"),
)


@dataclass(frozen=True, eq=False)
class Validation(Displayed):
    """How often each choice predicted a given label that was hidden from it. It proves nothing.

    Attributes:
        accuracy: for each (model, readout) that was tried, the share that it got right.
        largest_class: the share that guessing the largest class gets right.
        labels: how many labels there were. Each was hidden once.
        folds: in how many parts they were hidden.

    Examples:
        >>> known = {1: "a", 2: "a", 5: "b", 6: "b"}
        >>> found = hypercert.label([[1, 2, 3], [3, 4], [4, 5, 6]], known, validate=True)
        >>> found.validation.accuracy[found.model, found.readout], found.validation.largest_class
        (1.0, 0.5)
    """

    accuracy: dict[tuple[str, str], float]
    largest_class: float
    labels: int
    folds: int

    @property
    def best(self) -> tuple[str, str]:
        """The model and the readout that did best."""
        return max(self.accuracy, key=self.accuracy.__getitem__)

    def _headline(self) -> str:
        return f"best {self.accuracy[self.best]:.1%}, guessing {self.largest_class:.1%}"

    def _lines(self) -> list[str]:
        lines = [f"accuracy on the {self.labels:,} given labels, hidden in {self.folds} parts"]
        for (model, readout), share in self.accuracy.items():
            used = "  (used)" * ((model, readout) == self.best)
            lines.append(f"{share:6.1%}  --model {model} --readout {readout}{used}")
        return headed(
            "validate", [*lines, f"{self.largest_class:6.1%}  guessing the largest class"]
        )


@dataclass(frozen=True)
class _Trials:
    graph: Hypergraph
    classes: dict[int, int]  # numbered, since a worker may not know the type of a label
    models: Mapping[str, Model]
    readouts: Sequence[str]


def cross_validate(
    graph: Hypergraph,
    known: Known,
    models: Mapping[str, Model],
    readouts: Sequence[str],
    batch: Batch,
) -> Validation:
    numbers: dict[Hashable, int] = {}
    classes = {v: numbers.setdefault(known[v], len(numbers)) for v in sorted(known)}
    if len(numbers) < 2:
        raise InputError("validate: the given labels must be of at least two classes")
    folds = _folds(classes)
    cases = {f"{name} {i}": (name, fold) for name in models for i, fold in enumerate(folds)}
    trials, work = _Trials(graph, classes, models, readouts), len(numbers) * len(graph.pins)
    right: Counter[tuple[str, str]] = Counter()
    for case, outcome in batch.run(_hits, trials, cases, "folds", work).items():
        if outcome.error is not None:
            raise (InputError if outcome.bad_input else RuntimeError)(f"validate: {outcome.error}")
        right.update({(cases[case][0], name): hits for name, hits in outcome.value.items()})
    accuracy = {choice: right[choice] / len(known) for choice in _PREFERRED if choice in right}
    largest = max(Counter(classes.values()).values())
    return Validation(accuracy, largest / len(known), len(known), len(folds))


def _folds(classes: Mapping[int, int]) -> list[list[int]]:
    """Each class is shuffled and dealt out evenly, in the same way in every run."""
    draw = random.Random(0).random  # Python promises this one sequence for all its versions.
    dealt = sorted(classes, key=lambda v: (classes[v], draw()))
    return [dealt[i::_FOLDS] for i in range(min(_FOLDS, len(dealt)))]


def _hits(trials: _Trials, case: tuple[str, list[int]]) -> dict[str, int]:
    """How many of the hidden labels each readout predicts from the others."""
    graph, model, hidden = trials.graph, trials.models[case[0]], set(case[1])
    shown = {v: kind for v, kind in trials.classes.items() if v not in hidden}
    demands = demands_of(graph, shown)
    problems, classes = map(model.problem, to_solve(graph, demands)), Classes(model, _ACCURACY)
    solved = [classes.read(_ACCURACY.solve(problem).verdict) for problem in problems]
    scores = {
        kind: scores_of(graph, model, demand, *solve_for(i, solved))
        for i, (kind, demand) in enumerate(demands.items())
    }
    hits = {}
    for name in trials.readouts:
        read = {kind: read_out(name, estimate, shown) for kind, estimate in scores.items()}
        predicted, _ = winners(graph, read, shown)
        hits[name] = sum(predicted[v] == trials.classes[v] for v in hidden)
    return hits
