"""Which format a file is in, by its name and its content. None leaves it to the layouts."""

import re
from collections.abc import Callable

import numpy as np

from certify import InputError, MalformedError
from certify.internal import parse_json

from ..._read_options import EDGE_ROLES, FOR_EVERY_FILE, FORMATS, ReadOptions
from ..model import Draft
from ..sources import Doubt, Source
from ..tables import (
    HEADER_WITHIN,
    Header,
    ShortFileError,
    find_header,
    first_lines,
    pin_table_columns,
    two_ends,
)
from .graph_lists import read_adjacency_list, read_dimacs, read_metis
from .hif import read_hif
from .hmetis import read_hmetis, read_patoh
from .nverts import read_nverts

GRAMMARS: dict[str, Callable[[Source], Draft]] = {
    "hmetis": read_hmetis,
    "patoh": read_patoh,
    "metis": read_metis,
    "hif": read_hif,
    "nverts": read_nverts,
    "dimacs": read_dimacs,
    "adjlist": read_adjacency_list,
}
_BY_SUFFIX = {
    ".hgr": "hmetis",
    ".hmetis": "hmetis",
    ".patoh": "patoh",
    ".u": "patoh",
    ".mtx": "mtx",
    ".metis": "metis",
    ".adjlist": "adjlist",
    ".hif": "hif",
}
_EDGE_LISTS = (".txt", ".csv", ".tsv", ".edges", ".edgelist", ".el")
_NETWORKX_ADJACENCY = re.compile(r"#[^\n]*\n# GMT [^\n]*\n#")
_PAST_CHANCE = 20  # An edge list of so many lines hardly begins with its own counts.
_SYMMETRY_PAST_CHANCE = 5  # Nor do so many lines list one another as neighbours.


def _json_format(source: Source) -> str | None:
    text = source.text
    if re.match(r"\s*\[\s*[^\s\[\]{]", text) and source.suffix != ".json":
        return None  # A flat list is no hypergraph. This may be an edge, or a name such as [1].
    if not re.match(r"\s*\{", text):
        return "json"
    keys = [key for key in ("format", "incidences") if f'"{key}"' in text]
    if len(keys) > 1 or (keys == ["format"] and '"hypercert-' not in text):
        top = parse_json(text)
        keys = [key for key in keys if key in top]
    if keys:
        return "problem" if keys[0] == "format" else "hif"
    return "hif" if ".hif" in source.name or '"network-type"' in text else "json"


def _unheard(source: Source) -> Source:
    """The same text, for a trial whose notes nobody sees."""
    trial = Source(None, ReadOptions(skip_rows=source.options.skip_rows))
    trial.text = source.text
    return trial


def _trial(source: Source, name: str) -> Draft | InputError:
    try:
        return GRAMMARS[name](_unheard(source))
    except InputError as error:
        return error


def _ask(header: Header, *formats: str) -> None:
    why = f"line {header.line} may be an edge or a header of counts"
    raise Doubt(why, *({"format": name} for name in formats))


def _is_metis(source: Source, header: Header) -> bool:
    n, text = header.counts[0], source.text
    if text.rstrip().count("\n") > n + header.line + text.count("%"):  # It has a line a vertex.
        return False
    if isinstance(found := _trial(source, "metis"), InputError):
        if source.suffix == ".graph" and len(body := header.body()) == n >= body.cells.max(
            initial=0
        ):
            raise MalformedError(f"as metis, {found}; --format names another format")
        return False
    if n < _SYMMETRY_PAST_CHANCE and source.suffix != ".graph":
        if n > 2 and len(found.pins):
            _ask(header, "metis", "edges", "hmetis")
        return False
    return bool(len(found.pins)) or source.suffix == ".graph"


def _counted_format(source: Source) -> str | None:
    """METIS, hMETIS or PaToH under another name, told by a first line that counts the rest."""
    try:
        header = find_header(_unheard(source), "", range(2, 7))
    except InputError:
        return None
    if header.delimiter != " " or any(
        map(_is_header_line, first_lines(source.text, HEADER_WITHIN))
    ):
        return None
    if _is_metis(source, header):
        return "metis"
    short, listed = len(header.counts) < 4, source.suffix in _EDGE_LISTS
    name = "hmetis" if short else "patoh"
    m, draft = header.counts[0 if short else 2], _trial(source, name)
    if isinstance(draft, InputError):
        cut_short = isinstance(draft, ShortFileError) and not listed
        if cut_short and (header.body().sizes != len(header.counts)).any():
            raise MalformedError(f"as {name}, {draft}; if it is an edge list, give --format edges")
        return None
    like_an_edge = (np.diff(draft.starts) + (draft.weights is not None) == len(header.counts)).all()
    if m == 0 or (m < _PAST_CHANCE and listed and len(np.unique(draft.pins)) < len(draft.names)):
        return None
    if m < _PAST_CHANCE and (listed or like_an_edge):
        _ask(header, "edges", name)
    return name


def _is_header_line(line: str) -> bool:
    cells = line[:1000].lstrip("#% ").replace('"', "").split()
    return bool(pin_table_columns(cells) or two_ends(cells))


def detect_format(source: Source) -> str | None:
    if source.is_json:
        return _json_format(source)
    if source.kind:
        return source.kind
    if name := _BY_SUFFIX.get(source.suffix):
        return name
    if source.partner:
        return "nverts"
    if _NETWORKX_ADJACENCY.match(source.text):
        return "adjlist"
    options = source.options
    of_tables = options.given().keys() - {
        *FOR_EVERY_FILE,
        *FORMATS["hmetis"],
        "columns",
        "undirected",
    }
    return None if of_tables or options.stated(EDGE_ROLES) else _counted_format(source)
