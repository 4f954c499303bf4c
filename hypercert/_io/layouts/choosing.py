"""Weigh the evidence for each layout. Read the table if one fits, and otherwise ask."""

from dataclasses import replace

from certify import MalformedError

from ..._read_options import EDGE_ROLES, flag, normalized
from ..model import Draft, first_few, matrix_draft
from ..sources import Source
from ..tables import EMPTY, Table, pin_table_columns, without_missing_pins
from .lines import line_plans
from .lists import list_plans
from .matrix import matrix_plans, table_matrix
from .pins import pin_plans, read_pins
from .plans import ALL_PINS, OFFERED, SURE, Plan, plan_of_pins, stated_plan
from .rows import read_rows_as_edges
from .titles import require_one_header, with_edge_headings, without_comments, without_descriptions

_NAMES = {
    "lines": "an edge a row",
    "ends": "two ends a row",
    "pins": "a row for each pin",
    "lists": "a list of pins a row",
}
_FORMATS = {"edges": ("lines", "ends", "lists"), "incidence": ("pins",), "matrix": ("matrix",)}
_SHOWN_ROWS = 3


def _sure(plans: list[Plan]) -> list[Plan]:
    return [plan for plan in plans if plan.standing == SURE]


def _candidates(source: Source, table: Table) -> list[Plan]:
    """Every reading that the table allows, or only those that its header or brackets state."""
    options = source.options
    if options.format == "incidence":
        return pin_plans(table, options)
    if not options.format and (matrices := matrix_plans(source, table)):
        return [Plan("matrix")] if options.transpose else _sure(matrices) or [*matrices, ALL_PINS]
    lists = list_plans(table, options)
    pins = [] if options.format else pin_plans(table, options)
    if sure := _sure(pins) or _sure(lists):
        return sure
    if lists and lists[0].columns("tail"):  # Two lists a row, under no header.
        return lists
    lines = line_plans(table, options)
    if (
        _sure(lines)
        or options.weight_column in ("first", "last")
        or (options.format and options.weight_column)
    ):
        return lines
    if pins and pin_table_columns(table.headings):  # Each edge has one row, which may hold several.
        return [*lists, *pins] if table.is_headed else lines
    if table.header_is_guess:
        lines.append(Plan("lines", options={"format": "edges", "skip_rows": 0}))
    return [*lists, *pins, *lines]


def _as_typed(table: Table, plan: Plan) -> Plan:
    """A plan that needs no option where it stands alone needs one beside others."""
    if plan.layout != "lines" or plan.options or plan.columns("pin"):
        return plan
    used = [*table.index_columns(), *(c for _, c in plan.roles)]
    if len(others := [c for c in range(table.width) if c not in used]) == 2 and table.is_headed:
        return Plan("ends", plan_of_pins(others).roles + plan.roles)
    return plan if plan.roles else ALL_PINS


def _question(table: Table, plans: list[Plan]) -> MalformedError:
    """The first line stands alone. Below it come the first rows, and what each option means."""
    rows = [table.headings, *(cells for _, cells in table.body.rows(0, _SHOWN_ROWS).text_rows())]
    shown = [first_few((cell[:30] for cell in row), 8) for row in rows if row]
    typed = {plan.flags(table): plan for plan in (_as_typed(table, plan) for plan in plans)}
    doubt = "it can be read in several ways" if len(typed) > 1 else "its layout is not certain"
    width = max(map(len, typed))
    lines = [
        f"{doubt}; give {' or '.join(typed)}",
        "  It begins:",
        *(f"    {line if line.isprintable() else ascii(line)}" for line in shown),
        "  The readings:",
        *(f"    {flags:<{width}}  ({plan.meaning(table)})" for flags, plan in typed.items()),
    ]
    return MalformedError("\n".join(lines))


def _chosen(source: Source, table: Table) -> Plan:
    options = source.options
    if options.stated(EDGE_ROLES):
        return stated_plan(table, options, source.note)
    if options.format == "matrix" or options.as_graph:
        return Plan("matrix")
    plans = _candidates(source, table)
    fitting = [plan for plan in plans if plan.standing > OFFERED]
    if len(fitting) != 1:
        raise _question(table, plans)
    # Which column holds the edges is for the header or the user to say, never a guess of ours.
    if fitting[0].layout == "pins" and fitting[0].standing != SURE and "edge" not in table.roles:
        raise _question(table, plans)
    return fitting[0]


def table_draft(source: Source, table: Table) -> tuple[Draft, str]:
    """The hypergraph in a table, and the --format of its layout."""
    if table.header is None:
        if source.options.comments is None:
            table = replace(table, body=without_comments(table.body))
        if not source.options.stated(EDGE_ROLES):
            table = replace(table, body=without_descriptions(source, table.body))
        table = with_edge_headings(source, table)
        require_one_header(table)
    empty_frame = not source.name and pin_table_columns(table.headings)
    if not ((table.body.cells != EMPTY).any() or table.vertices or empty_frame):
        raise MalformedError("it holds no edges")
    table = without_missing_pins(source, table)
    if source.options.of_capacities:
        table.weigh_by_capacity()
    plan = _chosen(source, table)
    options = source.options = replace(source.options, **normalized(plan.options))
    name = next(name for name, layouts in _FORMATS.items() if plan.layout in layouts)
    if options.format in _FORMATS and options.format != name:
        raise MalformedError(f"--columns gives the format {name}, not {options.format}")
    if plan.layout == "matrix":
        if options.weight_column in ("first", "last"):
            raise MalformedError("--weight-column does not apply to a matrix")
        return matrix_draft(table_matrix(source, table), options, source.note), name
    moved = options.transpose and (name == "edges" or options.stated(EDGE_ROLES))
    if moved or options.as_graph:
        raise MalformedError(
            f"{flag('transpose' if moved else 'as_graph')} does not apply to {_NAMES[plan.layout]}"
        )
    draft = (read_pins if plan.layout == "pins" else read_rows_as_edges)(source, table, plan)
    draft.layout = _NAMES[plan.layout] + ("" if draft.weights is None else ", weighted")
    return draft, name
