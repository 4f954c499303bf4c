"""Drawing a problem: a hypergraph, the terms at its vertices, and a demand."""

from fractions import Fraction
from typing import Unpack

from hypothesis import strategies as st

from certify import Hypergraph, InputError
from certify.internal import Number, brief

from .._core import Problem
from ._cuts import cuts
from ._demands import draw_carried_demand, draw_demand, find_sources
from ._hypergraphs import Shape, hypergraphs
from ._numbers import SELDOM, amount_styles, factors
from ._vertices import draw_terms


def problems(
    *,
    regularized: bool | None = None,
    zero_demand: bool = True,
    max_scale: Number = 1e9,
    max_spread: Number = 1e3,
    dyadic: bool = True,
    fixed: bool = False,
    mass: bool = False,
    at_least: bool = False,
    at_most: bool = False,
    system: bool = False,
    unbounded: bool = False,
    cost: str = "quadratic",
    cut: bool = False,
    **shape: Unpack[Shape],
) -> st.SearchStrategy[Problem]:
    """Problems that have an optimum.

    With the defaults, ``demand_array``, ``weights_array`` and ``lam_float`` are exact, and the
    optimum rounded to doubles passes rtol = 1e-6 with room to spare. Fixed values, masses, bounds
    and direction occur only when asked for, and then in most problems, not all.

    Args:
        regularized: true for λ > 0 only, false for λ = 0 only.
        zero_demand: whether the demand may be zero, where only an ``atol`` lets any noise pass.
        max_scale: the weights share a factor between 1/max_scale and max_scale, and so does the
            demand. Masses go with the weights, and bounds with the demand over the weights.
        max_spread: bounds the ratio of two weights, of two amounts that make up the demand, of two
            masses, and λ and 1/λ.
        dyadic: if false, numbers may be thirds or tenths, which no float holds exactly.
        fixed: whether vertices may have fixed values.
        mass: whether vertices may have masses.
        at_least: whether vertices may have lower bounds.
        at_most: whether vertices may have upper bounds.
        system: only linear systems, which have edges of two pins, masses and λ = 0.
        unbounded: also problems with no optimum, for which ``solve`` raises ``InfeasibleError``.
            They need direction, a bound or the linear cost.
        cost: "quadratic" or "linear".
        cut: only least cuts, from the source 0 to the last vertex, the sink. The cost is linear,
            x lies between 0 and 1, there is no demand, and the weights are floats such as 0.1.
            ``max_edges`` is then 48 by default.
        **shape: the other keywords of ``hypergraphs``, such as ``directed`` and ``counted``.

    Returns:
        A strategy of ``Problem`` objects.

    Raises:
        InputError: if the bounds leave nothing to draw.

    Examples:
        >>> from hypothesis import find
        >>> from hypercert.strategies import problems
        >>> find(problems(fixed=True), lambda problem: problem.fixed.any()).n
        2
    """
    if cost not in ("quadratic", "linear"):
        raise InputError(f"cost: expected quadratic or linear, not {brief(cost)}")
    if cut:
        if any([regularized, fixed, mass, at_least, at_most, system, unbounded, not zero_demand]):
            raise InputError("a cut has a source and a sink, and no demand, lambda, mass or bounds")
        return cuts(shape, max_scale, max_spread)
    if system:
        if cost == "linear" or shape.get("counted"):
            raise InputError("a system has the quadratic cost, and no splitting function")
        sizes = shape.get("min_edge_size", 2), shape.get("max_edge_size") or 2
        if sizes != (2, 2) or any([regularized, fixed, at_least, at_most, shape.get("directed")]):
            raise InputError("a system has edges of two pins, and no lambda, bounds or direction")
        shape["min_edge_size"] = shape["max_edge_size"] = 2
        regularized, mass = False, True
    wanted = {"fixed": fixed, "mass": mass, "at_least": at_least, "at_most": at_most}
    kinds = {kind for kind in wanted if wanted[kind]}
    graphs = hypergraphs(max_scale=max_scale, max_spread=max_spread, dyadic=dyadic, **shape)
    scales, styles = factors(max_scale, dyadic), amount_styles(max_spread, dyadic)
    ratios = factors(max_spread, dyadic)
    no_flow = shape.get("max_edge_size") == 1 and regularized is False
    if not (zero_demand or kinds) and (no_flow or shape.get("max_edges") == 0):
        raise InputError("with these bounds the demand can only be zero")

    # A seed must keep its meaning, so a kind that is not asked for makes no draw.
    @st.composite
    def build(draw: st.DrawFn) -> Problem:
        graph = draw(graphs)
        positive = (
            draw(st.sampled_from([False, False, True])) if regularized is None else regularized
        )
        lam = draw(ratios) if positive else 0
        terms = draw_terms(draw, graph.n, kinds, styles)
        bounded = bool(terms.at_least or terms.at_most)  # Bounds can drive x with no demand.
        sources = find_sources(graph, terms, positive, unbounded)
        scale, demand = Fraction(1), [Fraction(0)] * graph.n
        weight = _weight_scale(graph)
        loaded = sources and not (zero_demand and draw(SELDOM) and (bounded or draw(SELDOM)))
        if cost == "linear":  # The weights limit the demand, and leave the size of x open.
            scale = weight * (1 if positive else draw(scales))
            if loaded and unbounded and draw(st.booleans()):
                demand = [weight * amount for amount in draw_demand(draw, graph.n, sources, styles)]
            elif loaded:
                demand = draw_carried_demand(draw, graph, terms, positive, weight, styles)
        elif loaded:
            scale = draw(scales)
            demand = [scale * amount for amount in draw_demand(draw, graph.n, sources, styles)]
        mass_unit = weight * draw(ratios) if terms.mass else 0
        if cost == "linear":
            mass_unit *= weight / scale
        # Bounds near the size that x would have are the ones that sometimes hold it.
        x_unit = scale / weight * draw(ratios) if bounded else 0
        return Problem(
            graph,
            demand,
            lam=lam,
            cost=cost,
            mass={v: mass_unit * amount for v, amount in terms.mass.items()} or None,
            at_least={v: x_unit * value for v, value in terms.at_least.items()} or None,
            at_most={v: x_unit * value for v, value in terms.at_most.items()} or None,
        )

    return build() if zero_demand else build().filter(lambda problem: any(problem.demand))


def _weight_scale(graph: Hypergraph) -> Fraction:
    """A power of two near the smallest weight."""
    least = min(graph.weights, default=1)
    return Fraction(2) ** (least.numerator.bit_length() - least.denominator.bit_length())
