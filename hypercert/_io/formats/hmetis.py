"""hMETIS and PaToH, the partitioners' formats: a header of counts, then an edge a line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief, require_within

from ..model import Draft, counted
from ..sources import Source
from ..tables import Grid, blank_lines, filled_lines, split_grid

_COMMENT = re.compile(r"(?:^|(?<=\s))\"?[%#][^\n]*", re.MULTILINE)
_COUNTS = re.compile(r"[0-9]++(?:[\s,;]++[0-9]++)++[\s,;]*+")
_MOST_TITLES = 5


class ShortFileError(MalformedError):
    """What is there is valid, and there is less of it than the header says."""


@dataclass
class Header:
    """The line of counts, and the cells below it."""

    counts: list[int]
    line: int
    delimiter: str
    text: str

    def body(self) -> Grid:
        return split_grid(blank_lines(self.text, self.line), self.delimiter)


def find_header(source: Source, form: str, widths: range) -> Header:
    """The first line of integers. Only a title may come before it."""
    text = blank_lines(source.text, source.options.skip_rows or 0)
    text = _COMMENT.sub("", text) if "%" in text or "#" in text else text
    titles = 0
    for number, line in filled_lines(text):
        bare = line[:1000].replace('"', "").strip()
        if not bare.strip(" \t,;"):
            continue
        if _COUNTS.fullmatch(bare):
            counts = [int(cell) for cell in re.findall("[0-9]+", bare)]
            if len(counts) in widths:
                return Header(counts, number, next((m for m in ";," if m in bare), " "), text)
        elif bare[0].isalpha() and source.options.skip_rows is None and titles < _MOST_TITLES:
            source.note(f"line {number} was skipped as a title: {brief(bare)}")
            titles += 1
            continue
        raise MalformedError(
            f"line {number}: expected the header `{form}`, not {brief(bare)}; "
            "--format names another format"
        )
    raise MalformedError(f"the header `{form}` is missing")


def _edges(
    source: Source, body: Grid, header: Header, names: range, m: int, weighted: bool
) -> Draft:
    edges, weights = body.rows(0, min(m, len(body))), None
    if weighted:
        column, edges = edges.without_column(0)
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
        source.note("its vertex weights play no part in this problem, and were ignored")


def _require_counts(header: Header, n: int, m: int) -> None:
    require_within("vertices", n, f"line {header.line}: {brief(n)} vertices")
    require_within("edges", m, f"line {header.line}: {brief(m)} edges")


def read_hmetis(source: Source) -> Draft:
    header = find_header(source, "edges vertices [fmt]", range(2, 4))
    m, n, fmt = [*header.counts, 0][:3]
    _require_counts(header, n, m)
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
    _require_counts(header, n, m)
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


def hmetis_text(graph: Hypergraph, weights: Sequence[str]) -> str:
    """The hypergraph in hMETIS form, given each weight as text."""
    weighted = any(weight != "1" for weight in weights)
    pins, starts = list(map(str, (graph.pins + 1).tolist())), graph.starts.tolist()
    lines = [f"{graph.m} {graph.n}" + " 1" * weighted]
    for e, weight in enumerate(weights):
        lines.append(" ".join([weight] * weighted + pins[starts[e] : starts[e + 1]]))
    return "\n".join(lines) + "\n"
