"""The one test of likeness. In a plain list, the cells are all of a kind.

A row or a column is unlike the rest by the shapes of its cells, or because they recur nowhere else,
where a plain list would hardly be so by chance. No word has a meaning here.
"""

import math
import re
from collections import Counter
from collections.abc import Collection
from functools import lru_cache

import numpy as np

from ..tables import DECIMAL, EMPTY, INTEGER, MARKERS, NUMBER, WHOLE, WORD, Grid

# The chances below which a part is unlike the rest. tests/io/plain_lists.py measures their cost.
ROW_IN_A_TABLE, ROW_IN_A_LIST = 1 / 40, 1 / 500
_BY_SHAPE, _BY_GAPS, _BY_COUNTS, _BY_RECURRENCE, _BY_SIZE = 1.5e-2, 5e-3, 1e-3, 5e-5, 1e-6
MOST_COLUMNS, _MOST_CELLS = 30, 3000  # that are looked at
_RUN = re.compile(r"\d+|[^\W\d_]+")
_NUMBERS = re.compile(r"[0-9]++(?:[ ,;|\t]++[0-9]++)++|\d{4}-\d\d-\d\d[T \d:.Z]*")  # ids, or a date


def is_word(text: str) -> bool:
    """Whether a cell is neither empty, nor missing, nor made of numbers."""
    numbers = NUMBER.fullmatch(text) or _NUMBERS.fullmatch(text)
    return bool(text) and text not in MARKERS and not numbers


def has_words(grid: Grid) -> bool:
    worded = (np.unique(g.cells[g.cell_kinds == WORD]) for g in (grid.sample, grid))
    return any(any(map(is_word, grid.texts(cells))) for cells in worded)


def _run_shape(run: re.Match[str]) -> str:
    text = run[0]
    if text.isdigit():
        return "9"
    if len(text) == 1 and text.isascii():
        return "X" if text.isupper() else "x"
    return "A" if text.isupper() else "T" if text[0].isupper() else "a"


@lru_cache(_MOST_CELLS)
def shape(text: str) -> str:
    """Such as ``T T`` for Ann Lee, ``x9`` for p12 and ``a@a.a`` for an address. A number is 9."""
    return "9" if NUMBER.fullmatch(text) else _RUN.sub(_run_shape, text[:60])


def shapes(grid: Grid) -> Counter[str]:
    return Counter(map(shape, grid.texts(grid.spread.filled().cells[:_MOST_CELLS])))


def _kind(of_shape: str) -> str:
    """Shapes of two kinds are hardly ever names in one list."""
    if of_shape.endswith(":"):
        return "label"
    if of_shape == "9":
        return "number"
    if re.fullmatch(r"[9.,]+ [aAxXT/]+", of_shape):
        return "measure"
    return "word" if re.search("[aATxX]", of_shape.replace("9X9:", "")) else "sign"  # -> or a date


def _novelty(counts: Collection[int]) -> float:
    """Good and Turing's chance that one more draw is new: the share of those seen only once."""
    counts = np.fromiter(counts, np.int64)
    return float((np.count_nonzero(counts == 1) + 0.25) / (counts.sum() + 1))


def _name_novelty(grid: Grid) -> float:
    return _novelty(np.unique(grid.filled().cells, return_counts=True)[1])


def is_fresh(grid: Grid, r: int) -> bool:
    """Whether no cell of a row comes again below it, as the names in an edge mostly do."""
    return not grid.rows(r, r + 1).shares_with(grid.rows(r + 1))


def row_chance(grid: Grid, r: int) -> float:
    """The chance that a row of a plain list is as unlike the rows below it as this one is."""
    words = {c: cell for c, cell in enumerate(grid.row(r)[:MOST_COLUMNS]) if is_word(cell)}
    if not words or not is_fresh(grid, r):
        return 1.0
    below, chance = grid.rows(r + 1), 1.0
    new_name, everywhere = _name_novelty(below), shapes(below)
    lengths = [len(text) for text in set(below.spread.texts())]
    if len(everywhere) < 3 and everywhere.keys().isdisjoint(map(shape, words.values())):
        return (new_name * _novelty(everywhere.values())) ** len(words)
    for c, cell in words.items():
        column, plain = shapes(below.spread.columns(c)), "9" not in shape(cell)
        if plain and column and all("9" in known for known in column):  # above codes
            chance *= new_name * _novelty(column.values())
        elif plain and len(cell.encode(errors="replace")) > 2:
            longest = len(cell) > max(lengths, default=0) and " " not in cell
            chance *= new_name * (2 / (len(lengths) + 1) if longest else 1)
    return chance


