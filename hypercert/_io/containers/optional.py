"""What the adapters share: libraries that may be absent, and files that hold several things."""

from collections.abc import Mapping
from importlib import import_module
from types import ModuleType
from typing import TypeVar

from certify import InputError, MalformedError
from certify.internal import brief

from ..._read_options import is_quotable, typed
from ..sources import Source

_Part = TypeVar("_Part")


def library(name: str, needed_for: str) -> ModuleType:
    """A module of the extra ``formats``, which is loaded only for the files that need it."""
    try:
        return import_module(name)
    except ImportError:
        raise InputError(
            f"reading {needed_for} needs {name.partition('.')[0]}: pip install 'hypercert[formats]'"
        ) from None


def chosen_part(source: Source, parts: Mapping[str, _Part], noun: str) -> _Part:
    """The one sheet or variable of a file, or that which --sheet names."""
    options, names = source.options, list(parts)
    if not names:
        raise MalformedError(f"it holds no {noun} with data")
    wanted = options.side_sheet if options.is_side_file and options.side_sheet else options.sheet
    borrowed = options.is_side_file and not options.side_sheet  # --sheet may be meant for INPUT.
    if len(names) == 1 and (wanted is None or borrowed):
        return parts[names[0]]
    for spelling in (str, str.casefold):
        for name in (name for name in names if wanted and spelling(name) == spelling(wanted)):
            if borrowed:
                source.note(f"read the {noun} {brief(name)}; --side-sheet names another")
            return parts[name]
    if wanted and wanted in [str(i + 1) for i in range(len(names))] and not borrowed:
        return parts[names[int(wanted) - 1]]
    option = "side_sheet" if options.is_side_file else "sheet"
    fault = (
        f"it holds {len(names)} {noun}s"
        if wanted is None
        else f"no {noun} with data is called {brief(wanted)}"
    )
    choices = (name if is_quotable(name) else i + 1 for i, name in enumerate(names[:8]))
    others = "" if options.is_side_file else "; --side-sheet does that for the other files"
    raise MalformedError(
        f"{fault}; give {' or '.join(typed({option: c}) for c in choices)}{others}"
    )
