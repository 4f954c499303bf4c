"""Fill in the options that were left open, and then read the table as they say.

``source.options`` is the one record of how a table is read. Wherever ``likeness.py`` sets a part
of the table apart, a convention of docs/formats.md sets a field of the record, or we ask.
"""

from dataclasses import replace

from certify import MalformedError

from ..._read_options import EDGE_ROLES, PLAIN
from ..containers import sparse_draft
from ..model import Draft, Matrix
from ..sources import Doubt, Source
from ..tables import INTEGER, Table, pin_table_columns, with_one_delimiter, without_missing_pins
from .drafts import roles_draft
from .likeness import repeated_pins
from .margins import with_header, without_footer
from .matrix import fits_a_matrix, settle_matrix, table_matrix
from .roles import settle_roles

_SHOWN_ROWS = 4
_SIDES = ("first", "last")


def _may_be_turned(table: Table) -> bool:
    """Whether two rows of many ids, which they repeat, may be the two ends of the edges."""
    rows = table.body
    if table.header or len(rows) != 2 or not rows.is_rectangular or rows.kinds != {INTEGER}:
        return False
    return len(rows.distinct) > 3 and 2 * repeated_pins(rows) >= rows.width


def _draft(source: Source, table: Table) -> tuple[Draft, str]:
    table = with_header(source, table)
    empty_frame = not source.name and pin_table_columns(table.headings)
    if not (table.body.kinds or table.vertices or empty_frame):
        raise MalformedError("it holds no edges")
    table = without_footer(source, without_missing_pins(source, table))
    if source.options.format == "edges" and source.options.transpose:
        table = Table(table.body.transposed(), header=[])
        source.settle(transpose=False)
        source.remark("transposed")
    options = source.options
    if not (options.format or options.transpose or options.columns) and _may_be_turned(table):
        why = "each of its columns may be an edge"
        source.ask(why, {**PLAIN, "transpose": True}, {"format": "matrix"}, PLAIN)
    of_rows = options.format or options.stated(EDGE_ROLES) or options.weight_column in _SIDES
    if options.format == "matrix" or options.as_graph or (not of_rows and fits_a_matrix(table)):
        is_array = source.container in ("mat", "npz", "npy")  # read as a sparse matrix is
        if not (options.format or options.as_graph or options.transpose or is_array):
            settle_matrix(source, table)
        return sparse_draft(source, table_matrix(source, table)), "matrix"
    if not table.header and not options.columns:
        table = replace(table, body=with_one_delimiter(source, table.body))
    settle_roles(source, table)
    return roles_draft(source, table)


def table_draft(source: Source, table: Table) -> tuple[Draft, str]:
    """The hypergraph in a table, and the --format of its layout."""
    try:
        return _draft(source, table)
    except Doubt as doubt:
        rows = (cells for _, cells in table.body.rows(0, _SHOWN_ROWS).text_rows())
        doubt.first_rows = list(filter(None, [table.headings, *rows]))
        raise


def square_table(source: Source, table: Table) -> Matrix:
    """The matrix of a linear system. Its layout is given, so nothing is asked."""
    source.settle(as_graph=True, format="edges")
    return table_matrix(source, without_footer(source, with_header(source, table)))