def _spelling(numbers: Grid) -> tuple[bool, bool]:
    """Whether some have decimals, and whether some have a sign."""
    signed = len(numbers) > 2 and any(text[:1] == "-" for text in numbers.spread.texts())
    return DECIMAL in numbers.kinds, signed


def _differ_in_kind(part: Grid, rest: Grid) -> bool:
    if part.is_numeric and rest.is_numeric:  # by how they are spelled
        return _spelling(part) != _spelling(rest) or not part.kinds & rest.kinds
    ours, theirs = ({_kind(known) for known in shapes(cells)} for cells in (part, rest))
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _shape_chance(part: Grid, rest: Grid) -> float:
    """The chance that the cells of one shape all but fill a part, and are rare elsewhere."""
    ours, theirs = shapes(part), shapes(rest)
    for usual, count in ours.most_common(1):
        drawn, total, alike = ours.total(), ours.total() + theirs.total(), count + theirs[usual]
        if count >= 0.8 * drawn and theirs[usual] <= 0.2 * theirs.total():
            ways = math.comb(alike, count) * math.comb(total - alike, drawn - count)
            return ways / math.comb(total, drawn)
    return 1.0


def _integers(grid: Grid) -> np.ndarray | None:
    cells = grid.filled().respelled().cells if grid.kinds <= {INTEGER, WHOLE} else None
    return None if cells is None or not len(cells) or cells.min() < 0 else cells


def _size_chance(part: Grid, rest: Grid) -> float:
    """The chance that ids fall as far below all the others as those of one of these do."""
    ours, theirs = _integers(part.spread), _integers(rest.spread)
    if ours is None or theirs is None:
        return 1.0
    low, high = sorted((ours, theirs), key=np.max)
    return (
        float((low.max() + 1) / np.median(high)) ** len(set(low)) if low.max() < high.min() else 1
    )


def are_unlike(part: Grid, rest: Grid) -> bool:
    """Whether two parts differ in the kind, the shape or the size of their cells."""
    far_apart = len(rest) > 1 and _size_chance(part, rest) < _BY_SIZE
    return far_apart or _differ_in_kind(part, rest) or _shape_chance(part, rest) < _BY_SHAPE


def _is_sorted(rows: Grid) -> bool:
    """Whether the rows are in order. Then their first and last cells are unlike the rest anyway."""
    ids = rows.spread
    inside = np.flatnonzero(ids.cell_columns > 0)
    keys = (key for key in (np.array(ids.texts()), _integers(ids)) if key is not None)
    return any(abs(np.mean(key[inside - 1] < key[inside]) - 0.5) > 0.45 for key in keys)


def repeated_pins(rows: Grid) -> int:
    """How many cells of a sample repeat another of their row. An edge never repeats a pin."""
    rows = rows.spread.filled().respelled()
    keys = rows.cell_rows * len(rows.distinct) + np.searchsorted(rows.distinct, rows.cells)
    return len(keys) - len(np.unique(keys))


