"""The sweep cut: the prefix of an order of the vertices that has the least conductance."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph
from certify.internal import Integers, Mask, Positions, prefix_cuts

from ..._proofs import short_text
from ..._show import Displayed
from .rounding import shown_bar

_NAMED = 8


@dataclass(frozen=True, eq=False)
class SweepCut(Displayed):
    """The set S that a sweep chose: of the highest 1, 2, … vertices, the best separated.

    Attributes:
        vertices: the names in S, highest first.
        conductance: ``cut`` / min(``volume``, the volume of the rest), exactly.
        cut: the weight of the edges that leave S: those with a pin (of the tail, if they are
            directed) in S, and a pin (of the head) outside it.
        volume: the sum of the degrees in S.
        proved: whether the error bars put all of S above all other vertices, so that S is also
            a prefix of the true vector's order.
        profile: the conductance of the first 1, 2, … vertices.

    Examples:
        >>> cut = hypercert.pagerank([[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]], [1]).cut
        >>> cut.vertices, cut.conductance
        ((1, 2, 3), mpq(1,6))
    """

    vertices: tuple[Hashable, ...]
    conductance: mpq
    cut: mpq
    volume: mpq
    proved: bool
    profile: Sequence[mpq] = field(repr=False)

    def _headline(self) -> str:
        return f"of {len(self.vertices):,} vertices, conductance {_conductance_text(self)}"

    def _lines(self) -> list[str]:
        named = ", ".join(map(short_text, self.vertices[:_NAMED]))
        return [cut_line(self), f"vertices  {named}" + ", ..." * (len(self.vertices) > _NAMED)]


def sweep_cut(
    graph: Hypergraph,
    order: Positions,
    apart: Mask,
    names: Sequence[Hashable],
    degrees: Integers,
    total: int,
    max_volume: mpq,
) -> SweepCut | None:
    """The best prefix of ``order``, or None if none has a volume below the total and the cap.

    ``graph`` may be a part of the hypergraph, if it has every edge that could leave a prefix.
    ``apart``, ``names`` and ``degrees`` follow ``order``. The degrees and their ``total`` are those
    of the whole, over the weights' denominator.

    Among prefixes of equal conductance a proved one wins, since it splits no tie, and then the
    shortest.
    """
    volumes = np.cumsum(degrees)
    volumes = volumes[volumes <= min(total - 1, int(max_volume * total))]
    if not len(volumes):
        return None
    cuts, over = prefix_cuts(graph, order), graph.weights.denominator
    smaller = np.minimum(volumes, total - volumes) * int(cuts.denominator // over)
    profile = list(map(mpq, cuts.numerators[: len(volumes)], smaller))
    least = min(profile)
    best = max((k for k, value in enumerate(profile) if value == least), key=apart.item)
    cut, volume = mpq(cuts.numerators[best], cuts.denominator), mpq(volumes[best], over)
    return SweepCut(tuple(names[: best + 1]), least, cut, volume, bool(apart[best]), profile)


def cut_facts(cut: SweepCut, names: Sequence[object]) -> dict[str, object]:
    return {
        "conductance": str(cut.conductance),
        "weight": str(cut.cut),
        "volume": str(cut.volume),
        "proved": cut.proved,
        "vertices": names,
    }


def cut_line(cut: SweepCut) -> str:
    boundary = "proved" if cut.proved else "not proved"
    size, conductance = len(cut.vertices), _conductance_text(cut)
    return f"sweep     a set of {size}, conductance {conductance}; its boundary is {boundary}"


def _conductance_text(cut: SweepCut) -> str:
    value = str(cut.conductance)
    return f"exactly {value}" if len(value) <= 40 else f"at most {shown_bar(cut.conductance)}"
