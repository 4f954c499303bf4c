"""What ``resolvent`` and ``heat`` show: a table, and a bound on the error of all that is in it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from gmpy2 import mpq

from certify import Vector
from certify.internal import Json

from ..._proofs import Report, Stored, at_least
from ..common import Diffused, View, around, distance_of, shown_bar


def diffused_report(states: Sequence[Diffused], view: View) -> Report:
    """The rows of each state in turn. The summary is that of the last."""
    last, reports = states[-1], [state._report(view) for state in states]
    rows = [view.rows_of(state._intervals) for state in states]
    count = len(rows[0])
    columns = {
        name: list(chain.from_iterable(report.columns[name] for report in reports))
        for name in reports[-1].columns
    }

    def interval(row: int) -> tuple[mpq, mpq]:
        state, place = divmod(row, count)
        return states[state]._intervals.item(rows[state][place])

    def farthest(values: Sequence[Json]) -> mpq:
        """At least the error of each state in the D-norm, with its values as they are printed."""
        printed = (Vector(values[i * count : (i + 1) * count]) for i in range(len(states)))
        return max(map(distance_of, states, printed, rows))

    def covers_the_table(cell: Json, _: int, stored: Stored) -> bool:
        return at_least([farthest(stored.columns["value"])])(cell, 0, stored)

    def lines(distance: str) -> list[str]:
        return [*last._distance_lines(distance), *reports[-1].lines]

    def lines_for(stored: Stored) -> list[str]:
        return lines(shown_bar(farthest(stored.columns["value"])))

    distance = shown_bar(farthest(columns["value"]))
    return replace(reports[-1], columns=columns, lines=lines(distance), lines_for=lines_for).plus(
        facts={"distance": distance},
        rules=around("value", interval) | {"distance": covers_the_table},
    )
