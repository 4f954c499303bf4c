"""The table of commands, and the parser that is built from it."""

import argparse
import difflib
import os
import re
import shlex
from collections.abc import Iterable
from importlib import import_module
from typing import Any, NoReturn

from .. import __version__

_GROUPS = {
    "solve, and prove the answer": {
        "solve": "solve a problem, and prove how good the answer is",
        "check": "check a certificate as it stands",
        "verify": "check a proof that --proof wrote, with no solver",
        "support": "answer a support query exactly, for given budgets",
    },
    "test another solver": {
        "gate": "judge another solver's floating-point output",
        "fuzz": "hunt for a small problem that a solver gets wrong",
    },
    "ask a question of a hypergraph": {
        "response": "the pairwise response (effective resistance) of vertices",
        "resolvent": "one proximal step from given values",
        "pagerank": "personalized PageRank and its sweep cut",
        "cluster": "the cluster round some seeds, found locally",
        "cut": "the least cut between sources and sinks, exactly",
        "improve": "the best set near a rough one, exactly",
        "heat": "heat flow by backward-Euler steps",
        "label": "spread a few known labels to every vertex",
    },
    "files": {
        "info": "show what was understood of a hypergraph",
        "convert": "write the input exactly as it was understood",
        "examples": "write out the files that the manual uses",
    },
}
COMMANDS = {name: purpose for group in _GROUPS.values() for name, purpose in group.items()}
_READING = "reading files"  # Many commands share this group of options, so it comes last.
_EPILOG = """\
examples:
  hypercert solve circuit.hgr --pair 1 400 -o cert.json
  hypercert check circuit.hgr --pair 1 400 cert.json
  hypercert gate problem.json --x x.csv
  hypercert COMMAND --help

exit codes:
  0 certified   1 rejected   2 bad call or input   3 loose   4 a fault of ours
  130 interrupted
"""


class UsageError(Exception):
    """A call that the parser refuses."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(**settings, formatter_class=formatter, allow_abbrev=False)
        # By itself argparse takes -1 for a value, but -1/3, -1e-6 and -inf for flags.
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf$)")

    def format_help(self) -> str:
        """The usage line has only what is required: the list below it has the rest."""
        groups = [group for group in self._mutually_exclusive_groups if group.required]
        chosen = [action for group in groups for action in group._group_actions]
        formatter = self._get_formatter()
        formatter.add_usage(
            None, [a for a in self._actions if a.required or a in chosen], groups, ""
        )
        self.usage = self.usage or " ".join([*formatter.format_help().split(), "[OPTION ...]"])
        self._action_groups.sort(key=lambda group: group.title == _READING)
        return super().format_help()

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def parse(arguments: list[str]) -> argparse.Namespace:
    """The options of a command, with its function as ``run``. Only that command is loaded."""
    name, *words = arguments or ["--help"]
    if name == "help":
        return parse([*words[:1], "--help"])
    if name not in COMMANDS:
        _answer_without_command(name)
    module = import_module(f".{name}", __package__)
    parser = _Parser(
        prog=f"hypercert {name}", description=COMMANDS[name], epilog=f"examples:\n{module.EXAMPLES}"
    )
    parser.set_defaults(run=module.run, actions=parser._actions)
    module.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--limit",
        action="append",
        default=[],
        metavar="NAME=N",
        help="change a limit on the input, such as pins=1000000000",
    )
    try:
        options, unused = parser.parse_known_args(words)
    except UsageError as error:
        _refuse_unknown_flag(parser, words)
        if "required: INPUT" not in str(error):
            raise
        options, unused = parser.parse_known_args(_with_input_first(parser, words))
    if unused:
        _refuse_unknown_flag(parser, words)
        flags = [a.option_strings[-1] for a in parser._actions if a.metavar == "FILE"]
        hint = f"; a further file follows one of {', '.join(flags)}" if flags else ""
        parser.error(f"unrecognized arguments: {' '.join(map(_typed, unused))}{hint}")
    return options


def _answer_without_command(word: str) -> NoReturn:
    """Print the help or the version, or say what to type."""
    lists = (
        "\n".join([f"{title}:", *(f"  {name:<11}{purpose}" for name, purpose in group.items())])
        for title, group in _GROUPS.items()
    )
    summary = "Solve problems on graphs and hypergraphs, and prove the answers exactly."
    parser = _Parser(
        prog="hypercert",
        usage="hypercert COMMAND ...",
        description="\n\n".join([summary, *lists]),
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"hypercert {__version__}")
    if word in ("-h", "--help", "--version"):
        parser.parse_args([word])
    if os.path.exists(word):
        parser.error(f"a command comes first, as in: hypercert solve {_typed(word)}")
    hint = _near_miss(word, [*COMMANDS, "--help", "--version"]) or f": use {', '.join(COMMANDS)}"
    parser.error(f"no command is called {_typed(word)}{hint}")


def _refuse_unknown_flag(parser: _Parser, words: list[str]) -> None:
    """A misspelt flag upsets the words after it too, so it is the fault to report."""
    known = [flag for action in parser._actions for flag in action.option_strings]
    for word in words[: words.index("--") if "--" in words else None]:
        flag = word.partition("=")[0]
        if re.fullmatch(r"--?[A-Za-z][\w-]*", flag) and flag not in (*known, "-inf"):
            hint = _near_miss(flag, known)
            if hint or flag[:2] not in known:  # -oFILE is -o FILE.
                parser.error(f"unrecognized flag {flag}{hint}")


def _with_input_first(parser: _Parser, words: list[str]) -> list[str]:
    """A flag that takes a list, as in ``--seeds cocoa FILE``, swallows the INPUT after it."""
    lists = {flag for a in parser._actions if a.nargs in ("+", "*") for flag in a.option_strings}
    flags = [i for i, word in enumerate(words) if re.match(r"--?[A-Za-z]", word)]
    last_words = {
        end - 1: words[start]
        for start, end in zip(flags, [*flags[1:], len(words)], strict=False)
        if words[start] in lists and end > start + 1
    }
    files = [i for i in last_words if words[i] == "-" or os.path.exists(words[i])]
    if len(files) == 1:
        return [words[files[0]], *words[: files[0]], *words[files[0] + 1 :]]
    for flag in last_words.values():
        parser.error(
            f"INPUT is missing, or {flag} took it as one of its own: "
            f"type {parser.prog} INPUT {flag} ..."
        )
    return words


def _near_miss(word: str, known: Iterable[str]) -> str:
    bare = {name.lstrip("-"): name for name in known}
    typed = word.lstrip("-").lower().replace("_", "-")
    close = difflib.get_close_matches(typed, bare, n=1, cutoff=0.7)
    close += [name for name in bare if len(typed) > 2 and typed in name]
    return f"; did you mean {bare[close[0]]}?" if close else ""


def _typed(word: str) -> str:
    return shlex.quote(word) if word.isprintable() else repr(word)
