"""The result of label propagation, and how it is shown."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, Vector
from certify.internal import Mask, Positions, brief

from ..._io import as_cell
from ..._proofs import Report, at_least, short_text, summary
from ..._show import Displayed, Scene, Table, plot
from ..common import Estimate, View, around, as_texts, headed, shown_bar
from .validation import Validation

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_MARKS = ("given", "proved", "unproved", "unreached")
_NEARLY_ALL, _ENOUGH_TO_TELL = 0.9, 10


@dataclass(frozen=True, eq=False)
class Labelling(Displayed):
    """A label for each vertex, and a mark that says what it rests on. True only when certified.

    Attributes:
        hypergraph: the hypergraph that was labelled.
        status: ``certified`` or ``loose``; ``error`` or ``fault`` if a class failed.
        labels: the class of each vertex, in the order of ``names``.
        marks: ``given``, for the caller's own label. ``proved``, if the error bars put its class
            above every other, so that the exact scores choose it too. ``unproved``, if they
            overlap, as they must at a tie. ``unreached``, with the label None, if no labelled
            vertex shares the component.
        scores: the scores that were compared, by class.
        failures: a message for each class that failed. Nothing is proved where it might have won.
        model: the model that was used.
        readout: the readout that was used.
        validation: the accuracy of each choice, if ``validate`` was set.

    Examples:
        >>> hypercert.label([["a", "b"], ["b", "c"], ["c", "d"]], {"a": "x", "d": "y"}).counts
        {'x': 1, 'y': 1}
    """

    hypergraph: Hypergraph
    status: str
    labels: tuple[Hashable, ...] = field(repr=False)
    marks: tuple[str, ...] = field(repr=False)
    scores: dict[Hashable, Estimate] = field(repr=False)
    failures: dict[Hashable, str] = field(repr=False)
    model: str = "range"
    readout: str = "vertices"
    validation: Validation | None = None

    def __bool__(self) -> bool:
        return self.status == "certified"

    @property
    def names(self) -> Sequence[Hashable]:
        """The vertices, in the order of ``labels`` and ``marks``."""
        return self.hypergraph.names

    @property
    def by_name(self) -> dict[Hashable, Hashable]:
        """The labels by vertex name."""
        return dict(zip(self.names, self.labels, strict=True))

    @property
    def proved(self) -> Mask:
        """Whether each vertex has a prediction that is proved."""
        return np.array([mark == "proved" for mark in self.marks], dtype=bool)

    @property
    def counts(self) -> dict[Hashable, int]:
        """For each class, at how many vertices it was predicted; the largest first."""
        predicted = self._tally("proved", "unproved")
        return {
            kind: predicted[kind]
            for kind in sorted(self._tally("given"), key=lambda kind: -predicted[kind])
        }

    def to_pandas(self) -> "DataFrame":
        """The rows of the command as a data frame, indexed by name."""
        return self._table().to_pandas()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the classes, on ``ax`` or on a new figure."""
        return plot(self._scene(), ax)

    def _tally(self, *marks: str) -> Counter[Hashable]:
        return Counter(c for c, mark in zip(self.labels, self.marks, strict=True) if mark in marks)

    def _members(self, kind: Hashable) -> Positions:
        return np.flatnonzero([label == kind for label in self.labels])

    def _marks_text(self) -> str:
        return ", ".join(f"{self.marks.count(mark)} {mark}" for mark in _MARKS)

    def _findings(self) -> list[str]:
        given, counts = self._tally("given"), self.counts
        names = list(map(short_text, counts))
        width, digits = max(map(len, names)), len(str(max(counts.values())))
        classes = (
            f"{name:<{width}}  {count:>{digits}} predicted, {given[kind]} given"
            for name, (kind, count) in zip(names, counts.items(), strict=True)
        )
        choices = self.validation._lines() if self.validation else []
        return [*choices, f"labels    {self._marks_text()}", *headed("classes", classes)]

    def _nothing_predicted(self) -> list[str]:
        if "proved" in self.marks or "unproved" in self.marks:
            return []
        if "unreached" in self.marks:
            return ["nothing is left to predict: no unlabelled vertex is joined to a labelled one"]
        return [
            "nothing is left to predict, as every vertex has a label; if -1 means none, "
            "give --missing -1 (in Python, give the labels as a list, or None for -1)"
        ]

    def _notes(self) -> list[str]:
        notes, counts, validation = self._nothing_predicted(), self.counts, self.validation
        (kind, most), total = next(iter(counts.items())), sum(counts.values())
        if len(counts) > 1 and total >= _ENOUGH_TO_TELL and most >= _NEARLY_ALL * total:
            notes.append(
                f"one class, {short_text(kind)}, takes {most} of the {total} predictions; proved "
                "means that the model chooses it, not that it is right"
                + ("" if validation else "; try --validate")
            )
        if validation and validation.accuracy[validation.best] <= validation.largest_class:
            notes.append("no choice predicts the given labels better than guessing does")
        if "unproved" in self.marks:
            notes += [note for scores in self.scores.values() for note in scores._notes()][:1]
        return notes

    def _headline(self) -> str:
        return f"{self.status}: {self._marks_text()}"

    def _lines(self) -> list[str]:
        return summary(self.status, self._findings(), self._notes())

    def _table(self) -> Table:
        score, error = np.full((2, len(self.labels)), math.nan)
        for kind, scores in self.scores.items():
            members = self._members(kind)
            score[members], error[members] = scores.x[members], scores.error_bars[members]
        labels: Sequence[object] | np.ndarray = list(self.labels)
        if None in self.labels:  # Or pandas would make floats of integers, to hold NaN.
            labels = np.fromiter(self.labels, object, len(self.labels))
        columns = {"name": self.names, "label": labels, "mark": list(self.marks)}
        return Table({**columns, "score": score, "error": error}, index="name")

    def _scene(self) -> Scene:
        given = [v for v, mark in enumerate(self.marks) if mark == "given"]
        nothing = Vector([0] * len(self.labels))
        return Scene(self.hypergraph, nothing, "Labels", marked=given, classes=self.labels)


