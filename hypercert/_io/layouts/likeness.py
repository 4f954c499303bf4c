"""The one test of likeness. In a plain list, the cells are all of a kind.

A row or a column is unlike the rest by the shapes of its cells, or because they recur nowhere else,
where a plain list would hardly be so by chance. No word has a meaning here.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..tables import DECIMAL, EMPTY, INTEGER, MARKERS, NUMBER, WHOLE, WORD, Grid, as_numbers

# The chances below which a part is unlike the rest. tests/io/plain_lists.py measures their cost.
ROW_IN_A_TABLE, ROW_IN_A_LIST = 1 / 40, 1 / 2000
_BY_SHAPE, _BY_RECURRENCE, _BY_VALUE = 2e-4, 5e-5, 1e-6
_MOST_COLUMNS = 30
_SEVERAL_IDS = re.compile(r"[0-9]++(?:[ ,;|\t]++[0-9]++)++")
_RUN = re.compile(r"\d+|[^\W\d_]+")


def is_word(text: str) -> bool:
    """Whether a cell is neither empty, nor missing, nor made of numbers."""
    numbers = NUMBER.fullmatch(text) or _SEVERAL_IDS.fullmatch(text)
    return bool(text) and text not in MARKERS and not numbers


def rows_with_words(grid: Grid) -> np.ndarray:
    cells = grid.distinct[grid.distinct < 0]
    cells = cells[grid.words.kinds[~cells] == WORD]
    words = [cell for cell, text in zip(cells, grid.texts(cells), strict=True) if is_word(text)]
    return np.bincount(grid.cell_rows[np.isin(grid.cells, words)], minlength=len(grid)) > 0


def _run_shape(run: re.Match[str]) -> str:
    text = run[0]
    if text.isdigit():
        return "9"
    if len(text) == 1 and text.isascii():
        return "X" if text.isupper() else "x"
    return "A" if text.isupper() else "T" if text[0].isupper() else "a"


def shape(text: str) -> str:
    """Such as ``T T`` for Ann Lee, ``x9`` for p12 and ``a@a.a`` for an address. A number is 9."""
    return "9" if NUMBER.fullmatch(text) else _RUN.sub(_run_shape, text[:60])


def shapes(grid: Grid) -> Counter[str]:
    cells, counts = np.unique(grid.spread.filled().cells, return_counts=True)
    found = Counter({"9": int(counts[cells >= 0].sum())})
    for text, count in zip(grid.texts(cells[cells < 0]), counts[cells < 0].tolist(), strict=True):
        found[shape(text)] += count
    return +found


def _kind(of_shape: str) -> str:
    """Shapes of two kinds are hardly ever names in one list."""
    if of_shape.endswith(":"):
        return "label"
    if of_shape == "9":
        return "number"
    if re.fullmatch(r"[9.,]+ [aAxXT/]+", of_shape):
        return "measure"
    return "word" if re.search("[aATxX]", of_shape.replace("9X9:", "")) else "sign"  # -> or a date


def _novelty(counts: Iterable[int]) -> float:
    """Good and Turing's chance that one more draw is new: the share of those seen only once."""
    counts = np.fromiter(counts, np.int64)
    return float((np.count_nonzero(counts == 1) + 0.25) / (counts.sum() + 1))


def _cell_novelty(grid: Grid) -> float:
    return _novelty(np.unique(grid.cells[grid.cells != EMPTY], return_counts=True)[1])


