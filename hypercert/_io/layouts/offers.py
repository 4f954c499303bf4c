"""The readings to offer for a table that no convention explains, likeliest first.

Only the cells rank them, never a heading. They need only be plausible: each is tried first.
"""

import numpy as np

from ..._read_options import Answer, ReadOptions
from ..tables import DECIMAL, INTEGER, WORD, Table
from .conventions import AMOUNTS, Roles, implied, is_stamp, of_pins
from .likeness import MOST_COLUMNS, counts_its_row, repeated_pins
from .lists import BRACKETED, PARTED
from .survey import Survey


def _as_answer(table: Table, roles: Roles) -> Answer:
    """What to type. With no header, a label or a weight beside the pins has a short form."""
    every = range(0 if table.header else table.width)
    if every and roles == (*of_pins(every[:-1]), ("weight", every[-1])):
        return {"weight_column": "last"}
    if every and roles == of_pins(every[1:]) and not table.column(0).repeats:
        roles = (("edge", 0),)
    return {"columns": ",".join(f"{name}={table.spelled(c)}" for name, c in roles)}


def _spare_numbers(table: Table, roles: Roles) -> list[int]:
    """The columns of numbers that nothing explains, less any serial number before the pins."""
    used, spare = [c for _, c in roles], []
    for c in table.having(*AMOUNTS, "noun", "end", None)[:MOST_COLUMNS]:
        if c in used:
            continue
        column = table.column(c)
        serial = c < min(used) and column.kinds == {INTEGER} and not column.repeats
        dates = (
            ("vertex" in dict(roles) or c < min(used)) and not table.roles[c] and is_stamp(column)
        )
        kinds = column.spread.filled().cell_kinds  # A slip such as `n.a.` must not hide weights.
        numeric = len(kinds) and 3 * np.count_nonzero(kinds == WORD) <= len(kinds)
        if (column.is_numeric or numeric) and not (serial or dates):
            spare.append(c)
    return spare


def _weighted(table: Table, roles: Roles, options: ReadOptions) -> list[Roles]:
    """The roles with each spare column of numbers as the weight, and with none."""
    weight = dict(implied(table, roles, options)).get("weight")
    if options.weight_column and weight is not None:  # It may have come by convention.
        return [(*roles, ("weight", weight))]
    spare = [] if options.weight_column or weight is not None else _spare_numbers(table, roles)
    amounts = [c for c in spare if not is_stamp(table.column(c))]
    likely: list[Roles] = []
    unlikely: list[Roles] = []
    for c in spare:
        alone = amounts == [c] and c > min(used for _, used in roles)
        found = likely if alone or (c in amounts and DECIMAL in table.column(c).kinds) else unlikely
        found.append((*roles, ("resistance" if table.roles[c] == "resistance" else "weight", c)))
        if found is likely and "source" in dict(roles) and table.header:
            unlikely.append((*roles, ("resistance", c)))
    return [*likely[:3], roles, *unlikely[:2]]


def answers_for(table: Table, found: list[Roles], options: ReadOptions) -> list[Answer]:
    return [_as_answer(table, way) for roles in found for way in _weighted(table, roles, options)]


def by_columns(survey: Survey, alike: list[int]) -> list[Roles]:
    """For rows of one width, of which the columns ``alike`` may hold the pins."""
    table, columns = survey.table, survey.columns
    sides = [(("tail", 0), ("head", 1))] * (survey.lists == {0: BRACKETED, 1: BRACKETED})
    lists = [(("members", c),) for c, found in survey.lists.items() if found > PARTED]
    faint_lists = [(("members", c),) for c in survey.lists if survey.keyed]
    pins = Survey(table, alike or columns)
    if survey.described:
        groups = [pins.mingling] if pins.mingling else [pins.ends, alike]
    else:  # The last of three numbers may be a weight.
        groups = [alike or pins.ends] + [alike[:2]] * (len(alike) == 3 and not pins.mingling)
    shared = alike and table.column(pins.ends[0]).shares_with(table.column(pins.ends[1]))
    likely: list[Roles] = []
    unlikely: list[Roles] = []
    for found in survey.pin_tables:
        pair = sorted((found.edge, found.vertex))
        fits = found.annotated or (found.solid and pair in (pins.ends, columns[:2]))
        roles = (("edge", found.edge), ("vertex", found.vertex))
        (likely if fits or not shared else unlikely).append(roles)
        if fits and survey.described and pair == pins.ends:
            # Two columns that number different things have one number in a row, now and then.
            groups = [] if repeated_pins(table.body.columns(*pair)) else groups
    # With no header, all the columns as pins are --format edges.
    by_row = [of_pins(g) for g in groups if 1 < len(g) < table.width + bool(table.header)]
    first = by_row if pins.mingling or (alike and len(columns) > 2 and not survey.described) else []
    return list(dict.fromkeys([*sides, *first, *lists, *likely, *faint_lists, *by_row, *unlikely]))


def by_sides(survey: Survey, odd: list[int]) -> list[Answer]:
    """For ragged rows: a label or a weight comes first, or a weight comes last."""
    last: Answer = {"weight_column": "last"} if -1 in odd else {}
    if 0 not in odd:
        return [last] * bool(last)
    label = _as_answer(survey.table, (("edge", survey.columns[0]),))
    no_weight = survey.keyed or counts_its_row(survey.table.body, survey.columns[0])
    return [{**label, **last}, label] * no_weight + [last or {"weight_column": "first"}]
