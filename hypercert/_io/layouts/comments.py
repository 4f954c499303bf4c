"""Comments and descriptions among edges, and what a comment may say of the columns."""

import re
from dataclasses import replace

import numpy as np

from certify.internal import brief

from ..._read_options import EDGE_ROLES
from ..sources import Source
from ..tables import ERRORS, MARKERS, WORD, Grid, Table, pin_table_columns, role, two_ends
from .likeness import has_words

_KONECT = re.compile(r"(sym|asym|bip) (\w*weighted|positive|\w*signed)")


def _without_hashes(source: Source, grid: Grid) -> Grid:
    """Settle lines such as ``#python,#java``, which may be comments or edges."""
    words = np.flatnonzero(grid.words.kinds == WORD).tolist() if not source.options.comments else []
    texts = grid.words.values
    hashed = [~i for i in words if texts[i][0] in "#%" and texts[i] not in (*MARKERS, *ERRORS)]
    if not hashed:
        return grid
    cells = np.isin(grid.cells, hashed)
    marked = cells[grid.starts[:-1]]
    if np.count_nonzero(cells) > np.count_nonzero(marked):  # Such a name also stands further on.
        return grid
    others, r = grid.only_rows(~marked), np.argmax(marked)
    if len(others) and not has_words(others):
        return others
    why = f"{grid.place(r)}: {brief(grid.row(r)[0])} may be a name or begin a comment"
    source.ask(why, {"comments": "yes"}, {"comments": "no"})
    return grid


def without_comments(source: Source, grid: Grid) -> Grid:
    """In a GMT file of gene sets, a row also begins with a name and a description, often a link."""
    grid = _without_hashes(source, grid)
    links = [[text.startswith("http") for text in grid.sample.columns(c).texts()] for c in (1, 2)]
    is_gmt = source.suffix == ".gmt" or (grid.width > 3 and all(links[0]) and not any(links[1]))
    if source.options.stated(EDGE_ROLES) or not is_gmt:
        return grid
    source.remark("each row begins with a name and a description")
    return grid.without_columns(0, 1)


def with_header_of_comments(source: Source, table: Table) -> Table:
    """NumPy's savetxt writes its header as a comment, and KONECT names its kind of network."""
    width, options = table.body.width, source.options
    if not table.comments or width < 2 or options.header == "no":
        return table
    if width < 5 and (kind := _KONECT.fullmatch(table.comments[0].strip())):
        if kind[1] == "asym" and not (options.directed or options.undirected):
            source.ask("its first line calls it directed", {"directed": True}, {"undirected": True})
        ends = ["left", "right"] if kind[1] == "bip" else ["source", "target"]
        return replace(table, header=[*ends, "weight", "time"][:width], two_mode=kind[1] == "bip")
    cells = re.split(r"[\s,;]+", table.comments[-1].strip())
    if len(cells) != width or not table.body.is_rectangular:
        return table
    known = width > 2 and all(map(role, cells))
    weighted = role(cells[-1]) == "weight" and width == 3
    named = (
        known or weighted or pin_table_columns(cells) or (width > 2 and two_ends(cells) == (0, 1))
    )
    return replace(table, header=cells) if named else table
