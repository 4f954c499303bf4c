"""Fill in the options that were left open, and then read the table as they say.

``source.options`` is the one record of how a table is read. A step sets a field of it by a
convention of docs/formats.md, or asks. ``drafts.py`` then decides nothing.
"""

from dataclasses import replace

from certify import MalformedError

from ..model import Draft, matrix_draft
from ..sources import Doubt, Source
from ..tables import EMPTY, Table, pin_table_columns, with_one_delimiter, without_missing_pins
from .drafts import roles_draft
from .margins import with_header
from .matrix import settle_matrix, table_matrix
from .odd_rows import without_footer
from .roles import settle_roles

_SHOWN_ROWS = 4


def _draft(source: Source, table: Table) -> tuple[Draft, str]:
    table = with_header(source, table)
    empty_frame = not source.name and pin_table_columns(table.headings)
    if not ((table.body.cells != EMPTY).any() or table.vertices or empty_frame):
        raise MalformedError("it holds no edges")
    table = without_footer(source, without_missing_pins(source, table))
    settle_matrix(source, table)
    if source.options.format == "matrix" or source.options.as_graph:
        return matrix_draft(table_matrix(source, table), source.options, source.note), "matrix"
    if not table.header and not source.options.columns:
        table = replace(table, body=with_one_delimiter(source, table.body))
    settle_roles(source, table)
    return roles_draft(source, table)


def table_draft(source: Source, table: Table) -> tuple[Draft, str]:
    """The hypergraph in a table, and the --format of its layout."""
    rows = [table.headings, *(cells for _, cells in table.body.rows(0, _SHOWN_ROWS).text_rows())]
    try:
        return _draft(source, table)
    except Doubt as doubt:
        doubt.first_rows = list(filter(None, rows))
        raise
