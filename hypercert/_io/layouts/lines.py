"""The evidence for an edge a row: with all its cells as pins, or two ends among attributes."""

from dataclasses import replace

from ..._read_options import ReadOptions
from ..tables import Table, numbered_columns, two_ends
from .doubts import doubts
from .plans import ALL_PINS, FITS, OFFERED, SURE, Plan, plan_of_pins, weight_column, with_weights


def _named_pins(table: Table) -> list[int]:
    """The columns that the header gives as pins."""
    named = [c for c in table.having("end") if table.headings[c].lower() not in ("start", "end")]
    if ends := two_ends(table.headings):
        return [*ends, *(c for c in named if c not in ends)]
    family = [c for c in numbered_columns(table.headings) if table.roles[c] in (None, "end")]
    return sorted({*named, *family, *table.having("vertex")})


def _among_attributes(table: Table, pins: list[int], options: ReadOptions) -> list[Plan]:
    """Columns of pins, among attributes. A column that shares their names may be more pins."""
    plans = with_weights(table, plan_of_pins(pins, SURE), options)
    names = table.body.columns(*pins)
    unknown = {
        c: table.column(c)
        for c in table.having(None, "noun")[:20]
        if c not in (*pins, weight_column(table, options))
    }
    more = [
        c for c, cells in unknown.items() if cells.kinds <= names.kinds and cells.shares_with(names)
    ]
    if not more:
        return plans
    wider = with_weights(table, plan_of_pins(sorted(pins + more), SURE), options)[-1]
    all_pins = options.format == "edges" and "weight" not in table.roles
    return [wider] if all_pins or options.weight_column == "none" else [*plans, wider]


def _rivals(table: Table, start: int, options: ReadOptions) -> list[Plan]:
    """The readings in which some column from that one on holds no pins."""
    lettered = all(len(heading) < 2 for heading in table.headings)  # x,y,z or l,m,n
    extra = table.having("attribute", "amount", "value") if table.is_headed and not lettered else []
    rest = [c for c in range(start, table.width) if c not in extra]
    if extra and len(rest) > 1:
        plans = with_weights(table, plan_of_pins(rest), options)
    else:
        plans = doubts(table, start, options)
    if len(rest) > 2 and table.roles[start] == "noun" and not table.column(start).repeats:
        plans.append(Plan("lines", (("edge", start),)))  # team,first,second
    return plans


def line_plans(table: Table, options: ReadOptions) -> list[Plan]:
    """The readings in which a row is an edge, and each of its pins has a cell."""
    pins, start = _named_pins(table), len(table.index_columns())
    by_header = len(pins) > 1 and table.is_headed and weight_column(table, options) not in pins
    if by_header and (start + len(pins) < table.width or two_ends(table.headings)):
        return _among_attributes(table, pins, options)
    plan = Plan("lines", standing=SURE if len(pins) > 1 else FITS)
    if table.width > start + 1 and table.roles[start] in ("edge", "name"):
        plan, start = replace(plan, roles=(("edge", start),)), start + 1
        if table.column(start - 1).repeats or table.width == start + 1 + ("weight" in table.roles):
            return [plan_of_pins(range(start - 1, table.width), OFFERED)]  # Those are no labels.
    if options.weight_column:
        return [plan]
    if weight := table.having("weight"):
        return [replace(plan, roles=(*plan.roles, ("weight", weight[0])))]
    if rivals := _rivals(table, start, options):
        return [replace(rival, standing=OFFERED) for rival in (*rivals, ALL_PINS)]
    return [plan]
