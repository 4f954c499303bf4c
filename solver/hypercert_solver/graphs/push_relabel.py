"""The loops of the maximum flow: push–relabel (Goldberg and Tarjan, 1988), in waves.

There is no source or sink: each node has an *excess*, which is a surplus or a deficit. A *sweep*
labels the nodes by their distance from a deficit, and then pushes the surpluses, furthest first, so
that they merge on the way. A *backward* sweep is the mirror image, in which the deficits travel. A
node that a sweep of either kind cannot label is of no more use, and later sweeps pass it by.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from ..kernels import helper, index, kernel
from .words import copy_smaller, move, negate, roughly, sign

FORWARD, BACKWARD = 1, -1  # Each is the sign of the excesses that travel.
EITHER = 0
NONE = 2**32 - 1  # As a node, or as the label of a node that the search did not find.
_UNSEEN = NONE - 1
_signed = cast(Callable[[int], int], np.int64)  # Compiled, signed + unsigned would be a float.

# Work is counted in arcs scanned. A sweep's labels are stale once it has spent as much *credit* as
# its search took work. Relabelling spends it fast, and pushing slowly.
_RELABEL_WORK, _PUSH_WORK = 8, 4
_RELABEL_CREDIT, _PUSHES_A_CREDIT = 2, 8
# One surplus that feeds many deficits needs a sweep for each stretch of the way, while they all
# come to it in one. So the sweeps turn round, from time to time, if so few nodes are travelling.
FIRST_TURN, _OUTNUMBERED = 16, 32


class Arcs(NamedTuple):
    """Both directions of each link, in the order of the node that they leave."""

    first: np.ndarray  # by node
    to: np.ndarray
    row: np.ndarray  # of its room; that of the opposite arc is row ^ 1
    opposite: np.ndarray
    is_open: np.ndarray  # bit 0: it has room. Bit 1: the opposite arc has.


class Amounts(NamedTuple):
    """In words."""

    room: np.ndarray
    excess: np.ndarray
    pushed: np.ndarray  # one number


class Nodes(NamedTuple):
    label: np.ndarray
    cursor: np.ndarray  # the next arc to try
    alive: np.ndarray  # a list of the nodes that the last sweep labelled
    top: np.ndarray  # by label: a node that waits to push
    under: np.ndarray  # the next that waits at the same label
    at_label: np.ndarray  # how many nodes have each label
    side: np.ndarray  # the sign of the excess


class Position(NamedTuple):
    """Where the work stands, between two calls."""

    part: int
    sweeps: int  # of this part
    alive: int
    way: int
    turn: int  # the sweep at which the way may next change
    credit: int  # what this sweep has left


@kernel
def list_arcs(
    links: np.ndarray, tail: np.ndarray, head: np.ndarray, room: np.ndarray, arcs: Arcs
) -> None:
    """``first`` comes in as the end of each node's arcs."""
    first, to, row, opposite, is_open = arcs
    for i in range(len(links) - 1, -1, -1):
        first[tail[i]] -= 1
        out = first[tail[i]]
        first[head[i]] -= 1
        back = first[head[i]]
        to[out], row[out], opposite[out] = head[i], 2 * links[i], back
        to[back], row[back], opposite[back] = tail[i], 2 * links[i] + 1, out
        forward, backward = sign(room, row[out]), sign(room, row[back])
        is_open[out], is_open[back] = forward + 2 * backward, backward + 2 * forward


@kernel
def advance(
    starts: np.ndarray,
    arcs: Arcs,
    amounts: Amounts,
    nodes: Nodes,
    opening: Position,
    position: Position,
    budget: int,
) -> Position:
    """Sweep one part after another, until all are done or the budget of work is spent.

    Each begins with the way and the turn of ``opening``. In a finished part, the nodes that have a
    label are those that a surplus can reach.
    """
    part, sweeps, alive, way, turn, credit = position
    work = 0
    while part < len(starts) - 1 and work < budget:
        begin, size = starts[part], starts[part + 1] - starts[part]
        if sweeps == 0:
            alive, way, turn = size, opening.way, opening.turn
            for v in range(begin, begin + size):
                nodes.alive[v - begin], nodes.side[v] = v, sign(amounts.excess, v)
            if way == EITHER:
                way = _lighter_way(arcs, amounts, nodes, alive)
        if credit > 0:
            pushed, credit = _push(arcs, amounts, nodes, alive, way, credit, budget - work)
            work += pushed
            continue
        if sweeps == turn:
            way = (
                -way
                if _count(nodes, alive, -way) > _OUTNUMBERED * _count(nodes, alive, way)
                else way
            )
            turn += 2 + turn // 8  # The runs grow, so one of them is long enough to finish.
        alive, credit = _label(arcs, nodes, alive, way)
        work, sweeps = work + credit, sweeps + 1
        if _count(nodes, alive, way) == 0:
            for v in range(begin, begin + size):
                nodes.alive[v - begin] = v
            work += _label(arcs, nodes, size, -abs(way))[1]
            part, sweeps, credit = part + 1, 0, 0
    return Position(part, sweeps, alive, way, turn, credit)


