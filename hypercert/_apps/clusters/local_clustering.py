"""Two strongly local diffusions, from what the user asks for."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, InputError
from certify.internal import Number, Positions, brief, in_words

from ..._io import Edges, EdgeWeights, as_hypergraph
from ..._show import ProgressOption, working
from ..common import Accuracy, Vertices, incidence, only_edges, positions_of, positive, whole_number
from .parts import Diffusion
from .result import Cluster, cluster_of
from .working_set import solve_locally

_FLOW_LAMBDA = mpq(1, 10**4)
_OVERFILL = 3  # Times the volume sought, so that the mass spills past the cluster's edge.
_QUADRATIC_DEFAULTS = {"gamma": "0.1", "kappa": "0.01", "delta": "1"}


def cluster(
    edges: Edges,
    seeds: Vertices,
    volume: Number | None = None,
    *,
    size: int | None = None,
    method: str = "flow",
    gamma: Number | None = None,
    kappa: Number | None = None,
    delta: Number | None = None,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    exact: bool = False,
    progress: ProgressOption = None,
) -> Cluster:
    """Find the cluster round some seeds, in time that follows its size and not the hypergraph's.

    The first call on a ``Hypergraph`` indexes it. To gain from that, pass the same one again.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        seeds: some vertices of the cluster.
        volume: for ``flow``, about how large the cluster is, as the sum of its degrees.
        size: the same as a number of vertices. The volume is so many mean degrees, and is doubled
            until at least so many vertices rise.
        method: ``flow``, for flow diffusion; or ``quadratic``, for the diffusion of Liu et al.
        gamma: for ``quadratic``, how firmly values are held near the seeds; 0.1 by default.
        kappa: for ``quadratic``, in (0, 1). The vertices above 0 have at most 1/κ times the
            seeds' volume; 0.01 by default.
        delta: for ``quadratic``, the weight between the two ends of an edge's gadget, as a
            multiple of the edge's own; 1 by default.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        rtol: the relative gap; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap.
        exact: solve with a gap of 0, which suits only small input.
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
    graph = as_hypergraph(only_edges(edges), weights, vertices)
    accuracy, at = Accuracy.of(rtol, atol, exact), _seed_positions(graph, seeds)
    settings = {"gamma": gamma, "kappa": kappa, "delta": delta}
    if method == "flow":
        _refuse(settings, method)
        diffusion = _flow(graph, at, volume, size)
    elif method == "quadratic":
        _refuse({"volume": volume, "size": size}, method)
        diffusion = _quadratic(at, settings)
    else:
        raise InputError(f"method: expected flow or quadratic, not {brief(method)}")
    with working("cluster", progress):
        found = cluster_of(solve_locally(graph, diffusion, accuracy))
        while size and found and len(found.names) < size and not found._covers_all():
            diffusion = replace(diffusion, source=2 * diffusion.source)
            found = cluster_of(solve_locally(graph, diffusion, accuracy))
    return found


def _seed_positions(graph: Hypergraph, seeds: Vertices) -> Positions:
    at = np.array(positions_of(graph, seeds, "seeds"), dtype=np.int64)
    if not len(at):
        raise InputError("seeds: name at least one vertex")
    for v in at[graph.isolated[at]].tolist():
        raise InputError(f"seeds: the vertex {brief(graph.names[v])} is in no edge")
    return at


def _refuse(arguments: dict[str, Number | None], method: str) -> None:
    for name, value in arguments.items():
        if value is not None:
            raise InputError(f"--{name} does not apply to --method {method}")


def _flow(
    graph: Hypergraph, seeds: Positions, volume: Number | None, size: int | None
) -> Diffusion:
    """Mass is put on the seeds by degree, and each vertex holds up to its degree."""
    degrees, index = graph.degrees, incidence(graph)
    own = mpq(degrees.numerators[seeds].sum(), degrees.denominator)
    if volume is not None and size is None:
        sought = positive(volume, "volume")
    elif size is not None and volume is None:
        mean = mpq(index.volume, degrees.denominator * index.vertices_in_edges)
        sought = max(whole_number(size, "size") * mean, own)
    else:
        raise InputError("say how large it is, with one of --volume and --size (volume=, size=)")
    if _OVERFILL * sought <= own:
        raise InputError(
            f"volume: {in_words(sought)} is too small to spread, as the degrees of the seeds "
            f"alone sum to {in_words(own)}"
        )
    return Diffusion(seeds, mass=_FLOW_LAMBDA, source=_OVERFILL * sought / own, sink=mpq(1))


def _quadratic(seeds: Positions, settings: dict[str, Number | None]) -> Diffusion:
    gamma, kappa, delta = (
        positive(_QUADRATIC_DEFAULTS[name] if value is None else value, name)
        for name, value in settings.items()
    )
    if kappa >= 1:
        raise InputError("kappa: must be below 1, or no vertex rises above 0")
    return Diffusion(seeds, mass=gamma, source=gamma, sink=kappa * gamma, delta=delta)
