"""The evidence for a row whose pins are listed in one cell, or its tail and head in two."""

import re
from collections import Counter
from dataclasses import replace
from itertools import chain

from ..._read_options import ReadOptions
from ..tables import NUMBER, WORD, Table, names_many, two_ends
from .list_cells import first_values, is_listed, separator
from .plans import FITS, OFFERED, SURE, Plan, plan_of_pins, with_weights

_NUMBERS = re.compile(r"[0-9]++(?:[ ,;|]++[0-9]++)*+")
_MOST_COLUMNS = 100


def _joined_standing(table: Table, c: int) -> int | None:
    """How well a column of plain text stands as lists, and not as names with spaces in them."""
    texts, plural = list(map(str, first_values(table.column(c)))), names_many(table.heading(c))
    if (mark := separator(texts)) is None or (all(map(NUMBER.fullmatch, texts)) and not plural):
        return None
    lists = [[item.strip() for item in text.split(mark)] for text in texts]
    numbers, ragged = all(map(_NUMBERS.fullmatch, texts)), len(set(map(len, lists))) > 1
    recur = max(Counter(chain.from_iterable(map(set, lists))).values()) > 1
    if plural:
        return SURE if numbers or mark != " " or (recur and ragged) else FITS
    if table.width - len(table.index_columns()) == 1:
        return SURE if numbers or mark != " " or recur else None
    labels, clear = table.column(0), numbers or mark in ";|"
    if labels.repeats:
        return None
    if table.roles[c] in ("vertex", "noun"):
        return FITS if clear or (recur and ragged and c > 0) else OFFERED
    if c == 0 or len(texts) < 2 or not (numbers or recur):
        return None
    if numbers and mark == " " and not table.header:  # Tabs and spaces may part pins alike.
        return FITS if labels.counts_from(0, 1) or WORD in labels.kinds else None
    return FITS if clear or ragged or len(lists[0]) > 2 else None


def _joined_columns(table: Table, columns: list[int]) -> dict[int, int]:
    single = table.having("end", "edge", "name")
    columns = [c for c in columns if c not in single or names_many(table.heading(c))]
    found = {c: standing for c in columns if (standing := _joined_standing(table, c)) is not None}
    if table.header or not found:
        return found
    # With no header, spaces or commas in several columns are those of names.
    others = map(str, first_values(table.body.sample.without_columns(*found)))
    return {} if len(found) > 1 or table.width > 3 or separator(others) else found


def _list_columns(table: Table, options: ReadOptions) -> dict[int, int]:
    """The standing of each column that may hold the lists."""
    columns = [c for c in range(table.width) if table.roles[c] not in ("index", "attribute")]
    bracketed = [c for c in columns if is_listed(table.body.sample.columns(c))]
    if len(bracketed) > 1 and not table.header:  # Names such as (0, 1), in a grid.
        return {}
    if sure := [c for c in bracketed if is_listed(table.column(c), tuples=False)]:
        return dict.fromkeys(sure, SURE)
    if len(bracketed) == 1 and not table.column(int(bracketed == [0])).repeats:
        return {bracketed[0]: SURE if table.header or table.width == 1 else FITS}
    stated_as_names = options.delimiter and not table.header and table.width == 1
    return {} if stated_as_names else _joined_columns(table, columns)


def _directed_plans(table: Table, ends: tuple[int, int]) -> list[Plan]:
    """Lists under headings such as tail and head."""
    plan = Plan("lists", (("tail", ends[0]), ("head", ends[1])), standing=SURE)
    both = table.body.sample.columns(*ends)
    if is_listed(both.columns(0), tuples=False) or is_listed(both.columns(1), tuples=False):
        return [plan]
    texts = list(map(str, first_values(both)))
    numbers = WORD in both.kinds and all(map(_NUMBERS.fullmatch, texts))
    joined = sum(bool(re.search(r"\w ?[;|] ?\w", text)) for text in texts)
    return [plan, plan_of_pins(ends, SURE)] if numbers or 5 * joined > len(texts) else []


def list_plans(table: Table, options: ReadOptions) -> list[Plan]:
    sample = table.body.sample
    if WORD not in sample.kinds or table.width > _MOST_COLUMNS:
        return []
    if ends := two_ends(table.headings):
        plans = _directed_plans(table, ends)
    elif table.width == 2 and not table.header and is_listed(sample, tuples=False):
        plans = [Plan("lists", (("tail", 0), ("head", 1)), standing=OFFERED)]
    else:
        found = _list_columns(replace(table, body=sample), options)
        plans = [Plan("lists", (("members", c),), standing=found[c]) for c in found]
    return [weighted for plan in plans for weighted in with_weights(table, plan, options)]