def label_report(found: Labelling, view: View) -> Report:
    score, error = np.full((2, len(found.labels)), None)
    for kind, scores in found.scores.items():
        members = found._members(kind)
        score[members], error[members] = zip(*as_texts(scores._intervals.at(members)), strict=True)
    columns = view.name_columns(found.names, np.arange(len(found.labels))) | {
        "label": [None if kind is None else as_cell(str(kind)) for kind in found.labels],
        "mark": found.marks,
        "score": score.tolist(),
        "error": error.tolist(),
    }

    def interval(v: int) -> tuple[mpq, mpq] | None:
        scores = found.scores.get(found.labels[v])
        return None if scores is None else scores._intervals.item(v)

    gap = max((scores.gap for scores in found.scores.values()), default=None)
    facts = {
        "gap": None if gap is None else shown_bar(gap),
        **{mark: found.marks.count(mark) for mark in _MARKS},
        "classes": {str(kind): count for kind, count in found.counts.items()},
        "model": found.model,
        "readout": found.readout,
    }
    remarks = {
        "failures": {str(kind): message for kind, message in found.failures.items()},
        "validation": found.validation and _validation_facts(found.validation),
    }
    return Report(
        found.status,
        columns,
        facts,
        found._findings(),
        found._notes(),
        [f"class {brief(kind)}: {message}" for kind, message in found.failures.items()],
        scene=view.pictured(found._scene()),
        rules=around("score", interval) | {"gap": at_least([gap])},
        remarks=remarks,
    )


def _validation_facts(validation: Validation) -> dict[str, object]:
    choices = [
        {"model": model, "readout": readout, "accuracy": share}
        for (model, readout), share in validation.accuracy.items()
    ]
    return {
        "folds": validation.folds,
        "choices": choices,
        "largest_class": validation.largest_class,
    }
