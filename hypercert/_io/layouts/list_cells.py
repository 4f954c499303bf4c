"""The pins in one cell: ``[1, 2, 3]`` as pandas writes it, or ``ann; bo; cy``."""

import re
from collections.abc import Iterable, Sequence

from certify import MalformedError
from certify.internal import brief

from ..model import Foreign
from ..tables import EMPTY, Grid, Listed, in_order

_BRACKETED = re.compile(
    r"(?:frozenset|set|array|list|c)?\(?(?:\[(.*)\]|\{(.*)\})\)?|(?:c|set|frozenset)?\((.*)\)",
    re.DOTALL,
)
_ITEM = re.compile(
    r"""(?:np\.\w+\()?(?:'((?:[^'\\]|\\.)*+)'|"((?:[^"\\]|\\.)*+)"|([^\s,;()\[\]{}]++))"""
)
_SAMPLED_CELLS = 200


def first_values(column: Grid) -> list[Foreign]:
    return column.values(column.cells[column.cells != EMPTY][:_SAMPLED_CELLS])


def is_listed(column: Grid, tuples: bool = True) -> bool:
    """Whether every cell is in brackets. A tuple may also be one name, as (0, 1) is in a grid."""

    def listed(cell: object) -> bool:
        if isinstance(cell, str):
            return bool(_BRACKETED.fullmatch(cell)) and (tuples or cell[0] != "(")
        return isinstance(cell, Listed) or (tuples and isinstance(cell, tuple | frozenset))

    cells = first_values(column)
    return bool(cells) and all(map(listed, cells))


def separator(texts: Iterable[str]) -> str | None:
    joined = "".join(texts)
    return next((mark for mark in ";|, " if mark in joined), None)


def _items(inside: str) -> list[str]:
    """What stands between the brackets, as Python, NumPy, JSON or R would print it."""
    if re.search(r"[\[{]|(?<!\w)\(", re.sub(r"'[^']*'|\"[^\"]*\"", "", inside)):
        raise MalformedError(f"{brief(inside)} is a list of lists, not of pins")
    if "..." in inside.split():
        raise MalformedError(
            f"NumPy has cut the list {brief(inside)} short; save it with .tolist()"
        )
    if "," in inside and "'" not in inside and '"' not in inside and "(" not in inside:
        return [item for item in map(str.strip, inside.split(",")) if item]
    found = (single or double or bare for single, double, bare in _ITEM.findall(inside))
    return list(map(_unescaped, found))


def _unescaped(item: str) -> str:
    return (
        item.encode("latin-1", "backslashreplace").decode("unicode_escape")
        if "\\" in item
        else item
    )


def members(column: Grid) -> list[Sequence[object]]:
    """The pins in each cell."""
    cells = column.values()
    mark = separator(cell for cell in cells if isinstance(cell, str))
    bracketed = any(isinstance(c, str) and _BRACKETED.fullmatch(c) for c in cells[:_SAMPLED_CELLS])
    lists: list[Sequence[object]] = []
    for r, cell in enumerate(cells):
        if isinstance(cell, Listed):
            lists.append(cell.items)
        elif isinstance(cell, frozenset):
            lists.append(in_order(cell))
        elif not isinstance(cell, str):
            lists.append(cell if isinstance(cell, tuple) else [cell])
        elif match := bracketed and _BRACKETED.fullmatch(cell):
            try:
                lists.append(_items(match[1] or match[2] or match[3] or ""))
            except (MalformedError, UnicodeError) as error:
                raise MalformedError(f"{column.place(r)}: {error}") from None
        elif bracketed and cell.startswith(("[", "{", "(")):
            raise MalformedError(f"{column.place(r)}: the list {brief(cell)} is not closed")
        else:
            lists.append([item for item in map(str.strip, cell.split(mark)) if item])
    return lists


def holds_objects(column: Grid) -> bool:
    """Whether the pins in these lists are Python values, and not text."""
    return column.words.typed and not all(isinstance(cell, str) for cell in first_values(column))
