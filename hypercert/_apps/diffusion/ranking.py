"""The result of ``pagerank``, and how it is shown."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from gmpy2 import mpq

from certify.internal import Mask, Positions

from ..._proofs import Report, at_least, at_most
from ..._show import Scene
from ..common import SweepCut, View, cut_facts, cut_line, in_components_of
from ..cuts import Swept

_MOST = mpq(2, 3)  # of a component. A cut near its middle may well be the one that was sought.


@dataclass(frozen=True, eq=False)
class PageRank(Swept):
    """``x`` is the PageRank vector p, or p_v / d_v if ``per_degree``.

    Attributes:
        best_ranks: by vertex, the best that its true rank can be. A rank is 1 + the number of
            vertices with a greater value.
        worst_ranks: the worst that it can be.
        cut: the sweep cut of p_v / d_v, or None if no prefix qualifies.
        per_degree: whether the values are divided by the degrees.
        improved: the best set near that of the sweep, if it was asked for.

    Examples:
        >>> found = hypercert.pagerank([["a", "b", "c"]], ["a"])
        >>> found.best_ranks.tolist(), found.worst_ranks.tolist()
        ([1, 2, 2], [1, 3, 3])
    """

    best_ranks: Positions = field(repr=False)
    worst_ranks: Positions = field(repr=False)
    cut: SweepCut | None = field(repr=False)
    per_degree: bool = False

    @property
    def proved_top(self) -> int:
        """How many vertices, from the top down, have a proved rank."""
        unproved = self.best_ranks[self.best_ranks != self.worst_ranks]
        return int(unproved.min()) - 1 if len(unproved) else len(self.best_ranks)

    @property
    def proved_groups(self) -> int:
        """Into how many groups the vertices fall, of which each is proved above the next."""
        return int(self._intervals.apart.sum())

    def _proved_ranks(self) -> int:
        return int((self.best_ranks == self.worst_ranks).sum())

    def _in_cut(self) -> Mask:
        inside = set(self.cut.vertices if self.cut else ())
        return np.array([name in inside for name in self.names], dtype=bool)

    def _findings(self, view: View) -> list[str]:
        no_cut = "sweep     no cut: no prefix has a volume below the total and within --max-volume"
        return [
            *super()._findings(view),
            f"ranks     {self._proved_ranks()} of {len(self.names)} proved, "
            f"the top {self.proved_top} among them",
            f"groups    {self.proved_groups} in a proved order; within a group, values may tie",
            cut_line(self.cut) if self.cut else no_cut,
            *self._improved_lines(view),
        ]

    def _notes(self) -> list[str]:
        if self.cut is None:
            return super()._notes()
        graph, degrees = self.hypergraph, self.hypergraph.degrees
        around = in_components_of(graph, np.flatnonzero(self._in_cut()))
        share = self.cut.volume / mpq(degrees.numerators[around].sum(), degrees.denominator)
        if share <= _MOST:
            return super()._notes()
        return [
            *super()._notes(),
            f"the sweep took most of a component ({int(100 * share)}% of its volume); "
            "for the cluster round the seeds, use `hypercert cluster`",
        ]

    def _report(self, view: View, positions: Positions | None = None) -> Report:
        rows, in_cut = view.rows_of(self._intervals), self._in_cut()
        best, worst = self.best_ranks[rows].tolist(), self.worst_ranks[rows].tolist()
        inside = view.name_columns(self.names, np.flatnonzero(in_cut))["name"]
        counts = {
            "proved_ranks": self._proved_ranks(),
            "proved_top": self.proved_top,
            "proved_groups": self.proved_groups,
        }
        cut, marks = self.cut and cut_facts(self.cut, inside), {"in_cut": in_cut[rows]}
        if self.improved is not None:
            marks["in_improved"] = np.isin(rows, self.improved._members)
        return (
            super()
            ._report(view)
            .plus(
                columns={
                    "best_rank": best,
                    "worst_rank": worst,
                    **{name: mark.astype(int).tolist() for name, mark in marks.items()},
                },
                facts={"per_degree": self.per_degree, **counts, "cut": cut},
                rules={"best_rank": at_most(best), "worst_rank": at_least(worst)},
            )
        )

    def _columns(self) -> dict[str, Sequence[object] | np.ndarray]:
        ranks = {"best_rank": self.best_ranks, "worst_rank": self.worst_ranks}
        return {**super()._columns(), **ranks, "in_cut": self._in_cut()}

    def _scene(self, title: str = "PageRank") -> Scene:
        scene = super()._scene(title + " per degree" * self.per_degree)
        if self.cut is None:
            return scene
        return replace(scene, conductances=self.cut.profile, cut_size=len(self.cut.vertices))
