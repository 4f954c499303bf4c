"""Bounds that hold a massless component far from 0, such as pressures of 100,000 and 100,001.

Adding a constant to such a component changes no range. Measured from its bounds, x has no leading
digits for the floats to lose, and no long way to go from its start. η stays as it is.
"""

from collections.abc import Iterator

import numpy as np

from certify import Bound, Certificate, Vector
from certify.internal import words

from ..network import Bounds
from ..request import Offer, Request, Solve

_FAR = 16  # Times the distance between the bounds that hold a component.


def without_common_level(request: Request, solve: Solve) -> Iterator[Offer]:
    problem = request.problem
    least, most = problem.at_least.value, problem.at_most.value
    raised = least.bits and words(least).max() > 0
    if not (raised or (most.bits and words(most).min() < 0)) or problem.massive.all():
        return
    bounds, component = request.bounds, problem.hypergraph.components
    level = _levels(bounds, component)
    level[component[problem.massive]] = 0
    if not level.any():
        return
    level, over = level[component], 1 / bounds.unit
    lowered = problem.replace(
        at_least=Bound(bounds.has_least, Vector(bounds.least - level, over)),
        at_most=Bound(bounds.has_most, Vector(bounds.most - level, over)),
    )
    for method, found in solve(request.for_problem(lowered)):
        ratio = bounds.unit * found.x.denominator
        x = found.x.numerators * int(ratio.denominator) + level * int(ratio.numerator)
        yield Offer(method, Certificate(Vector(x, over * ratio.numerator), found.eta))


def _levels(bounds: Bounds, component: np.ndarray) -> np.ndarray:
    """By component: its highest lower bound or its lowest upper one, whichever is nearer to 0.

    It is 0 unless the two lie on one side of 0, and far from it. One alone counts as both.
    """
    highest, lowest = np.zeros((2, len(component)), dtype=object)
    below, above = component[bounds.has_least], component[bounds.has_most]
    least, most = bounds.least[bounds.has_least], bounds.most[bounds.has_most]
    highest[below], lowest[above] = least, most
    np.maximum.at(highest, below, least)
    np.minimum.at(lowest, above, most)
    held = np.unique(np.append(below[least > 0], above[most < 0]))
    a = np.where(np.isin(held, below), highest[held], lowest[held])
    b = np.where(np.isin(held, above), lowest[held], a)
    nearer, level = np.where(abs(a) < abs(b), a, b), np.zeros(len(component), dtype=object)
    level[held] = np.where(abs(nearer) > _FAR * (a - b), nearer, 0)
    return level
