"""The options that settle how a file is read. Free of NumPy, since ``--help`` lists them."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, TypeAlias, cast

_OF_GRAPHS = ("directed", "undirected", "both_ways")
_OF_TABLES = ("columns", "weight_column", "footer", "transpose", "as_graph", *_OF_GRAPHS)
_OF_SHEETS = ("skip_rows", "header", "comments", *_OF_TABLES)
_OF_TEXT = ("delimiter", *_OF_SHEETS)
# For each format, the options that apply to it besides those that apply to every file.
FORMATS = {
    "problem": ("undirected",),
    "hmetis": ("skip_rows", "directed"),
    "patoh": ("skip_rows", "directed"),
    "metis": ("skip_rows",),
    "hif": ("directed", "undirected"),
    "nverts": ("directed",),
    "mtx": ("transpose", "as_graph", "directed"),
    "dimacs": _OF_GRAPHS,
    "adjlist": ("directed",),
    **dict.fromkeys(("edges", "incidence", "matrix"), _OF_TEXT),
    **dict.fromkeys(("json", "gml", "graphml", "gexf", "pajek"), _OF_TABLES),
    **dict.fromkeys(("parquet", "feather", "mat", "npz", "npy"), _OF_TABLES),
    "xlsx": _OF_SHEETS,
}
FOR_EVERY_FILE = ("encoding", "decimal", "missing", "sheet", "side_sheet")
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|"}
CHOICES = {
    "format": tuple(FORMATS),
    "decimal": ("point", "comma"),
    "weight_column": ("first", "last", "none"),
    "comments": ("yes", "no"),
    "header": ("yes", "no"),
    "both_ways": ("once", "twice"),
}
# What --columns may call a column: of a hypergraph, and of a file of values or labels.
EDGE_ROLES = (
    "edge",
    "vertex",
    "source",
    "target",
    "members",
    "tail",
    "head",
    "pin",
    "weight",
    "resistance",
    "direction",
)
SIDE_ROLES = ("name", "value", "label")
_SYNONYMS = {"node": "vertex", "from": "source", "to": "target", "pins": "members"}

Columns: TypeAlias = tuple[tuple[str, str], ...]  # Each role, with its column's heading or number.
Answer: TypeAlias = Mapping[str, str | int | bool]  # to a question: options, as a user gives them
PLAIN: Answer = {"format": "edges"}  # The answer that settles every doubt.


class GuessWarning(UserWarning):
    """A convention that may not fit the input. A command has it on its ``input`` line instead."""


@dataclass(frozen=True)
class ReadOptions:
    """How a file is read. Each field is a flag, and a reader fills in those that are None."""

    format: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    skip_rows: int | None = None
    comments: str | None = None
    weight_column: str | None = None
    transpose: bool = False
    as_graph: bool = False
    undirected: bool = False
    directed: bool = False
    columns: Columns | None = None
    missing: tuple[str, ...] | None = None
    sheet: str | None = None
    side_sheet: str | None = None
    header: str | None = None
    footer: int | None = None
    both_ways: str | None = None

    def given(self) -> dict[str, object]:
        """The options that were set."""
        values = ((field, getattr(self, field.name)) for field in fields(self))
        return {field.name: value for field, value in values if value is not field.default}

    def stated(self, roles: Collection[str]) -> Columns:
        """The part of --columns that gives these roles."""
        return tuple(pair for pair in self.columns or () if pair[0] in roles)

    @property
    def is_side_file(self) -> bool:
        return isinstance(self, _SideOptions)

    @property
    def of_capacities(self) -> bool:
        return isinstance(self, _NetworkOptions)

    def for_network(self) -> "ReadOptions":
        return _NetworkOptions(**vars(self))


class _NetworkOptions(ReadOptions):
    """The options for the INPUT of a cut, where what is called ``capacity`` is the weight."""


class _SideOptions(ReadOptions):
    """The options for a file other than INPUT."""


OPTION_NAMES = tuple(field.name for field in fields(ReadOptions))


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def quoted(word: str) -> str:
    """A word of a suggested option, as both a POSIX shell and cmd.exe take it."""
    return word if re.fullmatch(r"[\w@+=:,./-]+", word) else f'"{word}"'


def is_quotable(word: str) -> bool:
    """Whether no shell changes the word between double quotes."""
    return word.isprintable() and not re.search(r'["$`\\%!]', word)


def typed(answer: Answer) -> str:
    """The options as they are typed."""
    words = ([flag(name)] if v is True else [flag(name), str(v)] for name, v in answer.items())
    return " ".join(quoted(word) for pair in words for word in pair)


def answered(options: ReadOptions, answer: Answer) -> ReadOptions:
    return replace(options, **normalized(answer))


def _columns(given: object) -> Columns:
    if isinstance(given, str):
        given = [part.partition("=")[::2] for part in re.split(r",(?=\s*\w+\s*=)", given)]
    elif isinstance(given, Mapping):
        lists = ((role, v if isinstance(v, list) else [v]) for role, v in given.items())
        given = [(role, column) for role, columns in lists for column in columns]
    pairs = [
        (str(role).strip().lower(), str(column).strip()) for role, column in cast(Columns, given)
    ]
    return tuple((_SYNONYMS.get(role, role), column) for role, column in pairs)


def normalized(given: Mapping[str, object]) -> dict[str, Any]:
    """The options as ``ReadOptions`` holds them, from the forms in which users give them."""
    options = dict(given)
    if (columns := options.get("columns")) is not None:
        options["columns"] = _columns(columns)
    if (missing := options.get("missing")) is not None:
        several = isinstance(missing, Iterable) and not isinstance(missing, str)
        options["missing"] = tuple(map(str, cast(list[object], missing if several else [missing])))
    return options | {
        n: str(options[n]) for n in ("sheet", "side_sheet") if options.get(n) is not None
    }


def for_side_file(options: object) -> ReadOptions:
    """What a parsed command line, or the options of INPUT, say about another file."""
    names = (*FOR_EVERY_FILE, "columns")
    return _SideOptions(**normalized({name: getattr(options, name, None) for name in names}))
