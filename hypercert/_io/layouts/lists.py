"""The pins in one cell: ``[1, 2, 3]`` as pandas writes it, or ``ann; bo; cy``."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from certify import MalformedError
from certify.internal import brief

from ..model import Foreign
from ..tables import EMPTY, NUMBER, WORD, Grid, Listed, Table, in_order, names_many

_BRACKETED = re.compile(
    r"(?:<\w+>\s*|frozenset|set|array|list|Index|c)?\(?(?:\[(.*?)\]|\{(.*)\})"
    r"(?:,?\s+(?:dtype=|Length: |Categories ).*|\)?)|(?:c|set|frozenset)?\((.*)\)",
    re.DOTALL,
)
_ITEM = re.compile(
    r"""(?:np\.\w+\()?(?:'((?:[^'\\]|\\.)*+)'|"((?:[^"\\]|\\.)*+)"|([^\s,;()\[\]{}]++))"""
)
_NUMBERS = re.compile(r"[0-9]++(?:[ ,;|]++[0-9]++)*+")
_SAMPLED_CELLS = 200
_MOST_COLUMNS = 100


def _first_values(column: Grid) -> list[Foreign]:
    return column.values(column.cells[column.cells != EMPTY][:_SAMPLED_CELLS])


def is_listed(column: Grid, tuples: bool = True) -> bool:
    """Whether every cell is in brackets. A tuple may also be one name, as (0, 1) is in a grid."""

    def listed(cell: object) -> bool:
        if isinstance(cell, str):
            return bool(_BRACKETED.fullmatch(cell)) and (tuples or cell[0] != "(")
        return isinstance(cell, Listed) or (tuples and isinstance(cell, tuple | frozenset))

    cells = _first_values(column)
    return bool(cells) and all(map(listed, cells))


def _separator(texts: Iterable[str]) -> str | None:
    """The first of these marks that is in many cells. Spaces and commas also stand in names."""
    counts = Counter(mark for text in texts for mark in "\n;|, " if mark in text)
    most = max((counts[mark] for mark in "\n;|,"), default=0)
    return next((mark for mark in "\n;|, " if 2 * counts[mark] > most), None)


def _items(inside: str) -> list[str]:
    """What stands between the brackets, as Python, NumPy, JSON or R would print it."""
    bare = re.sub(r"'[^']*'|\"[^\"]*\"", "", inside)
    if re.search(r"[\[{]|(?<!\w)\(", bare):
        raise MalformedError(f"{brief(inside)} is a list of lists, not of pins")
    if re.search(r"\s\.\.\.[,\s]", bare):
        raise MalformedError(f"the list {brief(inside)} was cut short; save it with .tolist()")
    if "," in inside and bare == inside and "(" not in inside:
        return [item for item in map(str.strip, inside.split(",")) if item]
    found = (single or double or bare for single, double, bare in _ITEM.findall(inside))
    return [
        item.encode("latin-1", "backslashreplace").decode("unicode_escape")
        if "\\" in item
        else item
        for item in found
    ]


def members(column: Grid) -> list[Sequence[object]]:
    """The pins in each cell. They are texts, unless the cells are Python's own collections."""
    cells = column.values()
    mark = _separator(cell for cell in cells if isinstance(cell, str))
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
        elif (bracketed and cell.startswith(("[", "{", "("))) or "dtype: " in cell:
            raise MalformedError(f"{column.place(r)}: {brief(cell)} is no whole list of pins")
        else:
            lists.append([item for item in map(str.strip, cell.split(mark)) if item])
    return lists


def holds_objects(column: Grid) -> bool:
    return column.words.typed and not all(isinstance(cell, str) for cell in _first_values(column))


def _is_joined(table: Table, c: int) -> bool | None:
    """Whether a column of plain text holds lists, and not names with spaces. None is a doubt."""
    texts, plural = list(map(str, _first_values(table.column(c)))), names_many(table.heading(c))
    if (mark := _separator(texts)) is None:
        return False
    if not plural and (table.roles[c] in ("end", "name") or all(map(NUMBER.fullmatch, texts))):
        return False
    lists = [[item.strip() for item in text.split(mark)] for text in texts]
    numbers, ragged = all(map(_NUMBERS.fullmatch, texts)), len(set(map(len, lists))) > 1
    recur = max(Counter(chain.from_iterable(map(set, lists))).values()) > 1
    if plural:
        return numbers or mark != " " or (recur and ragged) or None
    if table.width - len(table.index_columns()) == 1:
        return (numbers or mark != " " or recur) and not any(
            re.search(r" [^\w\s&]+ ", t) for t in texts if mark == " "
        )
    labels = table.column(0)
    if labels.repeats or table.roles[c] == "edge":
        return False
    if table.roles[c] in ("vertex", "noun"):
        return None if numbers or mark != " " or (recur and c > 0) else False
    if c == 0 or len(texts) < 2 or not (numbers or recur):
        return False
    if numbers and mark == " " and not table.header:  # Tabs and spaces may part pins alike.
        return None if labels.counts_from(0, 1) or WORD in labels.kinds else False
    return None if numbers or mark in ";|" or ragged or len(lists[0]) > 2 else False


def list_columns(table: Table) -> dict[int, bool]:
    """The columns that may hold the lists, and whether each surely does."""
    table = table.sample
    if WORD not in table.body.kinds or table.width > _MOST_COLUMNS:
        return {}
    columns = [c for c in range(table.width) if table.roles[c] not in ("index", "attribute")]
    bracketed = [c for c in columns if is_listed(table.column(c))]
    if len(bracketed) > 1 and not table.header:  # Names such as (0, 1), in a grid.
        return {}
    if sure := [c for c in bracketed if is_listed(table.column(c), tuples=False)]:
        return dict.fromkeys(sure, True)
    if len(bracketed) == 1 and not table.column(int(bracketed == [0])).repeats:
        return {bracketed[0]: bool(table.header) or table.width == 1}
    found = {c: bool(joined) for c in columns if (joined := _is_joined(table, c)) is not False}
    if table.header or not found:
        return found
    # With no header, spaces or commas in several columns are those of names.
    others = map(str, _first_values(table.body.without_columns(*found)))
    return {} if len(found) > 1 or table.width > 3 or _separator(others) else found


def are_sides(table: Table, ends: tuple[int, int]) -> bool | None:
    """Whether two columns hold lists: the tail and the head. None is a doubt."""
    both = table.body.sample.columns(*ends)
    if is_listed(both.columns(0), tuples=False) or is_listed(both.columns(1), tuples=False):
        return True
    texts = list(map(str, _first_values(both)))
    numbers = WORD in both.kinds and all(map(_NUMBERS.fullmatch, texts))
    joined = sum(bool(re.search(r"\w ?[;|] ?\w", text)) for text in texts)
    return None if numbers or 5 * joined > len(texts) else False