@helper
def _lighter_way(arcs: Arcs, amounts: Amounts, nodes: Nodes, alive: int) -> int:
    """The way in which less can set out. What cannot arrive floods the part, at twice the time."""
    balance = 0.0
    for v in nodes.alive[:alive]:
        side = nodes.side[v]
        if side:
            room, back = 0.0, index(side == BACKWARD)
            for arc in range(arcs.first[v], arcs.first[index(v + 1)]):
                if nodes.side[arcs.to[arc]] != side:
                    room += roughly(amounts.room, arcs.row[arc] ^ back)
            balance += side * min(room, roughly(amounts.excess, v))
    return BACKWARD if balance > 0 else FORWARD


@helper
def _count(nodes: Nodes, alive: int, side: int) -> int:
    count = 0
    for v in nodes.alive[:alive]:
        count += nodes.side[v] == side
    return count


@helper
def _label(arcs: Arcs, nodes: Nodes, count: int, way: int) -> tuple[int, int]:
    """Search from the excesses that stay put. Returns how many nodes it found, and its work."""
    first, to, is_open = arcs.first, arcs.to, arcs.is_open
    label, cursor, alive, _, were_alive, _, side = nodes
    found = 0
    for i in range(count):
        v = were_alive[i] = alive[i]
        label[v] = _UNSEEN
        if side[v] == -way:
            label[v], alive[found] = 0, v
            found += 1
    inward, done, scanned = 2 if way == FORWARD else 1, 0, count
    while done < found:
        v = alive[index(done)]
        done += 1
        cursor[v], end = first[v], first[index(v + 1)]
        scanned += _signed(end - first[v])
        for arc in range(first[v], end):
            if is_open[arc] & inward and label[to[arc]] == _UNSEEN:
                label[to[arc]], alive[index(found)] = label[v] + 1, to[arc]
                found += 1
    for v in were_alive[:count]:
        if label[v] == _UNSEEN:
            label[v] = NONE
    return found, scanned


@helper
def _push(
    arcs: Arcs, amounts: Amounts, nodes: Nodes, count: int, way: int, credit: int, budget: int
) -> tuple[int, int]:
    """Push and relabel, in waves from the highest label down. Returns work, and credit left."""
    first, to, row, opposite, is_open = arcs
    room, excess, pushed = amounts
    label, cursor, alive, top, under, at_label, side = nodes
    back = index(way == BACKWARD)
    outward, inward = 1 + (way == BACKWARD), 2 - (way == BACKWARD)
    for i in range(count):
        top[i], at_label[i] = NONE, 0
    waiting = highest = 0
    for v in alive[:count]:
        if label[v] < count:
            at_label[label[v]] += 1
            if side[v] == way:
                under[v], top[label[v]] = top[label[v]], v
                waiting, highest = waiting + 1, max(highest, _signed(label[v]))
        if back:
            negate(excess, v)

    pushing = relabelling = level = work = spent = 0
    behind = waiting  # Those that the wave has passed.
    gap = count  # A label that no node has: there is no way down from above it.
    while waiting and spent < credit and work < budget:
        work = relabelling + _PUSH_WORK * len(pushed) * pushing
        spent = _RELABEL_CREDIT * relabelling + pushing // _PUSHES_A_CREDIT
        if behind == waiting:
            level, highest, behind = highest, 0, 0
        v = top[index(level)]
        pushing += 1
        if v == NONE:
            level -= 1
            continue
        top[index(level)], waiting = under[v], waiting - 1
        begin, end, arc = first[v], first[index(v + 1)], index(cursor[v])
        while label[v] < gap:
            below = _signed(label[v]) - 1
            while arc < end and not (is_open[arc] & outward and label[to[arc]] == below):
                arc += index(1)
            if arc == end:
                lowest = gap
                for other in range(begin, end):
                    if is_open[other] & outward and label[to[other]] < lowest:
                        lowest, arc = label[to[other]], index(other)
                relabelling += _RELABEL_WORK + _signed(end - begin)
                at_label[label[v]] -= 1
                if at_label[label[v]] == 0:
                    lowest = gap = label[v]
                label[v] = lowest + 1
                if label[v] < gap:
                    at_label[label[v]] += 1
                continue
            w, along = to[arc], row[arc] ^ back
            order = copy_smaller(excess, v, room, along, pushed)
            move(room, along, along ^ index(1), pushed)
            move(excess, v, w, pushed)
            is_open[arc] = inward + outward * (order < 0)
            is_open[opposite[arc]] = outward + inward * (order < 0)
            pushing += 1
            if side[w] != way:
                side[w] = way * sign(excess, w)
                if side[w] == way:
                    under[w], top[below], waiting = top[below], w, waiting + 1
                    if below > level:
                        behind, highest = behind + 1, max(highest, below)
            if order <= 0:
                side[v], cursor[v] = 0, arc
                break

    if back:
        for v in alive[:count]:
            negate(excess, v)
    return work + count, credit - spent if waiting else 0
