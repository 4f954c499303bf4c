"""Which lines of an edge list are not edges: comments, a title, a header. Doubt is an error."""

import re

from certify import MalformedError
from certify.internal import brief

from ..sources import Source
from ..tables import Row, role

NUMBER = re.compile(r"[-+]?(?:[0-9]*+[.,])?[0-9]++(?:[eE][-+]?[0-9]++)?|[0-9]++/[0-9]++")
DIGITS = re.compile(r"[-+]?[0-9]+")
_SEVERAL_IDS = re.compile(r"[0-9]++(?:[ ,;|\t]++[0-9]++)++")
_MOST_HEADINGS = 5


def _is_numbers(cells: list[str]) -> bool:
    return all(not cell or NUMBER.fullmatch(cell) or _SEVERAL_IDS.fullmatch(cell) for cell in cells)


def without_comments(rows: list[Row]) -> list[Row]:
    """Settle lines such as ``#python,#java``, which may be comments or edges."""
    marked = [row for row in rows if row[1][0].startswith(("#", "%"))]
    if not marked:
        return rows
    others = [row for row in rows if not row[1][0].startswith(("#", "%"))]
    if any(cell.startswith(("#", "%")) for _, cells in rows for cell in cells[1:]):
        return rows
    if others and all(_is_numbers(cells) for _, cells in others):
        return others
    number, cells = marked[0]
    raise MalformedError(
        f"line {number}: {brief(cells[0])} may be a name or begin a comment; "
        "give --comments yes or --comments no"
    )


def _maybe_title(number: int, skipped: int) -> MalformedError:
    return MalformedError(
        f"line {number} may be a title or an edge; give --skip-rows {skipped} or --skip-rows 0"
    )


def _maybe_incidence(number: int) -> MalformedError:
    return MalformedError(
        f"line {number}: under this header, a row may be an edge or an (edge, vertex) pair; "
        "give --format edges or --format incidence"
    )


def _stem(cell: str) -> str:
    return cell.rstrip("0123456789")


def _numbered(cells: list[str]) -> bool:
    """Whether the cells are like ``author1,author2``."""
    stem = _stem(cells[0])
    return len(cells) > 1 and len(stem) > 2 and all(_stem(cell) == stem for cell in cells)


def _is_header(cells: list[str], below: list[Row]) -> bool:
    """Whether a row of names is made of the words of a header, unlike any name below it."""
    if len(cells) < 2 or _is_numbers(cells):
        return False
    if role(cells[-1]) == "weight" and all(_is_numbers(row[-1:]) for _, row in below):
        return True
    if not (all(map(role, cells)) or _numbered(cells)):
        return False
    stems = {_stem(cell) for cell in cells if cell}
    names = (cell for _, row in below for cell in row)
    return not any(_stem(name) in stems or role(name) == "end" for name in names)


def _heading_count(rows: list[Row]) -> int:
    """How many of the first rows are a title or a header."""
    first = rows[0][1]
    if len(first) > 2 and first == ["", *map(str, range(len(first) - 1))]:  # As pandas writes.
        return 1
    numeric = next((r for r, row in enumerate(rows[:_MOST_HEADINGS]) if _is_numbers(row[1])), 0)
    if numeric and all(_is_numbers(cells) for _, cells in rows[numeric:]):
        for number, cells in rows[:numeric]:
            if any(map(NUMBER.fullmatch, cells)):
                raise _maybe_title(number, rows[numeric][0] - 1)
        return numeric
    count = 0
    for r, (number, cells) in enumerate(rows[: min(_MOST_HEADINGS, len(rows) - 1)]):
        if _is_header(cells, rows[r + 1 :]):
            return r + 1
        own = set(cells) - {""}
        if _is_numbers(cells) or not all(own.isdisjoint(row) for _, row in rows[r + 1 :]):
            break
        after, last = rows[r + 1][0], rows[-1][0]
        set_apart = after > number + 1 and last - after == len(rows) - r - 2
        if len(cells) == 1 and (set_apart or " " in cells[0]):
            count += 1
        elif set_apart and len(rows) > r + 2:
            raise _maybe_title(number, number)
        else:
            break
    return count


def _require_not_incidence(source: Source, rows: list[Row], count: int) -> None:
    """Refuse ``paper,author`` above rows of pairs, which is as often an incidence table."""
    skipped = count > 0 and len(rows[count - 1][1]) > 1
    (number, header), *below = rows[count - skipped :]
    body = [cells for _, cells in below]
    if len(header) not in (2, 3) or any(len(cells) != len(header) for cells in body):
        return
    if _is_numbers(header) or _numbered(header[:2]) or role(header[0]) not in (None, "edge"):
        return
    if role(header[1]) == "end":
        return
    edges, vertices = {cells[0] for cells in body}, {cells[1] for cells in body}
    two_sided = len(edges) < len(body) and edges.isdisjoint(vertices)
    fresh = edges.isdisjoint(header) and vertices.isdisjoint(header)
    if skipped or (two_sided and fresh and source.name.endswith((".csv", ".tsv"))):
        raise _maybe_incidence(number)


def _under_header(source: Source, header: Row, rows: list[Row]) -> tuple[list[Row], str | None]:
    """The rows less a column of labels, and with any column of weights put first."""
    roles = [role(cell) for cell in header[1]]
    if roles[0] in ("index", "edge", "name") and len(roles) > 1:
        if len({cells[0] for _, cells in rows}) < len(rows):
            raise MalformedError(
                f"line {header[0]}: the first column labels the edges, yet labels repeat; for a "
                f"row a pin, give --format incidence; if it holds pins, --skip-rows {header[0]}"
            )
        source.note("the first column was taken as the edges' labels, not as pins")
        rows, roles = [(number, cells[1:] or [""]) for number, cells in rows], roles[1:]
    if "weight" not in roles or source.options.weight_column:
        return rows, None
    i = roles.index("weight")
    for number, cells in rows:
        if len(cells) <= i or not cells[i]:
            raise MalformedError(
                f"line {number}: the column of weights is empty; if each line ends with its "
                "weight, give --weight-column last"
            )
    return [(n, [cells[i], *cells[:i], *cells[i + 1 :]]) for n, cells in rows], "first"


def without_headings(source: Source, rows: list[Row]) -> tuple[list[Row], str | None]:
    """The rows that are edges, and the column of weights if a header names one."""
    count = _heading_count(rows)
    if not source.options.format:
        _require_not_incidence(source, rows, count)
    for number, cells in rows[:count]:
        shown = brief(" ".join(cells))
        source.note(f"line {number} was skipped as a heading: {shown}; --skip-rows 0 keeps it")
    return _under_header(source, rows[count - 1], rows[count:]) if count else (rows, None)
