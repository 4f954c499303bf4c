"""Two strongly local diffusions, from what the user asks for."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Literal

import numpy as np
from gmpy2 import mpq

import certify
from certify import InputError
from certify.internal import Number, SplitRule, brief, in_words

from ..._io import Edges, EdgeWeights
from ..._proofs import Refuted, Report, Vertex
from ..._show import ProgressOption
from ..common import (
    Accuracy,
    Application,
    Part,
    ProofOption,
    Prover,
    Vertices,
    exact_text,
    hypergraph_of,
    incidence,
    positions_of,
    positive,
    require_distinct,
    whole_number,
)
from ..cuts import Epsilon, asked_epsilon, improved_sweep, improved_words
from .diffusions import Diffusion, Posed
from .result import Cluster, LocalSolution, cluster_of
from .working_set import find_working_set

_FLOW_LAMBDA = mpq(1, 10**4)
_OVERFILL = 3  # Times the volume sought, so that the mass spills past the cluster's edge.
_QUADRATIC_DEFAULTS = {"gamma": "0.1", "kappa": "0.01", "delta": "1"}
_SETTINGS = {"flow": ("volume", "size"), "quadratic": tuple(_QUADRATIC_DEFAULTS)}


@dataclass(frozen=True, eq=False)
class ClusterQuestion(Application[Cluster]):
    command = "cluster"

    seeds: tuple[Vertex, ...]
    method: Literal["flow", "quadratic"]
    accuracy: Accuracy
    volume: mpq | None = None
    size: int | None = None
    gamma: mpq | None = None
    kappa: mpq | None = None
    delta: mpq | None = None
    epsilon: Epsilon | None = None

    def __post_init__(self) -> None:
        if not self.seeds:
            raise InputError("seeds: name at least one vertex")
        require_distinct(self.seeds, "seeds")
        for v in self.seeds:
            if self.graph.isolated[v]:
                raise InputError(f"seeds: the vertex {brief(self.graph.names[v])} is in no edge")
        if self.method not in _SETTINGS:
            raise InputError(f"method: expected flow or quadratic, not {brief(self.method)}")
        for method, names in _SETTINGS.items():
            for name in names:
                if method != self.method and getattr(self, name) is not None:
                    raise InputError(f"--{name} does not apply to --method {self.method}")
        self._diffusion()

    def _diffusion(self) -> Diffusion:
        return self._flow() if self.method == "flow" else self._quadratic()

    def _flow(self) -> Diffusion:
        """Mass is put on the seeds by degree, and each vertex holds up to its degree."""
        degrees, index, seeds = self.graph.degrees, incidence(self.graph), np.array(self.seeds)
        own = mpq(degrees.numerators[seeds].sum(), degrees.denominator)
        if self.volume is not None and self.size is None:
            sought = positive(self.volume, "volume")
        elif self.size is not None and self.volume is None:
            mean = mpq(index.volume, degrees.denominator * index.vertices_in_edges)
            sought = max(whole_number(self.size, "size") * mean, own)
        else:
            raise InputError(
                "say how large it is, with one of --volume and --size (volume=, size=)"
            )
        if _OVERFILL * sought <= own:
            raise InputError(
                f"volume: {in_words(sought)} is too small to spread, as the degrees of the seeds "
                f"alone sum to {in_words(own)}"
            )
        return Diffusion(seeds, mass=_FLOW_LAMBDA, source=_OVERFILL * sought / own, sink=mpq(1))

    def _quadratic(self) -> Diffusion:
        if self.graph.counted:
            raise InputError(
                "--method quadratic has a splitting function of its own, which --delta sets; "
                "for edges that count their pins, use --method flow"
            )
        gamma, kappa, delta = (positive(getattr(self, name), name) for name in _QUADRATIC_DEFAULTS)
        if kappa >= 1:
            raise InputError("kappa: must be below 1, or no vertex rises above 0")
        seeds = np.array(self.seeds)
        return Diffusion(seeds, mass=gamma, source=gamma, sink=kappa * gamma, delta=delta)

    def words(self) -> str:
        given = ((name, getattr(self, name)) for name in _SETTINGS[self.method])
        settings = (f"{name} {exact_text(mpq(value))}" for name, value in given if value)
        return (
            f"the cluster round {self.view.listed(self.graph, self.seeds)}, by {self.method} "
            f"diffusion with {', '.join(settings)}; {self.accuracy.words()}"
            + improved_words(self.epsilon)
        )

    def answer(self, prover: Prover) -> Cluster:
        diffusion = self._diffusion()
        found = cluster_of(self._solve(diffusion, prover, ()))
        while self.size and found and len(found.exact_x) < self.size and not found._covers_all():
            diffusion = _further(diffusion, found, self.size)
            found = cluster_of(self._solve(diffusion, prover, found._positions.tolist()))
        return found._with(improved_sweep(self.graph, found.cut, self.epsilon, prover))

    def _solve(self, diffusion: Diffusion, prover: Prover, risen: Iterable[int]) -> LocalSolution:
        """Any working set will do, if it holds the seeds and x is 0 on its boundary."""

        @lru_cache(1)
        def on(working: tuple[int, ...]) -> tuple[Part, Posed]:
            part = Part.around(self.graph, np.array([*self.seeds, *working], dtype=np.int64))
            return part, diffusion.pose(part)

        search = partial(find_working_set, self.graph, diffusion, self.accuracy, risen, on)
        working, solution = prover.search(
            tuple[Vertex, ...], search, lambda working: on(working)[1].problem, self.accuracy
        )
        part, posed = on(working)
        if solution.certificate.x.numerators[: part.graph.n][part.boundary].any():
            raise Refuted("x is not 0 on the boundary of the part that was solved")
        return LocalSolution(diffusion, part, posed, solution)

    def report(self, answer: Cluster) -> Report:
        return answer._report(self.view)


def _further(diffusion: Diffusion, found: Cluster, size: int) -> Diffusion:
    """One that raises more vertices than this did.

    Along a thin cluster, x grows so high that the term λ d x swallows what is put in, and twice as
    much reaches only a fixed number of steps further. Then λ falls: the reach grows as 1/√λ.
    """
    degrees, x = found.hypergraph.degrees.numerators, found.exact_x
    swallowed = diffusion.mass * mpq(np.dot(degrees[found._positions], x.numerators), x.denominator)
    if 2 * swallowed <= diffusion.source * degrees[diffusion.seeds].sum():
        return replace(diffusion, source=2 * diffusion.source)
    return replace(diffusion, mass=diffusion.mass / (_OVERFILL * int(size) // len(x)) ** 2)


def cluster(
    edges: Edges,
    seeds: Vertices,
    volume: Number | None = None,
    *,
    size: int | None = None,
    method: Literal["flow", "quadratic"] = "flow",
    gamma: Number | None = None,
    kappa: Number | None = None,
    delta: Number | None = None,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    split: SplitRule | None = None,
    improve: bool = False,
    epsilon: Number | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    proof: ProofOption = None,
    progress: ProgressOption = None,
) -> Cluster:
    """Find the cluster round some seeds, in time that follows its size and not the hypergraph's.

    The first call on a ``Hypergraph`` indexes it. To gain from that, pass the same one again.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        seeds: some vertices of the cluster.
        volume: for ``flow``, about how large the cluster is, as the sum of its degrees.
        size: the same as a number of vertices. The volume is so many mean degrees, and the
            diffusion is taken further until at least so many vertices rise.
        method: ``flow``, for flow diffusion; or ``quadratic``, for the diffusion of Liu et al.
        gamma: for ``quadratic``, how firmly values are held near the seeds; 0.1 by default.
        kappa: for ``quadratic``, in (0, 1). The vertices above 0 have at most 1/κ times the
            seeds' volume; 0.01 by default.
        delta: for ``quadratic``, the weight between the two ends of an edge's gadget, as a
            multiple of the edge's own; 1 by default.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        split: as in ``Problem``, for ``flow``.
        improve: hand the sweep's set to ``improve``, whose answer is then ``improved``.
        epsilon: as in ``improve``.
        rtol: the relative gap; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
        proof: a file to write the proof to, for ``verify``.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        The vertices above 0 with their bars, the cluster in ``cut``, and a proof on request.

    Raises:
        InputError: for a seed that is unknown or in no edge, a volume too small for the seeds, an
            argument of the other method, or edges that ``Problem`` refuses.

    Examples:
        >>> edges = [[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]]
        >>> hypercert.cluster(edges, seeds=[1], volume=3).cut.vertices
        (1, 2, 3)
    """
    graph, accuracy = hypergraph_of(edges, weights, vertices, split), Accuracy.of(rtol, atol, exact)
    given = {"volume": volume, "gamma": gamma, "kappa": kappa, "delta": delta}
    settings = dict[str, Number](_QUADRATIC_DEFAULTS if method == "quadratic" else {})
    settings |= {name: value for name, value in given.items() if value is not None}
    numbers = {name: certify.exact(value, name) for name, value in settings.items()}
    at = positions_of(graph, seeds, "seeds")
    after = asked_epsilon(improve, epsilon)
    question = ClusterQuestion(graph, at, method, accuracy, size=size, epsilon=after, **numbers)
    return question.ask(proof, progress)