def _column_novelty(grid: Grid) -> float:
    """The chance that a name in one more column is in no other."""
    names = np.searchsorted(grid.distinct, grid.cells)
    columns = np.bincount(np.unique(names * grid.width + grid.cell_columns) // grid.width)
    return float((np.count_nonzero(columns == 1) + 0.25) / (len(columns) + 0.25))


def is_fresh(grid: Grid, r: int) -> bool:
    """Whether no cell of a row comes again below it, as the names in an edge mostly do."""
    return not grid.rows(r, r + 1).shares_with(grid.rows(r + 1))


def row_chance(cells: list[str], others: Grid) -> float:
    """The chance that a row of a plain list is as unlike the others as this fresh one is."""
    new_name, everywhere = _cell_novelty(others), shapes(others)
    lengths = [len(text) for text in set(others.spread.texts())]
    words = {c: cell for c, cell in enumerate(cells[:_MOST_COLUMNS]) if is_word(cell)}
    below = {c: shapes(others.spread.columns(c)) for c in words}
    all_new = all(shape(cell) not in everywhere for cell in words.values())
    chance = 1.0
    for c, cell in words.items():
        plain = "9" not in shape(cell)
        if all_new and len(everywhere) < 3:
            chance *= new_name * _novelty(everywhere.values())
        elif plain and below[c] and all("9" in known for known in below[c]):  # above codes
            chance *= new_name * _novelty(below[c].values())
        elif plain and len(cell.encode(errors="replace")) > 2:
            longest = len(cell) > max(lengths, default=0) and " " not in cell
            chance *= new_name * (2 / (len(lengths) + 1) if longest else 1)
    return chance


def _differ_in_shape(part: Grid, rest: Grid) -> bool:
    ours, theirs = shapes(part), shapes(rest)
    if not ours or not theirs:
        return False
    if part.is_numeric and rest.is_numeric:  # by how they are spelled
        return (DECIMAL in part.kinds) != (DECIMAL in rest.kinds) or not part.kinds & rest.kinds
    if set(map(_kind, ours)).isdisjoint(map(_kind, theirs)):
        return True
    usual, count = ours.most_common(1)[0]
    drawn, total, alike = ours.total(), ours.total() + theirs.total(), count + theirs[usual]
    ways = math.comb(alike, count) * math.comb(total - alike, drawn - count)
    own = count >= 0.8 * drawn and theirs[usual] <= 0.2 * theirs.total()
    return own and ways / math.comb(total, drawn) < _BY_SHAPE


def _integers(grid: Grid) -> np.ndarray | None:
    cells = as_numbers(grid.filled()).cells if grid.kinds <= {INTEGER, WHOLE} else None
    return None if cells is None or not len(cells) or cells.min() < 0 else cells


def _gap_chance(first: Grid, second: Grid) -> float:
    """The chance that ids fall as far below all the others as those of one of these do."""
    for low, high in ((first, second), (second, first)):
        lows, highs = _integers(low), _integers(high)
        if lows is not None and highs is not None and lows.max() < highs.min():
            return float(((lows.max() + 1) / np.median(highs)) ** len(low.distinct))
    return 1.0


def are_far_apart(first: Grid, second: Grid) -> bool:
    """Whether two parts are integers of other sizes, as times are beside ids."""
    return _gap_chance(first, second) < _BY_VALUE


def _is_sorted(rows: Grid) -> bool:
    """Whether each row is in order. Then its first and last cells are unlike the rest anyway."""
    ids = rows.spread
    inside = np.flatnonzero(ids.cell_columns > 0)
    keys = (key for key in (np.array(ids.texts()), _integers(ids)) if key is not None)
    return any(len(set(key[inside - 1] < key[inside])) < 2 for key in keys)


def _repeats(rows: Grid) -> int:
    """How many cells repeat another of their row. An edge never repeats a pin."""
    rows = as_numbers(rows)
    keys = np.sort(rows.cell_rows * len(rows.distinct) + np.searchsorted(rows.distinct, rows.cells))
    return int(np.count_nonzero(keys[1:] == keys[:-1]))


def _differ_in_values(part: Grid, rest: Grid, rows: Grid, at: int) -> bool:
    """Whether a column is unlike the rest of its rows, though its cells have their shape.

    It is ``at`` 0 if it comes first, as the centre of a star may, and at -1 if last, as weights do.
    """
    count, ours, theirs = len(part), _integers(part), _integers(rest)
    is_last, is_centre = at == -1, at == 0 and len(part.distinct) == 1
    if count > 2 and not is_centre and not part.shares_with(rest):
        own, known = len(part.distinct), len(rest.distinct)
        chance = _column_novelty(rest) ** own * _gap_chance(part, rest)
        if not _is_sorted(rows):
            chance *= (own / (own + known)) ** (count - own)
        if chance < _BY_RECURRENCE and _column_novelty(rest) < 0.7:  # or no column shares
            return True
    if not rows.is_numeric:
        return False
    repeats = _repeats(rows.spread)
    if 50 * repeats > len(rows.spread) and 10 * _repeats(rest.spread) <= repeats:
        return True
    if is_last and count > 2 and set(part.texts(part.distinct[:3])) <= {"1", "-1"}:
        return not _is_sorted(rows) or ours is None
    if not is_last or ours is None or theirs is None:
        return False
    if rows.kinds == {WHOLE} and rows.is_rectangular and rows.width == 3:  # Only weights need that.
        return True
    share = (np.count_nonzero((ours.min() <= theirs) & (theirs <= ours.max())) + 1) / len(theirs)
    return bool(share <= 1 / 2 and share**count < _BY_VALUE) and not _is_sorted(rows)


def is_two_sided(rows: Grid) -> bool:
    """Whether two columns of words share no name, and both repeat, as those of pins would."""
    left, right = rows.columns(0), rows.columns(1)
    return WORD in rows.kinds and left.repeats and right.repeats and not left.shares_with(right)


def _pair_is_odd(rows: Grid) -> bool:
    """A graph may have two sides, so in a list of pairs only kinds count."""
    left, right = (shapes(rows.columns(c)) for c in (0, 1))
    if set(map(_kind, left)).isdisjoint(map(_kind, right)):
        return len(rows) > 2
    if rows.is_numeric:
        return (DECIMAL in rows.columns(0).kinds) != (DECIMAL in rows.columns(1).kinds)
    tabular = rows.delimiter != " " and is_two_sided(rows)
    return tabular and (len(rows) >= 20 or left.keys().isdisjoint(right))


def _are_unlike(part: Grid, rest: Grid) -> bool:
    return _differ_in_shape(part, rest) or (len(part) > 1 and are_far_apart(part, rest))


def _alike_columns(rows: Grid) -> list[int]:
    """The largest group of columns of one shape, less any whose values set it apart."""
    groups, sample = [[0]], rows.spread
    for c in range(1, rows.width):
        fitting = (g for g in groups if not _are_unlike(sample.columns(c), sample.columns(*g)))
        if group := next(fitting, None):
            group.append(c)
        else:
            groups.append([c])
    pins = max(groups, key=len)
    for c in (pins[-1], *pins[:-1]):
        others, at = [other for other in pins if other != c], -1 if c == pins[-1] else c
        if len(others) > 1 and _differ_in_values(
            rows.columns(c), rows.columns(*others), rows.columns(*pins), at
        ):
            pins = others
    return pins if len(pins) > 1 else []


def odd_columns(rows: Grid) -> list[int]:
    """The columns that are unlike the pins. In ragged rows, only 0 and -1 are looked at."""
    if rows.is_rectangular and rows.width == 2:
        return [0, 1] if _pair_is_odd(rows) else []
    if rows.is_rectangular and 2 < rows.width <= _MOST_COLUMNS:
        return sorted(set(range(rows.width)) - set(_alike_columns(rows)))
    odd: list[int] = []
    for side in (-1, 0):
        if len(rows := rows.only_rows(rows.sizes > 1)) > 1 and len(rows.cells) > 4:
            part, rest = rows.split_side(side)
            by_value = rest.sizes.min() > 1 and _differ_in_values(part, rest, rows, side)
            if by_value or _are_unlike(part, rest):
                odd, rows = [side, *odd], rest
    return odd


def stray_row(rows: Grid) -> int | None:
    """A row that shows the cells to be of several kinds, as in a netlist or a log."""
    if rows.kinds <= {INTEGER, WHOLE}:  # Measurements repeat within their rows, unlike pins.
        return 0 if rows.is_rectangular and _repeats(rows.spread) > len(rows.spread) > 3 else None
    found, kinds = shapes(rows), rows.cell_kinds
    numbers, decimals = found["9"] / found.total(), kinds == DECIMAL
    motley = len(found) > 3 and 0.1 < numbers < 0.9 and _cell_novelty(rows) > 0.2
    signs = sum(count for known, count in found.items() if _kind(known) == "sign")
    if motley or (signs > 1 and len(rows.spread) < 2 * signs < found.total()):
        return int(rows.cell_rows[np.argmax((kinds == WORD) != (kinds[0] == WORD))])
    if decimals.any() and numbers > 0.1 and not (decimals.all() and rows.repeats):
        return int(rows.cell_rows[np.argmax(decimals)])
    words = np.bincount(rows.cell_rows, kinds == WORD, len(rows))
    worded = np.flatnonzero(words)
    apart = (words[worded] == rows.sizes[worded]).all() and 3 * len(worded) <= len(rows)
    on_top = len(worded) > 2 and worded[-1] == len(worded) - 1 < len(rows) - 2 and words.max() == 1
    return int(worded[0]) if len(worded) and (apart or on_top) else None