def _recurs_nowhere(part: Grid, rest: Grid, rows: Grid) -> bool:
    """Whether a column keeps its cells to itself, though the other columns share theirs."""
    if len(part) < 3 or np.mean(np.isin(np.unique(part.spread.cells), rest.cells)) > 0.1:
        return False
    own, known = len(part.distinct), len(rest.distinct)
    if rows.kinds == {INTEGER} and np.ptp(rows.distinct) < own + known:  # They share one numbering.
        return False
    places = np.unique(np.searchsorted(rest.distinct, rest.cells) * rest.width + rest.cell_columns)
    new_name = (np.count_nonzero(np.bincount(places // rest.width) == 1) + 0.25) / (known + 0.25)
    again = 1 if _is_sorted(rows) else (own / (own + known)) ** (len(part) - own)
    chance = new_name**own * again * _size_chance(part, rest)
    return bool(new_name < 0.7 and chance < _BY_RECURRENCE)


def _crowd(ours: np.ndarray, theirs: np.ndarray, part: float, most: float) -> bool:
    """Whether so large a part of our numbers lies in a range with at most that share of theirs."""
    inside = (ours.min() <= theirs) & (theirs <= np.quantile(ours, part, method="higher"))
    share = (np.count_nonzero(inside) + 1) / len(theirs)
    return bool(share <= most and share ** len(ours) < _BY_SIZE)


def _are_amounts(part: Grid, rest: Grid, rows: Grid) -> bool:
    """Whether the last numbers of the rows are spread as no ids beside these others would be."""
    ours, theirs, count = _integers(part), _integers(rest), len(part)
    if ours is None or theirs is None:
        return False
    if rows.kinds == {WHOLE} and rows.is_rectangular and rows.width == 3:  # Only weights need that.
        return True
    crowded = _crowd(ours, theirs, 1, 1 / 2) or _crowd(ours, theirs, 0.9, 1 / 4)
    few = count > 8 and 3 * len(part.distinct) < 2 * count and rest.width == 2
    unsorted = few and _is_sorted(rest) and 0 < np.count_nonzero(ours < theirs[::2]) < 0.9 * count
    if (crowded or unsorted or (count > 2 and (ours == 1).all())) and not _is_sorted(rows):
        return True
    # The others number the vertices with no gap, and these go far beyond them.
    top, far = theirs.max() + 1, ours.max() + 1
    if count < 3 or (top / far if top < far else 1) ** len(theirs) > _BY_GAPS:
        return False
    dense = top - min(theirs.min(), 1) == len(rest.distinct) < len(theirs)
    return bool(dense and far - top > len(np.unique(ours[ours >= top])))


def _differ_in_values(part: Grid, rest: Grid, rows: Grid, at: int) -> bool:
    """Whether a column is unlike the rest of its rows, though its cells have their shape.

    It is ``at`` 0 if it comes first, as the centre of a star may, and at -1 if last, as weights do.
    """
    if (at != 0 or (part.cells != part.cells[0]).any()) and _recurs_nowhere(part, rest, rows):
        return True
    if not rows.is_numeric:
        return False
    repeats = repeated_pins(rows)
    if 50 * repeats > len(rows.spread) and 10 * repeated_pins(rest) <= repeats:
        return True
    if at == 0:  # Row numbers outrun the vertices.
        return len(part) > 3 and part.counts_from(0, 1) and part.cells[-1] > rest.cells.max() + 1
    return at == -1 and _are_amounts(part, rest, rows)


def is_two_sided(rows: Grid) -> bool:
    """Whether two columns of words share no name, and both repeat, as those of pins would."""
    left, right = rows.columns(0), rows.columns(1)
    return WORD in rows.kinds and not left.shares_with(right) and left.repeats and right.repeats


def _is_a_pair(rows: Grid) -> bool:
    """A graph may have two sides, so in a list of pairs little but the kinds count."""
    left, right = rows.columns(0), rows.columns(1)
    if rows.is_numeric:
        return (DECIMAL in left.kinds) == (DECIMAL in right.kinds)
    if _differ_in_kind(left, right):
        return len(rows) < 3
    tabular = rows.delimiter != " " and is_two_sided(rows)
    return not (tabular and (len(rows) >= 20 or shapes(left).keys().isdisjoint(shapes(right))))


def like_columns(rows: Grid) -> list[int]:
    """The largest group of columns of one shape, less any whose values set it apart."""
    if rows.width == 2:
        return [0, 1] if _is_a_pair(rows) else []
    groups, sample = [[0]], rows.spread
    for c in range(1, rows.width):
        fitting = (g for g in groups if not are_unlike(sample.columns(c), sample.columns(*g)))
        if group := next(fitting, None):
            group.append(c)
        else:
            groups.append([c])
    pins = max(groups, key=lambda group: (len(group), len(sample.columns(*group).distinct)))
    for c in (pins[-1], *pins[:-1]) if EMPTY not in rows.cells else ():
        others, at = [other for other in pins if other != c], -1 if c == pins[-1] else c
        parts = rows.columns(c), rows.columns(*others), rows.columns(*pins)
        if len(others) > 1 and _differ_in_values(*parts, at):
            pins = others
    return pins if len(pins) > 1 else []


def counts_its_row(rows: Grid, c: int) -> bool:
    """Whether a column of ragged rows says how many cells follow it, less any weight."""
    rows = rows.sample
    if rows.is_rectangular or rows.sizes.min() <= c + 1:
        return False
    uncounted = set((rows.sizes - rows.columns(c).cells - c - 1).tolist())
    return uncounted in ({0}, {1}) and float(len(rows.distinct)) ** -len(rows) < _BY_COUNTS


def _has_a_separator(rows: Grid) -> bool:
    """Whether one cell, such as `and`, stands between every two others."""
    if rows.width <= 4 or len(rows) <= 1:
        return False
    return len(rows.only_cells(rows.cell_columns % 2 == 1).distinct) == 1


def odd_sides(rows: Grid) -> list[int]:
    """Of the first (0) and last (-1) cells of ragged rows, those that are unlike the rest."""
    odd: list[int] = []
    for side in (-1, 0):
        if len(rows := rows.only_rows(rows.sizes > 1)) > 1 and len(rows.cells) > 4:
            part, rest = rows.split_side(side)
            inner = rest.split_side(~side)[1]  # The other side may be odd too.
            long = inner.sizes.all() and (
                _differ_in_kind(part, inner) or _differ_in_values(part, rest, rows, side)
            )
            if long or are_unlike(part, rest) or (side == 0 and counts_its_row(rows, 0)):
                odd, rows = [side, *odd], rest
    return odd


def ends_in_remarks(rows: Grid) -> bool:
    """Whether the words that only the longer rows have are unlike the cells that all rows have."""
    beyond = rows.cell_columns >= max(rows.sizes.min(), 2)
    part, rest = rows.only_cells(beyond).occupied(), rows.only_cells(~beyond)
    return part.kinds == {WORD} and not part.shares_with(rest) and are_unlike(part, rest)


def stray_row(rows: Grid) -> int | None:
    """A row that shows the cells to be of several kinds, as in a netlist or a log."""
    if _has_a_separator(rows.sample) or any(counts_its_row(rows, c) for c in range(3)):
        return 0
    if rows.kinds <= {INTEGER, WHOLE}:  # Measurements repeat within their rows, unlike pins.
        block = rows.rows(1)
        return 0 if block.is_rectangular and repeated_pins(block) > len(block.spread) > 2 else None
    found, kinds = shapes(rows), rows.cell_kinds
    numbers, decimals = found["9"] / found.total(), kinds == DECIMAL
    motley = len(found) > 3 and 0.1 < numbers < 0.9 and _name_novelty(rows) > 0.2
    signs = sum(count for known, count in found.items() if _kind(known) == "sign")
    if motley or (signs > 1 and len(rows.spread) < 2 * signs < found.total()):
        return int(rows.cell_rows[np.argmax((kinds == WORD) != (kinds[0] == WORD))])
    if decimals.any() and numbers > 0.1 and not (decimals.all() and _name_novelty(rows) < 0.5):
        return int(rows.cell_rows[np.argmax(decimals)])
    words = np.bincount(rows.cell_rows, kinds == WORD, len(rows))
    worded = np.flatnonzero(words)
    apart = (words[worded] == rows.sizes[worded]).all() and 3 * len(worded) <= len(rows)
    on_top = len(worded) > 2 and worded[-1] == len(worded) - 1 < len(rows) - 2 and words.max() == 1
    return int(worded[0]) if len(worded) and (apart or on_top) else None
