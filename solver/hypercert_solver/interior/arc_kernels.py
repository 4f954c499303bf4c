"""The arc-by-arc arithmetic of an interior-point step: f is the flow, z the slack, w the weight.

No loop here looks up a node, so the compiler can take several arcs at a time.
"""

from typing import Any

import numpy as np

from ..kernels import halved, kernel, summing_kernel

_SECOND_ORDER_CAP = 3
_STIFFENING = 3  # An arc that is put back counts as so much stiffer than its edge.
_TO_BOUNDARY = 0.99


@halved
@kernel
def conduct(f: np.ndarray, z: np.ndarray, give: Any, floor: Any, conductance: np.ndarray) -> None:
    """Each arc as a resistor, held between two bounds."""
    for k in range(len(f)):
        conductance[k] = f[k] / (z[k] + give * f[k]) + floor


@halved
@kernel
def aim(
    f: np.ndarray, z: np.ndarray, df: np.ndarray, dz: np.ndarray, mismatch: np.ndarray, give: Any,
    goal: Any, mean: Any, late: bool, change: np.ndarray, push: np.ndarray,
) -> None:  # fmt: skip
    """The change that brings each f·z to the goal, and the flow that it adds at fixed potentials.

    df and dz are the predictor's, or 0. Their product is capped: where it is huge, the predictor
    has overshot and says little. Late in a run, the pace is set by arcs on which f and z vanish
    together. There the predictor points the right way but goes only half as far as it should, so
    its length is solved for.
    """
    for k in range(len(f)):
        product = f[k] * z[k]
        cap = _SECOND_ORDER_CAP * (product + mean)
        bend = min(max(df[k] * dz[k], -cap), cap)
        wanted = goal - product - bend
        if late and bend > 0 and goal < product:
            room = max(1 - 4 * bend / product * (1 - goal / product), goal / product)
            wanted = 2 * (goal - product) / (1 + room**0.5)
        change[k] = wanted
    for k in range(len(f)):
        push[k] = (change[k] - f[k] * mismatch[k]) / (z[k] + give * f[k])


@halved
@kernel
def follow(
    f: np.ndarray, z: np.ndarray, df: np.ndarray, dz: np.ndarray, mismatch: np.ndarray, give: Any,
    w: np.ndarray, change: np.ndarray, drop: np.ndarray, crossing: np.ndarray, cost: np.ndarray,
) -> None:  # fmt: skip
    """Write df and dz for a change of the drops, and where each arc would pass 0.

    After a step of length t past its crossing, an arc is off by an energy of cost·(t − crossing)².
    """
    for k in range(len(f)):
        df[k] = (change[k] - f[k] * (drop[k] + mismatch[k])) / (z[k] + give * f[k])
    for k in range(len(f)):
        # The two are equal; each is the accurate one on its own side.
        from_flow = (change[k] - z[k] * df[k]) / f[k]
        from_drop = drop[k] + mismatch[k] + give * df[k]
        dz[k] = from_flow if f[k] > z[k] * w[k] else from_drop
    for k in range(len(f)):
        flow, slack, less, narrower = f[k], z[k] * w[k], -df[k], -dz[k] * w[k]
        flow_first = less * slack > narrower * flow
        value, fall = flow if flow_first else slack, less if flow_first else narrower
        crossing[k], cost[k] = value / max(fall, value / 2), fall * fall / w[k]


@halved
@summing_kernel
def overshoot(crossing: np.ndarray, cost: np.ndarray, length: Any) -> Any:
    """The energy by which arcs are off after a step of that length."""
    off = zero = length * 0
    for k in range(len(crossing)):
        past = length - crossing[k]
        off += cost[k] * past * past if past > 0 else zero
    return off


def reach(crossing: np.ndarray, cost: np.ndarray, allowance: Any) -> Any:
    """The longest step, at most 1, after which the arcs that pass 0 are off by the allowance."""
    length = long = allowance * 0 + 1
    short = min(_TO_BOUNDARY * crossing.min(), long)
    for _ in range(7 if allowance > 0 else 0):
        if short == long:
            break
        if overshoot(crossing, cost, length) > allowance:
            long = length
        else:
            short = length
        length = (short + long) / 2
    return short


def mean_product(f: np.ndarray, z: np.ndarray, df: np.ndarray, dz: np.ndarray, length: Any) -> Any:
    return _products(f, z, df, dz, length) / len(f)


@halved
@summing_kernel
def _products(f: np.ndarray, z: np.ndarray, df: np.ndarray, dz: np.ndarray, length: Any) -> Any:
    total = length * 0
    for k in range(len(f)):
        total += abs((f[k] + length * df[k]) * (z[k] + length * dz[k]))
    return total


@halved
@kernel
def move(
    f: np.ndarray, z: np.ndarray, df: np.ndarray, dz: np.ndarray, mismatch: np.ndarray,
    w: np.ndarray, drop: np.ndarray, edge: np.ndarray, length: Any, least: Any, width: np.ndarray,
) -> tuple[Any, Any]:  # fmt: skip
    """Take the step. Returns Σ f·z with the mismatch's energy, and the cost of arcs that passed 0.

    An arc whose f·z ends below the least is put back on that curve, with f − w·z unchanged; one
    that passed 0 is put further in, by as much. df becomes the change of current from high to low.
    """
    gap = risk = zero = length * 0
    for k in range(len(f)):
        more, wider, scale = length * df[k], length * dz[k], _STIFFENING * w[k]
        flow, slack = f[k] + more, z[k] + wider
        if (flow * slack < least) | (flow < 0):
            lead, lesser = flow - scale * slack, min(flow, scale * slack)
            product = scale * least
            if lesser < 0:
                product += lesser * lesser
                risk -= lesser * abs(width[edge[k]])
            larger = (abs(lead) + (lead * lead + 4 * product) ** 0.5) / 2
            smaller = product / larger
            more, wider = more + (smaller - lesser), wider + (smaller - lesser) / scale
            flow, slack = (larger, smaller / scale) if lead > zero else (smaller, larger / scale)
        # The residuals get the changes as meant: a large f or z rounds them away, harmlessly.
        mismatch[k] += length * drop[k] - wider
        f[k], z[k], df[k] = flow, slack, -more
        gap += flow * slack + w[k] * mismatch[k] * mismatch[k]
    return gap, risk
