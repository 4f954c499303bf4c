"""Which format a file is in, by its name and its content."""

import os
import re
from itertools import islice

import numpy as np

from certify import InputError, LimitError, MalformedError
from certify.internal import parse_json

from ..._read_options import ReadOptions
from ..sources import HALF, Source
from ..tables import filled_lines, incidence_columns
from .hmetis import ShortFileError, find_header, read_hmetis, read_patoh
from .incidence import HEADER_WITHIN
from .matrix_market import BANNER

_BY_SUFFIX = {
    ".hgr": "hmetis",
    ".hmetis": "hmetis",
    ".patoh": "patoh",
    ".u": "patoh",
    ".mtx": "mtx",
}
_EDGE_LISTS = (".txt", ".csv", ".tsv", ".edges", ".edgelist", ".el")
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[\]{"])')
_PAST_CHANCE = 20  # An edge list of so many lines hardly begins with its own counts.


def _json_format(text: str) -> str:
    if '"format"' not in text:
        return "hif"
    if '"incidences"' not in text:
        return "problem"
    top = parse_json(text)
    return "problem" if isinstance(top, dict) and "format" in top else "hif"


def _has_incidence_header(source: Source) -> bool:
    lines = (line[:10_000] for _, line in filled_lines(source.text))
    rows = (line for line in lines if not line.startswith(("# ", "% ")) and line.strip(",; \t"))
    for line in islice(rows, HEADER_WITHIN + (source.options.skip_rows or 0)):
        cells = re.split(r"[,;\t|]" if re.search(r"[,;\t|]", line) else " ", line)
        if incidence_columns([cell.strip('" ') for cell in cells]):
            return True
    return False


def _counted_format(source: Source, suffix: str) -> str | None:
    """hMETIS or PaToH under another name, told by a first line that counts the rest."""
    trial = Source(None, ReadOptions(skip_rows=source.options.skip_rows))
    trial.text = source.text
    try:
        header = find_header(trial, "", range(2, 7))
    except InputError:
        return None
    if header.delimiter != " ":
        return None
    short = len(header.counts) < 4
    name, reader = ("hmetis", read_hmetis) if short else ("patoh", read_patoh)
    m = header.counts[0 if short else 2]
    try:
        draft = reader(trial)
    except InputError as error:
        if suffix in _EDGE_LISTS:
            return None
        if isinstance(error, ShortFileError):
            raise MalformedError(
                f"as {name}, {error}; if it is an edge list, give --format edges"
            ) from None
        if (m >= _PAST_CHANCE and (short or header.counts[0] < 2)) or isinstance(error, LimitError):
            source.note(f"read as an edge list, since as {name} it fails ({error}); see --format")
        return None
    like_an_edge = (np.diff(draft.starts) == len(header.counts)).all()
    if m < _PAST_CHANCE and (suffix in _EDGE_LISTS or like_an_edge):
        raise MalformedError(
            f"line {header.line} may be an edge or a header of counts; "
            f"give --format edges or --format {name}"
        )
    if m < _PAST_CHANCE or suffix in _EDGE_LISTS:
        source.note(f"read as {name}, since line {header.line} counts the rest; see --format")
    return name


def detect_format(source: Source) -> str:
    text, suffix = source.text, os.path.splitext(source.name)[1]
    if _JSON.match(text):
        return _json_format(text)
    if BANNER.match(text):
        return "mtx"
    if suffix in (".json", ".hif"):
        return _json_format(text)
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    if HALF.search(source.name):
        return "nverts"
    if _has_incidence_header(source):
        return "incidence"
    for_edges = source.options.given().keys() & {"weight_column", "delimiter", "comments"}
    return (not for_edges and _counted_format(source, suffix)) or "edges"
