"""The pins in one cell: ``[1, 2, 3]`` as pandas writes it, or ``ann; bo; cy``."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from certify import MalformedError
from certify.internal import brief

from ..tables import NUMBER, WORD, Grid, Listed, in_order

# How much a column is like lists. PARTED cells may as well be names, such as Ann Lee.
NO_LIST, PARTED, JOINED, BRACKETED = range(4)
_BRACKETED = re.compile(
    r"(?:<\w+>\s*|frozenset|set|array|list|Index|c)?\(?(?:\[(.*?)\]|\{(.*)\})"
    r"(?:,?\s+(?:dtype=|Length: |Categories ).*|\)?)|(?:c|set|frozenset)?\((.*)\)",
    re.DOTALL,
)
_ITEM = re.compile(
    r"""(?:np\.\w+\()?(?:'((?:[^'\\]|\\.)*+)'|"((?:[^"\\]|\\.)*+)"|([^\s,;()\[\]{}]++))"""
)
_NO_ITEM = re.compile(r"[^\w&]+|[^(]*\)|.*\([^)]*")  # a sign such as ->, or half a bracket


def _separator(texts: Iterable[str]) -> str | None:
    """The first of these marks that is in many cells. Spaces and commas also stand in names."""
    counts = Counter(mark for text in texts for mark in "\n;|, " if mark in text)
    most = max(counts[mark] for mark in "\n;|,")
    return next((mark for mark in "\n;|, " if 2 * counts[mark] > most), None)


def is_bracketed(column: Grid) -> bool:
    return bool(column.kinds) and all(map(_BRACKETED.fullmatch, column.sample.filled().texts()))


def listing(column: Grid) -> int:
    """Unlike the parts of a name such as `Doe, J.`, the pins of a list recur in any place."""
    column = column.sample.filled()
    texts = set(column.texts()) if WORD in column.kinds else ()
    if is_bracketed(column):
        if any(text[0] != "(" for text in texts):
            return BRACKETED
        texts = {text[1:-1] for text in texts}  # A tuple may be one name, as (0, 1) is in a grid.
    if (mark := _separator(texts)) is None or all(map(NUMBER.fullmatch, texts)):
        return NO_LIST
    lists = [[item for item in map(str.strip, text.split(mark)) if item] for text in texts]
    places = {(item, i) for items in lists for i, item in enumerate(items)}
    pins = {item for item, _ in places}
    if 4 * sum(any(map(_NO_ITEM.fullmatch, items)) for items in lists) > len(lists):
        return NO_LIST
    if mark != " " or all(map(str.isdigit, pins)):
        return JOINED if mark != "," or len(pins) < len(places) else PARTED
    if 3 * sum(len(items) > 1 for items in lists) <= len(lists):
        return NO_LIST
    return JOINED if len(places) > 1.5 * len(pins) + 1 else PARTED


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
    return [item.encode("latin-1", "backslashreplace").decode("unicode_escape") for item in found]


def _pins(cell: object, mark: str | None, bracketed: bool) -> Sequence[object]:
    if isinstance(cell, Listed):
        return cell.items
    if isinstance(cell, frozenset):
        return in_order(cell)
    if not isinstance(cell, str):
        return cell if isinstance(cell, tuple) else [cell]
    if bracketed and (match := _BRACKETED.fullmatch(cell)):
        return _items(match[1] or match[2] or match[3] or "")
    if (bracketed and cell.startswith(("[", "{", "("))) or "dtype: " in cell:
        raise MalformedError(f"{brief(cell)} is no whole list of pins")
    return [item for item in map(str.strip, cell.split(mark)) if item]


def members(column: Grid) -> list[Sequence[object]]:
    """The pins in each cell. They are texts, unless the cells are Python's own collections."""
    cells, lists = column.values(), []
    mark = _separator(cell for cell in cells if isinstance(cell, str))
    bracketed = any(map(_BRACKETED.fullmatch, column.sample.texts()))
    try:
        for cell in cells:
            lists.append(_pins(cell, mark, bracketed))
    except (MalformedError, UnicodeError) as error:
        raise MalformedError(f"{column.place(len(lists))}: {error}") from None
    return lists
