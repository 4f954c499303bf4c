"""The evidence for an edge a row: with all its cells as pins, or two ends among attributes."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from certify.internal import brief

from ..._read_options import ReadOptions
from ..model import whole_number
from ..sources import Source
from ..tables import (
    DECIMAL,
    EMPTY,
    INTEGER,
    MARKERS,
    WHOLE,
    WORD,
    Grid,
    Table,
    numbered_columns,
    pads,
    two_ends,
)
from .matrix import zero_cells
from .plans import ALL_PINS, FITS, OFFERED, SURE, Plan, Roles, with_weights

_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T][\d:.+Z-]+)?")
_ARROW = re.compile(r"[-<>=:→↔]+")
_SAMPLE = 1000  # rows


def _named_pins(table: Table) -> list[int]:
    """The columns that the header gives as pins."""
    ends = two_ends(table.headings)
    named = [c for c in table.having("end") if table.headings[c].lower() not in ("start", "end")]
    if ends:
        return sorted({*ends, *named})
    family = [c for c in numbered_columns(table.headings) if table.roles[c] in (None, "end")]
    return sorted({*named, *family, *table.having("vertex")})


def _plan_of_pins(pins: Sequence[int], standing: int = FITS) -> Plan:
    if len(pins) == 2:
        return Plan("ends", (("source", pins[0]), ("target", pins[1])), standing=standing)
    return Plan("lines", tuple(("pin", c) for c in pins), standing=standing)


def _from_header(table: Table, pins: list[int], options: ReadOptions) -> list[Plan]:
    """Columns of pins, among attributes. A column that shares their names may be more pins."""
    plan = _plan_of_pins((len(pins) == 2 and two_ends(table.headings)) or pins, SURE)
    plans, names = with_weights(table, plan, options), table.body.columns(*pins)
    unknown = [c for c in table.having(None, "noun")[:20] if c not in pins]
    if more := [
        c
        for c in unknown
        if table.column(c).kinds <= names.kinds and table.column(c).shares_with(names)
    ]:
        wider = _plan_of_pins(sorted(pins + more), SURE)
        if options.weight_column == "none" or (
            options.format == "edges" and "weight" not in table.roles
        ):
            return with_weights(table, wider, options)[-1:]
        plans += with_weights(table, wider, options)[-1:]
    return plans


def _is_padding(table: Table, rows: Grid) -> bool:
    """Whether ids are spelled 3.0 just where pandas would, in the columns that have gaps."""
    if table.body.width < table.width or EMPTY in table.body.cells:
        return True
    floats = rows.cell_kinds == WHOLE
    return not rows.is_rectangular and bool(
        (floats == (rows.cell_columns >= rows.sizes.min())).all()
    )


def _is_odd(table: Table, rows: Grid, side: Grid, rest: Grid) -> bool:
    """Whether the cells at one end of the rows are of another kind than the pins."""
    if not len(rest.cells):
        return False
    if side.is_numeric and DECIMAL in side.kinds:
        return DECIMAL not in rest.kinds
    if side.is_numeric and WHOLE in side.kinds and rest.kinds.isdisjoint((WHOLE, DECIMAL)):
        return not _is_padding(table, rows)
    if len(rows) < 2 or rows.width < 3:
        return False
    if side.is_numeric:
        return rest.kinds == {WORD} and len(side.distinct) > 1 and rows.sizes.min() > 1
    texts = side.rows(0, 20).texts()
    if all(map(_DATE.fullmatch, texts)) or all(text.endswith(":") for text in texts):
        return True
    labels = side.kinds == {WORD} and len(side.distinct) > 1 and set(texts).isdisjoint(MARKERS)
    return labels and rest.is_numeric


def _odd_inside(rows: Grid) -> list[int]:
    """The inner columns that hold decimals or arrows, where the first holds neither."""
    if not rows.is_rectangular or rows.kinds == {INTEGER} or DECIMAL in rows.columns(0).kinds:
        return []
    inner = {c: rows.columns(c) for c in range(1, min(rows.width - 1, 20))}
    return [
        c
        for c, column in inner.items()
        if (column.is_numeric and DECIMAL in column.kinds)
        or (len(column.distinct) == 1 and _ARROW.fullmatch(column.row(0)[0]))
    ]


def _is_zero_padded(rows: Grid) -> bool:
    if not rows.is_rectangular or rows.width < 3 or WORD in rows.kinds:
        return False
    zeros = np.isin(rows.cells, zero_cells(rows)) if WHOLE in rows.kinds else rows.cells == 0
    twice = (zeros[1:] & zeros[:-1]).any()
    return bool(twice and pads(rows, zeros))


def _doubts(table: Table, skipped: list[int]) -> list[Plan]:
    """The other readings, if the cells of a row are not all of one kind."""
    rows = table.body.without_columns(*skipped).filled()
    rows = rows if rows.sizes.all() else rows.only_rows(rows.sizes > 0)
    if _is_zero_padded(rows):
        return [Plan("lines", options={"format": "edges", "missing": 0})]
    unheaded = (
        table.header and table.body.is_rectangular and table.body.width == len(table.header) + 1
    )
    if rows.kinds == {INTEGER} and not unheaded:
        return []
    first, last = (_is_odd(table, rows, *rows.split_side(side)) for side in (0, -1))
    inside = [c + len(skipped) for c in _odd_inside(rows)]
    start, end = len(skipped), table.body.width - 1
    lead = table.column(start)
    numbered = lead.counts_from(0, 1) and rows.width > 3 and last and rows.is_rectangular
    if not first and lead.is_numeric and last:  # Perhaps row numbers, names, and then a weight.
        first = (
            rows.split_side(-1)[1].split_side(0)[1].kinds == {WORD}
            if rows.sizes.min() > 2
            else False
        )
    plans = []
    if (last or unheaded) and rows.split_side(-1)[0].is_numeric:
        plans.append(Plan("lines", options={"weight_column": "last"}))
        if (first or numbered) and rows.is_rectangular and not lead.repeats:
            plans.insert(0 if first else 1, Plan("lines", (("edge", start), ("weight", end))))
    if (first or unheaded) and not lead.repeats:
        plans.append(Plan("lines", (("edge", start),)))
    if first and lead.is_numeric and not lead.counts_from(0):
        plans.append(Plan("lines", options={"weight_column": "first"}))
    if (first or last or inside) and rows.is_rectangular and rows.width > 2:
        ends = [c for c in range(start + first, end + 1 - last) if c not in inside][:2]
        if len(ends) == 2:
            roles: Roles = (("source", ends[0]), ("target", ends[1]))
            weights = [c for c in inside if table.column(c).is_numeric]
            plans += [Plan("ends", (*roles, ("weight", c))) for c in weights[:2]]
            plans.append(Plan("ends", roles))
    return plans or [replace(ALL_PINS, standing=OFFERED)] * (first or last)


def line_plans(table: Table, options: ReadOptions) -> list[Plan]:
    """The readings in which a row is an edge, and each of its pins has a cell."""
    pins = _named_pins(table)
    attributes = set(range(table.width)) - {*pins, *table.index_columns()}
    weighed = options.weight_column in ("first", "last")
    headed = len(pins) > 1 and table.body.width <= len(table.headings)
    if headed and not weighed and (attributes or two_ends(table.headings)):
        return _from_header(table, pins, options)
    skipped, roles = table.index_columns(), []
    if table.width > len(skipped) + 1 and table.roles[len(skipped)] in ("edge", "name"):
        roles.append(("edge", len(skipped)))
        skipped.append(len(skipped))
    if skipped and table.column(skipped[-1]).repeats and (roles or table.width == len(skipped) + 1):
        return [_plan_of_pins(range(table.width), OFFERED)]
    plan = Plan("lines", tuple(roles), standing=SURE if len(pins) > 1 else FITS)
    if options.weight_column:
        return [plan]
    if weight := table.having("weight")[:1]:
        return [replace(plan, roles=(*roles, ("weight", weight[0])))]
    lettered = all(len(heading) < 2 for heading in table.headings)  # x,y,z or l,m,n
    fits = table.body.width <= len(table.headings) and not lettered
    extra = table.having("attribute", "amount", "value") if fits else []
    rest = [c for c in range(len(skipped), table.width) if c not in extra]
    if extra and len(rest) > 1:
        others = with_weights(table, _plan_of_pins(rest), options)
    else:
        others = _doubts(table, skipped)
    labels = table.roles[len(skipped)] == "noun" and not table.column(len(skipped)).repeats
    if labels and len(rest) > 2:
        others.append(Plan("lines", (("edge", len(skipped)),)))
    if options.missing is not None:
        others = [other for other in others if "missing" not in other.options]
    if not others:
        return [plan]
    return [replace(p, standing=min(plan.standing, OFFERED)) for p in (*others, ALL_PINS)]


def note_other_meanings(source: Source, rows: Grid) -> None:
    """Warn of what an edge list with no header may also mean. Its plain reading is legitimate."""
    if rows.sizes.min() < 2:
        return
    sample = rows.rows(0, _SAMPLE)
    for side, word in ((-1, "last"), (0, "first")):
        column, rest = sample.split_side(side)
        hint = f"if they are weights, give --weight-column {word}"
        if (
            column.is_numeric
            and len(rows) > 1
            and len(column.distinct) == 1
            and rows.split_side(side)[0].distinct.size == 1
        ):
            value = column.row(0)[0]
            is_one = whole_number(value) == 1 and rows.sizes.min() > 2
            if (is_one and (side or len(rows) > 2)) or (side and len(rows) > 2):
                source.note(
                    f"every line has {brief(value)} {word}, which was read as a vertex; {hint}"
                )
                return
        elif column.kinds == {WORD} and rest.is_numeric and len(rows) > 2 and rows.width > 2:
            source.note(f"the word that comes {word} was read as a vertex; see --columns")
        elif column.is_numeric and rest.kinds == {WORD}:
            source.note(f"the numbers that come {word} were read as names; {hint}")
        elif side and column.is_numeric and sample.sizes.min() > 2 and _are_unlike(column, rest):
            source.note(f"the last numbers are unlike the others, yet were read as pins; {hint}")
    if sample.is_rectangular and sample.width == 2 and WORD in sample.kinds and len(rows) > 4:
        left, right = rows.columns(0), rows.columns(1)
        if left.repeats and right.repeats and not left.shares_with(right):
            source.note(
                "the two columns share no name; if a row is an edge and one of its pins, "
                "give --columns edge=1,vertex=2"
            )
    if rows.kinds == {INTEGER} and rows.sizes[0] == 2 and len(rows) > 3:
        n, m = rows.cells[:2].tolist()
        if m == len(rows) - 1 and n - 1 <= rows.cells[2:].max() <= n:
            source.note(
                f"{rows.place(0)} was read as an edge; if it counts the vertices and edges, "
                f"give --skip-rows {rows.lines[0]}"
            )


def _are_unlike(last: Grid, rest: Grid) -> bool:
    """Whether the last numbers are few, or repeat pins of their rows, as weights would."""
    if (rest.cells == np.repeat(last.cells, rest.sizes)).any():
        return True
    few = len(last) >= 8 and 4 * len(last.distinct) <= min(len(rest.distinct), len(last))
    return few and rest.is_rectangular
