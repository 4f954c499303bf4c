"""The arc-by-arc arithmetic of an interior-point step.

An arc has a flow f > 0 and a slack z > 0, and the method drives their product to 0. No loop here
looks up a node, so the compiler can take several arcs at a time.
"""

from typing import NamedTuple

import numpy as np

from ..kernels import halved, kernel, summing_kernel

_SECOND_ORDER_CAP = 3
_SOFTENING = 0.15  # An arc that is put back counts as so much less stiff.
_LEEWAY_BITS = 3
_TO_BOUNDARY = 0.99
_LEAST_SINGLE = 2.0**-126


class Arcs(NamedTuple):
    """The state of every arc."""

    flow: np.ndarray
    slack: np.ndarray
    mismatch: np.ndarray  # the drop in potential, less the slack
    weight: np.ndarray  # how stiff its surroundings are, with some leeway


def arc_weights(log_weight: np.ndarray) -> np.ndarray:
    """They only steer, so single precision will do, and its range."""
    return np.exp2((log_weight + _LEEWAY_BITS).clip(-120, 120), dtype=np.float32)


class Direction(NamedTuple):
    """A Newton direction, and where it would take each arc past 0. That only steers, too."""

    flow: np.ndarray
    slack: np.ndarray
    crossing: np.ndarray  # the length of step at which f or z reaches 0
    cost: np.ndarray  # a step of length t past that is off by cost·(t − crossing)² of the gap


@halved
@kernel
def conduct(arcs: Arcs, resistance: float, floor: float, conductance: np.ndarray) -> None:
    """Each arc as a resistor: f/z, with a resistance in series and the floor in parallel."""
    f, z = arcs.flow, arcs.slack
    for k in range(len(f)):
        conductance[k] = f[k] / (z[k] + resistance * f[k]) + floor


@halved
@kernel
def aim(
    arcs: Arcs, step: Direction, resistance: float, goal: float, mean: float, extrapolate: bool
) -> None:
    """The change that brings each f·z to the goal, and the flow that it adds at fixed potentials.

    They take the places of ``step.flow`` and ``step.slack``, which are the predictor's unless the
    goal is 0. Its second-order term is capped: where it is huge, the predictor has overshot and
    says little. Late in a run, the pace is set by arcs on which f and z vanish together. There the
    predictor points the right way but goes only half as far as it should, so ``extrapolate``
    solves for its length.
    """
    f, z, mismatch, df, dz = arcs.flow, arcs.slack, arcs.mismatch, step.flow, step.slack
    for k in range(len(f)):
        product = f[k] * z[k]
        cap = _SECOND_ORDER_CAP * (product + mean)
        bend = min(max(df[k] * dz[k], -cap), cap) if goal > 0 else 0.0
        change = goal - product - bend
        if extrapolate and bend > 0 and goal < product:
            room = max(1 - 4 * bend / product * (1 - goal / product), goal / product)
            change = 2 * (goal - product) / (1 + np.sqrt(room))
        df[k], dz[k] = change, (change - f[k] * mismatch[k]) / (z[k] + resistance * f[k])


@halved
@kernel
def follow(
    arcs: Arcs, step: Direction, conductance: np.ndarray, resistance: float, gap: float
) -> None:
    """Complete the direction that ``aim`` began. ``step.slack`` holds the change of each drop.

    To be past 0 costs an arc f²/c, or c·z², where c is its conductance or its weight,
    whichever is less. By their weights alone, heavy edges between light ones would keep every step
    short.
    """
    f, z, mismatch, weight = arcs
    df, dz, crossing, cost = step
    for k in range(len(f)):
        flow, slack, change, opening = f[k], z[k], df[k], dz[k] + mismatch[k]
        c = min(conductance[k], weight[k])
        more = (change - flow * opening) / (slack + resistance * flow)
        # The two are equal; each is the accurate one on its own side.
        from_flow, from_drop = (change - slack * more) / flow, opening + resistance * more
        wider = from_flow if resistance * flow > slack else from_drop
        flow_first = more * slack < wider * flow
        value, fall = flow if flow_first else slack * c, -more if flow_first else -wider * c
        df[k], dz[k], cost[k] = more, wider, fall * fall / (c * gap)
        crossing[k] = max(value / max(fall, value / 2), _LEAST_SINGLE)


@halved
@summing_kernel
def _overshoot(crossing: np.ndarray, cost: np.ndarray, length: float) -> float:
    """The share of the gap by which arcs are off after a step of that length."""
    off = 0.0
    for k in range(len(crossing)):
        past = length - crossing[k]
        off += cost[k] * past * past if past > 0 else 0.0
    return off


def reach(step: Direction, allowance: float) -> float:
    """The longest step, at most 1, after which the arcs that pass 0 are off by the allowance."""
    length = long = 1.0
    short = min(_TO_BOUNDARY * float(step.crossing.min()), long)
    for _ in range(7 if allowance > 0 else 0):
        if short == long:
            break
        if _overshoot(step.crossing, step.cost, length) > allowance:
            long = length
        else:
            short = length
        length = (short + long) / 2
    return short


def full_overshoot(step: Direction) -> float:
    """The share of the gap by which arcs are off after the whole step."""
    return _overshoot(step.crossing, step.cost, 1.0)


def mean_product(arcs: Arcs, step: Direction, length: float) -> float:
    """The mean of |f·z| after a step of that length."""
    return _products(arcs, step, length) / len(arcs.flow)


@halved
@summing_kernel
def _products(arcs: Arcs, step: Direction, length: float) -> float:
    f, z, df, dz = arcs.flow, arcs.slack, step.flow, step.slack
    total = 0.0
    for k in range(len(f)):
        total += abs((f[k] + length * df[k]) * (z[k] + length * dz[k]))
    return total


@halved
@kernel
def move(
    arcs: Arcs,
    step: Direction,
    conductance: np.ndarray,
    resistance: float,
    length: float,
    least: float,
) -> None:
    """Take the step.

    An arc whose f·z ends below the least is put back on that curve, with f − c·z unchanged.
    ``step.flow`` becomes the change of current from high to low.
    """
    f, z, mismatch, weight = arcs
    df, dz = step.flow, step.slack
    for k in range(len(f)):  # Without a branch.
        more, wider, scale = (
            length * df[k],
            length * dz[k],
            _SOFTENING * min(conductance[k], weight[k]),
        )
        flow, slack = f[k] + more, z[k] + wider
        outside = (flow * slack < least) | (flow < 0)
        lead, lesser = flow - scale * slack, min(flow, scale * slack)
        larger = (abs(lead) + np.sqrt(lead * lead + 4 * scale * least)) / 2
        smaller = scale * least / larger
        back = smaller - lesser if outside else 0.0
        put_flow = larger if lead > 0 else smaller
        put_slack = (smaller if lead > 0 else larger) / scale
        f[k], z[k] = put_flow if outside else flow, put_slack if outside else slack
        # The residuals get the changes as meant: a large f or z rounds them away, harmlessly.
        mismatch[k] = (1 - length) * mismatch[k] - resistance * more - back / scale
        df[k] = -(more + back)


@halved
@summing_kernel
def gap_of(arcs: Arcs, conductance: np.ndarray) -> float:
    """Σ f·z, with what the mismatch may add."""
    f, z, mismatch, weight = arcs
    gap = 0.0
    for k in range(len(f)):
        off = abs(mismatch[k])
        gap += f[k] * z[k] + off * min(conductance[k] * off, weight[k] * off, f[k])
    return gap
