"""hMETIS and PaToH, the partitioners' formats: a header of counts, then an edge a line."""

import numpy as np

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import VERTEX_WEIGHTS_NOTE, Draft, counted
from ..sources import Source
from ..tables import Grid, Header, ShortFileError, find_header


def _edges(
    source: Source, body: Grid, header: Header, names: range, m: int, weighted: bool
) -> Draft:
    edges, weights = body.rows(0, m), None
    if weighted:
        column, edges = edges.split_side(0)
        weights = column.numbers(source)
    pins = edges.integers("pin", names.start, names.stop - 1) - names.start
    if len(body) < m:
        raise ShortFileError(
            f"line {body.lines[-1] if len(body) else header.line}: the file is short: it ends "
            f"after {len(body):,} of the {counted(m, 'edge')} in its header "
            "(a blank line is no edge)"
        )
    return Draft(names, edges.starts, pins, weights, edges.place)


def _vertex_weights(source: Source, rest: Grid, count: int, last_line: int) -> None:
    """Check that exactly so many numbers follow the edges: a miscount would mean misread edges."""
    if len(rest.cells) > count:
        raise MalformedError(f"{rest.cell_place(count)}: the file goes on past its header's counts")
    if len(rest.cells) < count:
        raise ShortFileError(
            f"line {last_line}: the file is short: it ends after {len(rest.cells):,} "
            f"of {counted(count, 'vertex weight')}"
        )
    if count:
        for i in np.flatnonzero(rest.numbers(source).numerators < 0):
            raise MalformedError(f"{rest.cell_place(i)}: the vertex weight is negative")
        source.note(VERTEX_WEIGHTS_NOTE)


def require_counts(line: int, n: int, m: int) -> None:
    require_within("vertices", n, f"line {line}: {brief(n)} vertices")
    require_within("edges", m, f"line {line}: {brief(m)} edges")


def read_hmetis(source: Source) -> Draft:
    header = find_header(source, "edges vertices [fmt]", range(2, 4))
    m, n, fmt = [*header.counts, 0][:3]
    require_counts(header.line, n, m)
    if fmt not in (0, 1, 10, 11):
        raise MalformedError(f"line {header.line}: fmt is 0, 1, 10 or 11, not {brief(fmt)}")
    body = header.body()
    draft = _edges(source, body, header, range(1, n + 1), m, weighted=fmt % 10 == 1)
    if fmt >= 10:
        body.rows(m).require_width(1, "one vertex weight, after the header's count of edges")
    _vertex_weights(source, body.rows(m), n * (fmt >= 10), body.lines.max(initial=header.line))
    return draft


def read_patoh(source: Source) -> Draft:
    header = find_header(source, "base vertices edges pins [scheme]", range(4, 7))
    base, n, m, pin_count = header.counts[:4]
    scheme, constraints = header.counts[4:] + [0, 1][len(header.counts) - 4 :]
    require_counts(header.line, n, m)
    require_within("pins", pin_count, f"line {header.line}: {brief(pin_count)} pins")
    if base > 1 or scheme > 3:
        raise MalformedError(f"line {header.line}: the base is 0 or 1, and the scheme 0 to 3")
    body = header.body()
    draft = _edges(source, body, header, range(base, n + base), m, weighted=scheme >= 2)
    if len(draft.pins) != pin_count:
        raise MalformedError(
            f"line {header.line}: the header has {pin_count:,} pins, the edges {len(draft.pins):,}"
        )
    last_line = body.lines.max(initial=header.line)
    _vertex_weights(source, body.rows(m), n * constraints * (scheme % 2), last_line)
    return draft
