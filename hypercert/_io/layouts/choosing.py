"""Weigh the evidence for each layout. Read the table if one fits, and otherwise ask."""

from dataclasses import replace
from itertools import chain

from certify import MalformedError

from ..._read_options import EDGE_ROLES, flag, normalized
from ..model import Draft, matrix_draft
from ..sources import Source
from ..tables import Table, pin_table_columns, without_missing_pins
from .lines import line_plans
from .lists import is_listed, list_plans
from .matrix import matrix_plans, table_matrix
from .pins import pin_plans, read_pins
from .plans import ALL_PINS, OFFERED, SURE, Plan, stated_plan
from .rows import read_rows_as_edges
from .titles import with_edge_headings, without_comments

_NAMES = {
    "lines": "an edge a row",
    "ends": "two ends a row",
    "pins": "a row for each pin",
    "lists": "a list of pins a row",
}
_FORMATS = {"edges": ("lines", "ends", "lists"), "incidence": ("pins",), "matrix": ("matrix",)}
_SHOWN_ROWS = 3


def _candidates(source: Source, table: Table) -> list[Plan]:
    """Every reading that the table allows. Evidence for a matrix or lists is against plain rows."""
    options = source.options
    if options.format == "incidence":
        return pin_plans(table, options)
    wanted = _FORMATS.get(options.format or "", tuple(chain(*_FORMATS.values())))
    matrices = matrix_plans(source, table) if "matrix" in wanted else []
    if matrices and options.transpose:
        return [Plan("matrix")]
    if matrices:
        return [*matrices, ALL_PINS]
    lists = list_plans(table, options)
    pins = pin_plans(table, options) if "pins" in wanted else []
    if any(plan.standing == SURE for plan in pins) and not any(
        plan.standing == SURE for plan in lists
    ):
        return pins
    if any(plan.standing == SURE for plan in lists):
        repeats = (
            pins
            and pins[0].standing == SURE
            and not is_listed(table.column(lists[0].roles[0][1]), tuples=False)
        )
        return pins if repeats else lists
    lines = line_plans(table, options)
    if options.weight_column in ("first", "last") or (options.format and options.weight_column):
        return lines
    if (
        pin_table_columns(table.headings) and pins
    ):  # Each edge has one row, whose pin may be a list.
        return [*lists, *pins] if lists or table.body.width <= len(table.headings) else lines
    if table.header_is_guess:
        lines = [*lines, Plan("lines", options={"format": "edges", "skip_rows": 0})]
    return [*lists, *pins, *lines]


def _as_typed(table: Table, plan: Plan) -> Plan:
    """A plan that needs no option where it stands alone needs one beside others."""
    if plan.layout != "lines" or plan.options or plan.columns("pin"):
        return plan
    others = [
        c
        for c in range(table.width)
        if c not in [*table.index_columns(), *(c for _, c in plan.roles)]
    ]
    if len(others) == 2 and table.body.width <= len(table.headings):
        return replace(
            plan, layout="ends", roles=(("source", others[0]), ("target", others[1]), *plan.roles)
        )
    return plan if plan.roles else ALL_PINS


def _question(table: Table, plans: list[Plan]) -> MalformedError:
    rows = [table.headings] * bool(table.header)
    rows += [table.body.row(r) for r in range(min(_SHOWN_ROWS, len(table.body)))]
    shown = [", ".join(cell[:30] for cell in row[:8]) + ", ..." * (len(row) > 8) for row in rows]
    shown = [line if line.isprintable() else ascii(line) for line in shown]
    typed = {plan.flags(table): plan for plan in (_as_typed(table, plan) for plan in plans)}
    width = max(map(len, typed))
    ways = [f"{flags:<{width}}  ({plan.meaning(table)})" for flags, plan in typed.items()]
    doubt = "it can be read in several ways" if len(ways) > 1 else "its layout is not certain"
    lines = [
        f"{doubt}; give {' or '.join(typed)}",
        "  It begins:",
        *(f"    {line}" for line in shown),
    ]
    return MalformedError("\n".join([*lines, "  The readings:", *(f"    {way}" for way in ways)]))


def _chosen(source: Source, table: Table) -> Plan:
    options = source.options
    if options.stated(EDGE_ROLES):
        return stated_plan(table, options, source.note)
    if options.format == "matrix" or options.as_graph:
        return Plan("matrix")
    plans = _candidates(source, table)
    best = max((plan.standing for plan in plans), default=OFFERED)
    if best == SURE:
        plans = [plan for plan in plans if plan.standing == SURE]
    fitting = [plan for plan in plans if plan.standing > OFFERED]
    # Which column holds the edges is for the header or the user to say, never a guess of ours.
    if len(fitting) == 1 and (best == SURE or fitting[0].layout != "pins" or "edge" in table.roles):
        return fitting[0]
    raise _question(table, plans or [ALL_PINS])


def table_draft(source: Source, table: Table) -> tuple[Draft, str]:
    """The hypergraph in a table, and the --format of its layout."""
    if table.header is None:
        if source.options.comments is None:
            table = replace(table, body=without_comments(table.body))
        table = with_edge_headings(source, table)
    if not len(table.body) and not table.vertices:
        raise MalformedError("it holds no edges")
    table = without_missing_pins(source, table)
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
    draft.layout = _NAMES[plan.layout] + ", weighted" * (draft.weights is not None)
    return draft, name
