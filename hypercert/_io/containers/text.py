"""Delimited text as a table."""

import re

from certify import MalformedError
from certify.internal import brief

from ..sources import Source
from ..tables import (
    EMPTY,
    NUMBER,
    Grid,
    Table,
    edge_delimiter,
    find_delimiter,
    first_lines,
    split_grid,
    table_text,
)

_GROUP = r"(?:frozenset\(\{[^{}\n]*+\}\)|\[[^\[\]\n]*+\]|\{[^{}\n]*+\}|\([^()\n]*+\))"
_BARE_LIST = re.compile(rf"(?m)(?:^|(?<=[,;|\t])|(?<=[\d:,)] ))({_GROUP})(?=[,;|\t ]|$)")
_NETWORKX_LINE = re.compile(r"^([^{\n]++)\{('[^\n:]*+:[^\n]*)?\}[ \t]*+$", re.MULTILINE)
_NETWORKX_KEY = re.compile(r"[{ ]'([^'\n]*+)': ")
_LABEL = re.compile(r'(?m)^ *+([^\n:,;\t"]++):([ \t]*+)(?![,;/])')
_ROW_NAME = re.compile(r'"[0-9]+"[ ,;\t][-0-9]+[ ,;\t]')
_TOP_COMMENTS = re.compile(r"(?:\s*+[#%][^\n]*+)*+")


def _with_networkx_weights(source: Source, text: str) -> str | None:
    """``u v {'weight': 2}``, as NetworkX writes by default, as ``u v 2``."""
    of_capacities = source.options.of_capacities and "'capacity':" in text
    key, absent = ("capacity", "inf") if of_capacities else ("weight", "1")
    given = re.compile(rf"(?:^| )'{key}': (?:np\.\w+\()?([^,)]*)")

    def weighted(line: re.Match[str]) -> str:
        return line[1] + (match[1] if (match := given.search(line[2] or "")) else absent)

    changed, count = _NETWORKX_LINE.subn(weighted, text)
    if count and count != sum(1 for line in text.split("\n") if line.strip()):
        raise MalformedError(
            "some lines end in NetworkX's {...} of edge data, and some do not; "
            "--weight-column none takes those as names"
        )
    if count and (others := sorted({*_NETWORKX_KEY.findall(text)} - {key, "weight"})):
        source.note(f"ignored the edge attributes {brief(others)}")
    return changed if count else None


def _with_lists_quoted(text: str) -> str:
    """Keep ``[1, 2, 3]`` in one cell, where every line has such a list outside quotes."""
    lines = [line.strip() for line in first_lines(text, 50)]
    found = [_BARE_LIST.search(line) for line in lines[len(lines) > 1 :]]
    lists = [match for match in found if match and '"' not in match.string[: match.start()]]
    if len(lists) < len(found) or not any(
        "," in m[0] or (m[0] == m.string and " " in m[0]) for m in lists
    ):
        return text
    return _BARE_LIST.sub(lambda match: '"' + match[0].replace('"', '""') + '"', text)


def _with_labels_apart(text: str, delimiter: str) -> str:
    """Make ``Finance:`` a cell of its own, where each line begins with a label and a colon."""
    found = [_LABEL.match(line) for line in first_lines(text, 50)]
    labels = [match[1] for match in found if match and ":" not in match.string[match.end() :]]
    glued = any(match and not match[2] for match in found)
    if len(labels) < max(len(found), 2) or (
        glued and (delimiter not in text or len(set(labels)) < len(labels))
    ):
        return text
    return _LABEL.sub(
        lambda match: f'"{match[1]}:"{delimiter}' if " " in match[1] else f"{match[1]}:{delimiter}",
        text,
    )


def _is_quoted(text: str, grid: Grid) -> bool:
    """Whether every text is in quotes but NA, as R writes."""
    if not text.lstrip().startswith('"') or '"NA"' in text:
        return False
    words = (word for word in grid.words.values[1:30] if word != "NA" and '"' not in word)
    return all(f'"{word}"' in text or NUMBER.fullmatch(word) for word in words)


def without_margin(grid: Grid) -> Grid:
    """The table less the empty columns at its left, where it does not start at a sheet's corner."""
    if not len(grid) or (grid.cells[grid.starts[:-1]] != EMPTY).any():
        return grid
    return grid.without_columns(*range(grid.cell_columns[grid.cells != EMPTY].min()))


def text_table(source: Source, of_edges: bool) -> Table:
    """The rows of a text. Edges, unlike values, may be lists in brackets."""
    text, stated = table_text(source)
    braced = of_edges and source.options.weight_column is None and "{" in text
    if braced and (changed := _with_networkx_weights(source, text)):
        text = changed
        source.settle(weight_column="last")
    if of_edges and not stated and any(bracket in text for bracket in "[{("):
        text = _with_lists_quoted(text)
    source.settle(delimiter=stated)  # A `sep=;` line states it too.
    delimiter = stated or (edge_delimiter(source, text) if of_edges else find_delimiter(text))
    if of_edges:
        text = _with_labels_apart(text, delimiter)
    grid = source.once((hash(text), delimiter), lambda: split_grid(text, delimiter))
    if not of_edges and grid.width == 1 and '\n""\n' in text:
        grid = split_grid(re.sub('(?m)^""$', "NaN", text), delimiter)  # as pandas writes NaN there
    top = _TOP_COMMENTS.match(source.text, 0, 10_000)
    comments = re.findall(r"[#%]++ *([^\n]*)", top[0] if top else "")
    row_names = all(map(_ROW_NAME.match, first_lines(text, 50)))
    return Table(
        without_margin(grid), quoted=_is_quoted(text, grid), row_names=row_names, comments=comments
    )
