"""The options that settle how a file is read. Free of NumPy, since ``--help`` lists them."""

from dataclasses import dataclass, fields

# For each format, the options that apply to it besides those that apply to every file.
FORMATS = {
    "problem": (),
    "hmetis": ("skip_rows",),
    "patoh": ("skip_rows",),
    "hif": ("undirected",),
    "edges": ("delimiter", "skip_rows", "comments", "weight_column"),
    "incidence": ("delimiter", "skip_rows", "comments", "weight_column", "transpose", "undirected"),
    "nverts": (),
    "mtx": ("transpose", "as_graph"),
}
FOR_EVERY_FILE = ("encoding", "decimal", "directed")
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|"}
CHOICES = {
    "format": tuple(FORMATS),
    "decimal": ("point", "comma"),
    "weight_column": ("first", "last", "none"),
    "comments": ("yes", "no"),
}


@dataclass(frozen=True)
class ReadOptions:
    """Each field is a flag of the command line. None leaves the matter to detection."""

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

    def given(self) -> dict[str, object]:
        """The options that were set."""
        values = ((field, getattr(self, field.name)) for field in fields(self))
        return {field.name: value for field, value in values if value is not field.default}


OPTION_NAMES = tuple(field.name for field in fields(ReadOptions))


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def for_side_file(options: object) -> ReadOptions:
    """What a parsed command line says about a file other than INPUT."""
    return ReadOptions(
        encoding=getattr(options, "encoding", None), decimal=getattr(options, "decimal", None)
    )
