"""A list of pins in one cell: ``[1, 2, 3]`` as pandas writes it, or ``ann; bo; cy``."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from certify import MalformedError
from certify.internal import brief

from ..._read_options import ReadOptions
from ..model import Foreign
from ..tables import EMPTY, NUMBER, WORD, Grid, Listed, Table, names_many, two_ends
from .plans import FITS, OFFERED, SURE, Plan, with_weights

_BRACKETED = re.compile(
    r"(?:frozenset|set|array|list|c)?\(?(?:\[(.*)\]|\{(.*)\})\)?|(?:c|set|frozenset)?\((.*)\)",
    re.DOTALL,
)
_ITEM = re.compile(
    r"""(?:np\.\w+\()?(?:'((?:[^'\\]|\\.)*+)'|"((?:[^"\\]|\\.)*+)"|([^\s,;()\[\]{}]++))"""
)
_NUMBERS = re.compile(r"[0-9]++(?:[ ,;|]++[0-9]++)*+")
_SAMPLE = 200  # cells


def _sample(column: Grid) -> list[Foreign]:
    return column.values(column.cells[column.cells != EMPTY][:_SAMPLE])


def is_listed(column: Grid, tuples: bool = True) -> bool:
    """Whether every cell is in brackets. A tuple may also be one name, as (0, 1) is in a grid."""

    def listed(cell: object) -> bool:
        if isinstance(cell, str):
            return bool(_BRACKETED.fullmatch(cell)) and (tuples or cell[0] != "(")
        return isinstance(cell, Listed) or (tuples and isinstance(cell, tuple))

    cells = _sample(column)
    return bool(cells) and all(map(listed, cells))


def _separator(texts: Iterable[str]) -> str | None:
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
    return [
        item.encode("latin-1", "backslashreplace").decode("unicode_escape")
        if "\\" in item
        else item
        for item in found
    ]


def members(column: Grid) -> list[Sequence[object]]:
    """The pins in each cell."""
    cells = column.values()
    mark = _separator(cell for cell in cells if isinstance(cell, str))
    bracketed = any(isinstance(c, str) and _BRACKETED.fullmatch(c) for c in cells[:_SAMPLE])
    lists: list[Sequence[object]] = []
    for r, cell in enumerate(cells):
        if not isinstance(cell, str):
            lists.append(
                cell.items
                if isinstance(cell, Listed)
                else cell
                if isinstance(cell, tuple)
                else [cell]
            )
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
    return column.words.typed and not all(isinstance(cell, str) for cell in _sample(column))


def _is_joined(table: Table, c: int) -> int | None:
    """How well a column of plain text stands as lists."""
    texts = [str(cell) for cell in _sample(table.column(c))]
    if (mark := _separator(texts)) is None or (
        all(map(NUMBER.fullmatch, texts)) and not names_many("".join(table.headings[c : c + 1]))
    ):
        return None
    lists = [[item.strip() for item in text.split(mark)] for text in texts]
    pieces = Counter(piece for items in lists for piece in set(items))
    numbers, recur = all(map(_NUMBERS.fullmatch, texts)), max(pieces.values()) > 1
    if table.header and c < len(table.header) and names_many(table.header[c]):
        return (
            SURE if numbers or mark != " " or (recur and len(set(map(len, lists))) > 1) else OFFERED
        )
    if table.width - len(table.index_columns()) == 1:
        return SURE if mark != " " or numbers or recur else None
    if table.header and table.roles[c] in ("vertex", "noun") and not table.column(0).repeats:
        return FITS if numbers or mark in ";|" else OFFERED
    if c == 0 or table.column(0).repeats or len(texts) < 2 or not (numbers or recur):
        return None
    if numbers and mark == " " and not table.header:  # Tabs and spaces may part pins alike.
        return FITS if table.column(0).counts_from(0, 1) or WORD in table.column(0).kinds else None
    return (
        FITS
        if numbers or mark in ";|" or len(set(map(len, lists))) > 1 or len(lists[0]) > 2
        else None
    )


def _directed_plans(table: Table) -> list[Plan]:
    """A column of tails, and one of heads."""
    if ends := two_ends(table.headings):
        both = table.body.columns(*ends)
        texts = [str(cell) for cell in _sample(both)]
        numbers = all(map(_NUMBERS.fullmatch, texts)) and not both.is_numeric
        joined = numbers or 5 * sum(bool(re.search(r"\w ?[;|] ?\w", t)) for t in texts) > len(texts)
        if any(is_listed(table.column(c), tuples=False) for c in ends):
            return [Plan("lists", (("tail", ends[0]), ("head", ends[1])), standing=SURE)]
        if joined:
            return [
                Plan("lists", (("tail", ends[0]), ("head", ends[1])), standing=SURE),
                Plan("ends", (("source", ends[0]), ("target", ends[1])), standing=SURE),
            ]
    elif table.width == 2 and is_listed(table.body, tuples=False):
        return [Plan("lists", (("tail", 0), ("head", 1)), standing=OFFERED)]
    return []


def list_plans(table: Table, options: ReadOptions) -> list[Plan]:
    if WORD not in table.body.rows(0, _SAMPLE).kinds or table.width > 100:
        return []
    if plans := _directed_plans(table):
        return [each for plan in plans for each in with_weights(table, plan, options)]
    if two_ends(table.headings):
        return []
    columns = [c for c in range(table.width) if table.roles[c] not in ("index", "attribute")]
    found = {c: SURE for c in columns if is_listed(table.column(c), tuples=False)}
    tuples = [c for c in columns if is_listed(table.column(c))]
    if (
        not found
        and len(tuples) == 1
        and (table.width == 1 or not table.column(int(tuples[0] == 0)).repeats)
    ):
        found = {tuples[0]: SURE if table.header or table.width == 1 else FITS}
    if not table.header and len(tuples) > 1:
        return []
    if not found and not (options.delimiter and not table.header and table.width == 1):
        standings = {
            c: _is_joined(table, c)
            for c in columns
            if table.roles[c] not in ("end", "edge", "name") or names_many(table.headings[c])
        }
        found = {c: standing for c, standing in standings.items() if standing is not None}
        if not table.header and (
            len(found) > 1
            or table.width > 3
            or _separator(map(str, _sample(table.body.without_columns(*found))))
        ):
            return []  # Several columns of names that have spaces or commas in them.
    plans = [Plan("lists", (("members", c),), standing=standing) for c, standing in found.items()]
    return [each for plan in plans for each in with_weights(table, plan, options)]
