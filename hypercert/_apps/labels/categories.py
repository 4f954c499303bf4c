"""A table of categorical columns as a hypergraph."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

from certify import Hypergraph, MalformedError
from certify.internal import as_list, brief

from ..._io import counted, tell

_SEVERAL = 5  # Fewer values than this may differ by chance.
MISSING = ("", "?")


def from_table(
    table: Any, names: Iterable[Hashable] | None = None, *, missing: Collection[Hashable] = MISSING
) -> Hypergraph:
    """A vertex for each row, and a unit edge on the rows that share a value in a column.

    Args:
        table: a data frame, a mapping of columns, or a list of rows. Numbers count as categories,
            so a column in which most rows have a value of their own gives a warning.
        names: of the rows; by default a frame's index, or positions.
        missing: cells that join no edge. Nor do None and NaN.

    Returns:
        The hypergraph, with the edges of each column in the order of their first rows.

    Raises:
        MalformedError: for rows of different lengths, an unhashable cell, or a repeated name.

    Examples:
        >>> hypercert.from_table([["red", "round"], ["red", "long"], ["?", "long"]]).edges
        ((0, 1), (0,), (1, 2))
    """
    if hasattr(table, "itertuples"):
        names = table.index.tolist() if names is None else names
        table = table.itertuples(index=False)
    elif isinstance(table, Mapping):
        columns = [as_list(column, f"table[{brief(key)}]") for key, column in table.items()]
        if len(set(map(len, columns))) > 1:
            raise MalformedError("table: its columns have different lengths")
        table = zip(*columns, strict=True)
    rows = [as_list(row, f"table[{r}]") for r, row in enumerate(as_list(table, "table"))]
    for r, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise MalformedError(f"table[{r}]: has {len(row)} cells, not {len(rows[0])}")
    names = range(len(rows)) if names is None else as_list(names, "names")
    if len(names) != len(rows):
        raise MalformedError(f"names: has {len(names)} names, for {len(rows)} rows")
    absent = {missing} if isinstance(missing, str) else set(missing)
    edges: list[list[int]] = []
    unshared = []
    for c, column in enumerate(zip(*rows, strict=True)):
        rows_with = defaultdict(list)
        for r, cell in enumerate(column):
            if not isinstance(cell, Hashable):
                raise MalformedError(f"table[{r}][{c}]: {brief(cell)} is not a category")
            if not is_blank(cell) and cell not in absent:
                rows_with[cell].append(r)
        edges += rows_with.values()
        lone = sum(len(members) == 1 for members in rows_with.values())
        if lone >= _SEVERAL and 2 * lone > sum(map(len, rows_with.values())):
            unshared.append(c)
    if unshared:
        tell(
            f"most rows have a value of their own in {counted(len(unshared), 'column')} of "
            f"{len(rows[0])}, and such a value joins no rows; put measurements into bins first, "
            "as pandas.qcut does, and leave out ids"
        )
    return Hypergraph(names, edges)


def is_blank(cell: object) -> bool:
    """None, or any kind of NaN."""
    try:
        return cell is None or bool(cell != cell)
    except TypeError:  # pandas.NA is neither true nor false.
        return True
