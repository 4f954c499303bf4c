"""The result of a local diffusion, and how it is shown."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from gmpy2 import mpq

import certify
from certify import Certificate, Vector
from certify.internal import Positions, bars_from_gap

from ..._core import Solution
from ..._io import counted
from ..._proofs import Report, at_least
from ..._show import Scene
from ..common import (
    Intervals,
    Part,
    SweepCut,
    View,
    cut_facts,
    cut_line,
    falling,
    incidence,
    shown_bar,
    sweep_cut,
    taken,
)
from ..cuts import Swept
from .diffusions import Diffusion, Posed


@dataclass(frozen=True, eq=False)
class LocalSolution:
    """x is 0 on the part's boundary, so the verdict holds for the whole (``Posed.extended``)."""

    diffusion: Diffusion
    part: Part
    posed: Posed
    solution: Solution


@dataclass(frozen=True, eq=False)
class Cluster(Swept):
    """The vertices that a diffusion raised above 0, highest first, and the cluster among them.

    ``names``, ``x``, ``error_bars`` and ``by_name`` hold only those vertices.

    Attributes:
        cut: the sweep cut of those vertices: ``cut.vertices`` is the cluster. It is None if none
            rose, or the first has all the volume.
        rest_at_most: no vertex that is left out has a true value above this.
        improved: the best set near that of the sweep, if it was asked for.

    Examples:
        >>> found = hypercert.cluster([[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]], [1], volume=3)
        >>> hypercert.check(found.problem, found.certificate).status
        'certified'
    """

    cut: SweepCut | None
    rest_at_most: mpq
    _positions: Positions
    _local: LocalSolution

    @cached_property
    def names(self) -> Sequence[Hashable]:
        """The vertices above 0, highest first."""
        return tuple(self.hypergraph.names[v] for v in self._positions.tolist())

    @property
    def problem(self) -> certify.Problem:
        """The diffusion on the whole hypergraph. Building it takes time in proportion to that."""
        return self._whole.problem

    @cached_property
    def certificate(self) -> Certificate:
        """The proof for ``problem``, which ``check`` accepts with the same gap."""
        return self._local.posed.extended(self._local.solution.certificate, self._whole)

    @cached_property
    def _whole(self) -> Posed:
        return self._local.diffusion.pose(Part.all_of(self.hypergraph))

    def _size(self) -> int:
        return len(self.cut.vertices) if self.cut else 0

    def _findings(self, view: View) -> list[str]:
        rest = f"within {shown_bar(self.rest_at_most)} of" if self.rest_at_most else "exactly"
        others = f"; the others are {rest} 0"
        touched, pins = len(self._local.part.pins), len(self.hypergraph.pins)
        return [
            *super()._findings(view),
            f"above 0   {counted(len(self.names), 'vertex', 'vertices')}"
            + others * (len(self.names) < self.hypergraph.n),
            f"solved    on {touched:,} of the {pins:,} pins, and proved for all",
            cut_line(self.cut) if self.cut else "sweep     no cut",
            *self._improved_lines(view),
        ]

    def _covers_all(self) -> bool:
        """Whether every vertex that the seeds can reach is above 0.

        The part may hold others: a pin of a tail does not rise because its fellows do.
        """
        reached = incidence(self.hypergraph).reached_from(self._positions)
        return bool(len(self._positions) and np.isin(reached, self._positions).all())

    def _notes(self) -> list[str]:
        if not self._covers_all():
            return super()._notes()
        smaller = (
            "a smaller volume or size"
            if self._local.diffusion.delta is None
            else "a larger --kappa"
        )
        return [
            *super()._notes(),
            f"the diffusion covered all that the seeds can reach; {smaller} keeps it local",
        ]

    def _headline(self) -> str:
        return f"{self.status}: a set of {self._size():,}, among {len(self.names):,} above 0"

    def _report(self, view: View, positions: Positions | None = None) -> Report:
        rows, size = view.rows_of(self._intervals), self._size()
        inside = view.name_columns(self.hypergraph.names, self._positions[:size])["name"]
        facts = {
            "rest_at_most": shown_bar(self.rest_at_most),
            "pins_solved": len(self._local.part.pins),
            "cut": self.cut and cut_facts(self.cut, inside),
        }
        report = (
            super()
            ._report(view, self._positions)
            .plus(
                columns={"in_cut": (rows < size).astype(int).tolist()},
                facts=facts,
                rules={"rest_at_most": at_least([self.rest_at_most])},
            )
        )
        if self.improved is None:
            return report
        # The improved set may hold vertices that never rose, so its own rows take their place.
        better = self.improved._report(view)
        return replace(report, columns=better.columns, scene=better.scene)

    def _columns(self) -> dict[str, Sequence[object] | np.ndarray]:
        return {**super()._columns(), "in_cut": np.arange(len(self.names)) < self._size()}

    def _scene(self, title: str = "Cluster") -> Scene:
        """Only the part that was solved: all the rest is 0."""
        local, part = self._local, self._local.part
        return replace(
            super()._scene(title),
            graph=part.graph,
            values=local.solution.certificate.x[: part.graph.n],
            names=[self.hypergraph.names[v] for v in part.vertices.tolist()],
            marked=np.searchsorted(part.vertices, local.diffusion.seeds).tolist(),
            conductances=self.cut.profile if self.cut else (),
            cut_size=self._size(),
        )


def cluster_of(local: LocalSolution) -> Cluster:
    """Sweep the vertices above 0. The others would spoil the sweep, as they have no order."""
    part, verdict = local.part, local.solution.verdict
    whole, index, gap = part.whole, incidence(part.whole), verdict.bregman_bound()
    x, every_bar = verdict.certificate.x, verdict.error_bars()
    above = np.flatnonzero(x.numerators[: part.graph.n] > 0)
    above = above[falling(x.numerators[above])]
    x, bars = taken(x, above), [every_bar[v] or mpq(0) for v in above.tolist()]

    # The widest bar that any vertex could have is that of the least degree.
    least_mass = local.diffusion.mass * mpq(index.least_degree, whole.degrees.denominator)
    rest = bars_from_gap(certify.Problem([], [0], mass=[least_mass]), gap)[0] or mpq(0)
    with_rest = Intervals.of(Vector([*x.numerators, 0], x.denominator), [*bars, rest])

    positions = part.vertices[above]
    names = [whole.names[v] for v in positions.tolist()]
    degrees = whole.degrees.numerators[positions]
    cut = sweep_cut(part.graph, above, with_rest.apart, names, degrees, index.volume, mpq(1))
    history = local.solution.history
    return Cluster(whole, x, bars, verdict.status, gap, history, cut, rest, positions, local)
