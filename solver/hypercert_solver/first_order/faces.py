"""The counted edges' part of the gap, and currents that are exact where it matters.

With the pins in falling order of x, and S_t the sum of η over the first t, an edge's share is

    (w·f − μ)² / 2w  +  Σ_t (μ·g(t) − S_t) · (x_(t) − x_(t+1))

The second term is of first order, so η in doubles leaves about 1e-16 of the energy in it. For more
digits, each S_t that is μ·g(t) but for rounding is made exactly that: η is put on its *face*.
"""

import numpy as np

from ..doubles import Doubles
from .edges import Block, Kinds

LIGHT = 2.0**-30  # Of the degree: see ``Routing``. A counted edge pays for a detour to first order.
_EPSILON = 2.0**-51
_ROUNDING = 32 * _EPSILON


def counted_terms(
    data: Doubles, kinds: Kinds, eta: np.ndarray, x: np.ndarray
) -> tuple[float, float, float]:
    """The gap that ``onto_faces`` would leave, a bound on what it would remove, and the energy."""
    gap = rounding = energy = 0.0
    at_pins, noise = x[kinds.counted.pins], _noise(data, kinds, eta, x)
    for block in kinds.blocks:
        weight, currents = kinds.counted.weight[block.edges], block.rows(eta)
        load = (_sums(np.sort(currents)[:, ::-1]) / block.g).max(axis=1)
        order = np.argsort(-block.rows(at_pins))
        drops = -np.diff(np.take_along_axis(block.rows(at_pins), order, 1))
        room = load[:, None] * block.g - _sums(np.take_along_axis(currents, order, 1))
        close, spread = room < noise[block.edges, None], (drops * block.g).sum(axis=1)
        astray = (abs(room) + _EPSILON * load[:, None] * block.g) * drops
        gap += ((weight * spread - load) ** 2 / weight).sum() / 2 + astray[~close].sum()
        rounding += astray[close].sum()
        energy += (weight * spread * spread).sum() / 2
    return gap, rounding, energy


def onto_faces(
    data: Doubles, kinds: Kinds, eta: np.ndarray, unit: float, x: np.ndarray
) -> tuple[np.ndarray, int]:
    """For multiples of a unit. The result's unit is finer, by the factor that comes with it."""
    noise = _noise(data, kinds, eta.astype(float) * unit, x) / unit
    finer = 1 << max(block.split.bits for block in kinds.blocks)
    result, at_pins = np.zeros(len(eta), object), x[kinds.counted.pins]
    for block in kinds.blocks:
        drops = np.diff(np.sort(-block.rows(at_pins))) > 0
        own = _on_faces(block, block.rows(eta), drops, noise[block.edges], finer)
        result[block.pins] = own.ravel()
    return result, finer


def _on_faces(
    block: Block, eta: np.ndarray, drops: np.ndarray, noise: np.ndarray, finer: int
) -> np.ndarray:
    order, g, each = np.argsort(-eta), block.split.numerators, np.arange(len(eta))
    sums = _sums(np.take_along_axis(eta, order, 1))
    near = sums.astype(float)
    fullest = (near / block.g).argmax(axis=1)
    load = near[each, fullest] / block.g[fullest]
    room, blur = load[:, None] * block.g - near, 4 * len(g) + _ROUNDING * load
    # A light mass pays dearly for each change, so no sum moves further than one where x drops must.
    needed = np.where(drops & (room < (noise + blur)[:, None]), room, 0).max(axis=1)
    close = room < np.where(noise < 0, noise, needed + blur)[:, None]
    sums = sums.astype(object) * finer
    sums = np.where(close, np.outer(sums[each, fullest] // g[fullest], g), sums)
    result = np.zeros(eta.shape, object)
    np.put_along_axis(result, order, np.diff(sums, prepend=0, append=0), 1)
    return result


def _sums(rows: np.ndarray) -> np.ndarray:
    return np.cumsum(rows[:, :-1], axis=1)


def _noise(data: Doubles, kinds: Kinds, eta: np.ndarray, x: np.ndarray) -> np.ndarray:
    """How far rounding may have moved each edge's sums; −inf where they must not be changed."""
    edges, first = kinds.counted, kinds.counted.starts[:-1]
    if not len(first):
        return np.zeros(0)
    absorbs = (data.mass > LIGHT * data.degree) | data.problem.fixed
    sizes = np.add.reduceat(abs(eta) + abs(data.degree * x)[edges.pins], first)
    return np.where(np.logical_and.reduceat(absorbs[edges.pins], first), _ROUNDING * sizes, -np.inf)
