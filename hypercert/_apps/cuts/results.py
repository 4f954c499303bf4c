"""A set that is proved best, and how it is shown."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, Vector
from certify.internal import Positions, in_words

from ..._io import counted
from ..._proofs import Report, summary
from ..._show import Displayed, Scene, Table, plot
from ..common import Accuracy, View

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

EXACT = Accuracy(mpq(0), mpq(0))


@dataclass(frozen=True, eq=False)
class BestSet(Displayed):
    """What ``Cut`` and ``Improved`` share. Each is true only when certified."""

    hypergraph: Hypergraph
    status: str
    value: mpq
    _members: Positions = field(repr=False)

    def __bool__(self) -> bool:
        return self.status == "certified"

    @cached_property
    def vertices(self) -> tuple[Hashable, ...]:
        """The names in the set, in the order of the hypergraph."""
        return tuple(self.hypergraph.names[v] for v in self._members.tolist())

    def to_pandas(self) -> "DataFrame":
        """The rows of the command as a data frame, indexed by name."""
        return self._table().to_pandas()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the set, on ``ax`` or on a new figure."""
        return plot(self._scene(), ax)

    def _marks(self) -> tuple[Positions, dict[str, np.ndarray]]:
        """The vertices of the table, and its columns of truth values."""
        raise NotImplementedError

    def _findings(self, view: View) -> list[str]:
        raise NotImplementedError

    def _scene(self) -> Scene:
        raise NotImplementedError

    def _notes(self) -> list[str]:
        """Why the answer, though proved, may be of little use."""
        return []

    def _headline(self) -> str:
        return f"{self.status}: {in_words(self.value)}, by a set of {len(self._members):,}"

    def _lines(self) -> list[str]:
        return summary(self.status, self._findings(View()), self._notes())

    def _set_line(self, view: View) -> str:
        members = self._members.tolist()
        named = f": {view.listed(self.hypergraph, members)}" * bool(members)
        return f"set       {counted(len(members), 'vertex', 'vertices')}{named}"

    def _table(self) -> Table:
        rows, marks = self._marks()
        names = [self.hypergraph.names[v] for v in rows.tolist()]
        return Table({"name": names, **marks}, index="name", largest="in_cut")

    def _facts(self, view: View) -> dict[str, object]:
        inside = view.name_columns(self.hypergraph.names, self._members)["name"]
        return {"value": str(self.value), "vertices": inside}

    def _report(self, view: View) -> Report:
        rows, marks = self._marks()
        columns = view.name_columns(self.hypergraph.names, rows)
        columns |= {name: mark.astype(int).tolist() for name, mark in marks.items()}
        shown = self._facts(view), self._findings(view), self._notes()
        return Report(self.status, columns, *shown, scene=view.pictured(self._scene()))


def sides_scene(graph: Hypergraph, inside: np.ndarray, title: str, marked: Sequence[int]) -> Scene:
    classes = np.where(inside, "in the set", "outside").tolist()
    return Scene(graph, Vector(inside.astype(int)), title, classes=classes, marked=marked)


def exactly(value: mpq) -> str:
    """A fraction that is too long to read is given whole only in the JSON."""
    words = in_words(value)
    return words if words.startswith("about") else f"exactly {words}"
