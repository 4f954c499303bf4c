"""A file of labels, and a table of categories that holds some."""

import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from certify import Hypergraph, InputError, MalformedError
from certify.internal import brief

from ..._io import Row, find_vertex, lookup, opened, role, source_rows
from ..._read_options import ReadOptions
from ..common import columns_under
from .categories import MISSING, from_table

_LABEL_HEADINGS = ("label", "labels", "class", "category", "type", "group", "value")
_NAME_ROLES = ("name", "vertex")

Labels = dict[Hashable, str]


@dataclass(frozen=True)
class TableOptions:
    """Each field is a flag of ``label --table``. A column is a heading, or a number from 1."""

    label_column: str | None = None
    name_column: str | None = None
    ignore_columns: Sequence[str] | None = None
    no_header: bool = False
    missing: Sequence[str] | None = None


def read_labels(path: str, graph: Hypergraph, reading: ReadOptions) -> Labels:
    with opened(path, reading) as source:
        return _labels(source_rows(source)[0], graph, path)


def _labels(rows: list[Row], graph: Hypergraph, path: str) -> Labels:
    first = rows[0][1] if rows else []
    if first and all(lookup(graph, cell) is None for cell in first):
        rows = _below_header(rows, path)
    if not any(len(cells) > 1 for _, cells in rows):
        raise MalformedError("expected name,label rows")
    known: Labels = {}
    for line, cells in rows:
        if len(cells) > 2:
            raise MalformedError(f"line {line}: expected name,label, not {brief(cells)}")
        try:
            name = graph.names[find_vertex(graph, cells[0])]
        except InputError as error:
            raise MalformedError(f"line {line}: {error}") from None
        kind = cells[1] if len(cells) == 2 else ""
        if kind not in MISSING and known.setdefault(name, kind) != kind:
            raise MalformedError(f"line {line}: the vertex {brief(name)} has two labels")
    return known


def _below_header(rows: list[Row], path: str) -> list[Row]:
    """The name and label of each row, if the first, which names no vertex, is a header."""
    line, first = rows[0]
    kinds = [c for c, cell in enumerate(first) if cell.lower() in _LABEL_HEADINGS]
    others = [c for c in range(len(first)) if c not in kinds]
    names = others if len(first) == 2 else [c for c in others if role(first[c]) in _NAME_ROLES]
    if len(kinds) == len(names) == 1:
        return columns_under(rows, names + kinds)
    is_a_label = any(first[1:] == cells[1:] for _, cells in rows[1:])
    if len(first) == 2 and first[0][:1].isalpha() and not is_a_label:
        message = f"{path}: line {line} names no vertex, and is taken for a header"
        warnings.warn(message, stacklevel=1)
        return rows[1:]
    return rows


def read_categories(
    path: str, reading: ReadOptions, options: TableOptions
) -> tuple[Hypergraph, Labels]:
    """A table as a hypergraph, and the labels in one of its columns."""
    with opened(path, reading) as source:
        rows, _ = source_rows(source)
        header = [] if options.no_header or not rows else rows.pop(0)[1]
        if not rows:
            raise MalformedError("the table has no rows")
        width = len(header) or max(len(cells) for _, cells in rows)
        for line, cells in rows:
            if len(cells) > width:
                raise MalformedError(
                    f"line {line}: {len(cells)} cells, under {width} headings; "
                    "to pass over a title, give --skip-rows"
                )
            cells += [""] * (width - len(cells))  # The reader drops empty cells at the end.

        def column(text: str | None) -> int | None:
            return None if text is None else _column(text, header, width)

        name_at, label_at = column(options.name_column), column(options.label_column)
        unused = {name_at, label_at, *map(column, options.ignore_columns or ())}
        used = [c for c in range(width) if c not in unused]
        if not used:
            raise MalformedError("no column is left to make edges of")
        if header and _looks_like_data(header, rows, used):
            raise MalformedError(
                "the first row looks like data: give --no-header, with --skip-rows 1 if it is not"
            )
        names = range(1, len(rows) + 1) if name_at is None else _names(rows, name_at)
    missing = MISSING if options.missing is None else ("", *options.missing)
    graph = from_table([[cells[c] for c in used] for _, cells in rows], names, missing=missing)
    if label_at is None:
        return graph, {}
    labels = zip(names, (cells[label_at] for _, cells in rows), strict=True)
    return graph, {name: kind for name, kind in labels if kind not in missing}


def _looks_like_data(header: list[str], rows: list[Row], used: list[int]) -> bool:
    recurring = sum(any(cells[c] == header[c] != "" for _, cells in rows) for c in used)
    return 2 * recurring > len(used)


def _column(text: str, header: list[str], width: int) -> int:
    for spelling in (str, str.casefold):
        matches = [c for c, heading in enumerate(header) if spelling(heading) == spelling(text)]
        if len(matches) > 1:
            raise MalformedError(f"two columns are called {brief(text)}; give the number of one")
        if matches:
            return matches[0]
    if text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= width:
        return int(text) - 1
    known = f"{brief(header)}, or " if header else ""
    raise MalformedError(f"no column is called {brief(text)}; they are {known}1 to {width}")


def _names(rows: list[Row], column: int) -> list[str]:
    seen: dict[str, int] = {}
    for line, cells in rows:
        name = cells[column]
        if not name:
            raise MalformedError(f"line {line}: the name is empty")
        if seen.setdefault(name, line) != line:
            raise MalformedError(
                f"line {line}: the name {brief(name)} is repeated from line {seen[name]}; to "
                "number the rows instead, give that column to --ignore-columns"
            )
    return list(seen)
