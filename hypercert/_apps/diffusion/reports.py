"""What ``resolvent``, ``heat`` and ``pagerank`` show of their results."""

import numpy as np
from gmpy2 import mpq

from certify import Vector

from ..common import (
    Column,
    Diffused,
    Report,
    View,
    cut_facts,
    distance_of,
    exact_text,
    shown_bar,
)
from .heat_flow import Heat
from .page_rank import PageRank


def printed(found: Diffused, view: View) -> tuple[dict[str, Column], mpq]:
    """The columns, and a bound on the error in the D-norm of the values as they print them."""
    rows = view.rows_of(found._intervals)
    columns = view.name_columns(found.names, rows) | view.value_columns(found._intervals.at(rows))
    return columns, distance_of(found, Vector(map(str, columns["value"])), rows)


def resolvent_report(found: Diffused, view: View) -> Report:
    return _report(found, *printed(found, view), {}, view)


def heat_report(found: Heat, view: View, timed: bool) -> Report:
    """``timed`` adds a column for the time of each state. The distance covers every state."""
    joined: dict[str, list[str | int | None]] = {}
    farthest = mpq(0)
    for state in (*found.earlier, found):
        columns, distance = printed(state, view)
        if timed:
            columns["time"] = [exact_text(state.time)] * len(columns["name"])
        for heading, column in columns.items():
            joined.setdefault(heading, []).extend(column)
        farthest = max(farthest, distance)
    facts = {"time": exact_text(found.time), "steps": found.steps}
    return _report(found, dict(joined), farthest, facts, view)


def _report(
    found: Diffused, columns: dict[str, Column], distance: mpq, more: dict[str, object], view: View
) -> Report:
    facts = {"gap": shown_bar(found.gap), "distance": shown_bar(distance), **more}
    lines = [*found._distance_lines(shown_bar(distance)), *found._findings(view)]
    return Report(
        found.status, columns, facts, lines, found._notes(), scene=view.pictured(found._scene())
    )


def pagerank_report(found: PageRank, view: View) -> Report:
    rows, in_cut = view.rows_of(found._intervals), found._in_cut()
    columns = view.name_columns(found.names, rows) | view.value_columns(found._intervals.at(rows))
    columns["best_rank"] = found.best_ranks[rows].tolist()
    columns["worst_rank"] = found.worst_ranks[rows].tolist()
    columns["in_cut"] = in_cut[rows].astype(int).tolist()
    inside = view.name_columns(found.names, np.flatnonzero(in_cut))["name"]
    facts = {
        "gap": shown_bar(found.gap),
        "per_degree": found.per_degree,
        "proved_ranks": found._proved_ranks(),
        "proved_top": found.proved_top,
        "proved_groups": found.proved_groups,
        "cut": found.cut and cut_facts(found.cut, inside),
    }
    lines, notes = found._findings(view), found._notes()
    return Report(found.status, columns, facts, lines, notes, scene=view.pictured(found._scene()))
