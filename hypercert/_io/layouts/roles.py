"""What each column holds: as the user says, or as a convention does. Otherwise, ask."""

from ..._read_options import EDGE_ROLES
from ..sources import Source
from ..tables import Table, pin_table_columns
from .conventions import Roles, ends_in_decimals, implied, in_pin_order, pin_columns
from .doubts import SEVERAL, require_like_lists, require_likeness, require_sources
from .offers import answers_for
from .survey import Survey


def _settle_rows(source: Source, table: Table, roles: Roles) -> None:
    """A row is an edge on all the cells that have no other role."""
    options, start = source.options, len(table.index_columns())
    labelled = table.width > start + 2 and table.roles[start] in ("edge", "name")
    if labelled and not roles and not table.column(start).repeats:
        roles = (("edge", start),)
    source.settle(columns=(roles := implied(table, roles, options)))
    skipped = [*range(start), *(c for _, c in roles)]
    rows = table.body.without_columns(*skipped).occupied()
    columns = [c for c in range(table.width) if c not in skipped]
    stated = options.weight_column or dict(roles).keys() & {"weight", "resistance"}
    weighted = not stated and ends_in_decimals(table, rows) and not Survey(table, columns).described
    if weighted:
        source.settle(weight_column="last")
    if (side := {"first": 0, "last": -1}.get(source.options.weight_column or "")) is not None:
        rows, columns = rows.split_side(side)[1].occupied(), columns[:-1] if side else columns[1:]
    if options.format != "edges" and not options.stated(EDGE_ROLES) and len(rows):
        require_likeness(source, Survey(table, columns), rows, weighted)


def settle_roles(source: Source, table: Table) -> None:
    """Give ``columns`` of the options a role for each column that has one, by its position."""
    options = source.options
    roles = tuple(table.find_all(options.stated(EDGE_ROLES), source.guess))
    if not roles and options.format == "incidence" and not pin_table_columns(table.headings):
        source.settle(columns=in_pin_order(table, options), transpose=False)
        return
    if not roles and (found := pin_columns(table, options)):
        if len(answers := answers_for(table, found, options)) > 1 and options.format != "incidence":
            source.ask(SEVERAL, *answers)
        roles = found[0]
        if "source" in dict(roles):
            require_sources(source, table, dict(roles)["source"])
        if table.width == 1 and not (table.header or table.body.words.typed):
            require_like_lists(source, table.body.spread)
    if dict(roles).keys() - {"edge", "weight", "resistance", "direction"}:
        source.settle(columns=implied(table, roles, options))
    else:
        _settle_rows(source, table, roles)
