"""Finding the cases in a folder, by the names of their files."""

import os
import re
import warnings
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from certify import InputError
from certify.internal import FilePath

from ..._io import Input, other_half
from ..._show import printable
from .files import CaseFiles

_NAME = re.compile(
    r"(?:(?P<case>.+)\.)?(?P<role>problem|x|eta|demand|answer|certificate)\.\w+|(?P<stem>.+)\.\w+",
    re.DOTALL,
)
_SIDE = re.compile(r"(?is)(?:(?P<case>.+)[./])?(?P<role>fixed|mass|at[-_]least|at[-_]most)")
_OF_A_CUT = re.compile(r"(?s)(?:(?P<case>.+)[./])?(?P<role>set|value)")
_ANSWERS = ("x", "eta", "set", "value")
_PACKED = re.compile(r"\.(gz|bz2|xz)$")
_ALWAYS_A_PROBLEM = (".hgr", ".hmetis", ".patoh", ".mtx", ".hif")
_NEVER_DATA = (".log", ".out", ".err", ".md", ".py", ".sh", ".html", ".xml", ".png", ".svg")
_LAYOUT = "a case is NAME.json with NAME.x.csv, or a subfolder with problem.json and x.csv"
_SIDE_LAYOUT = "a side file has its case's name, as in NAME.mass.csv, and lies beside the problem"

_File = tuple[str, str | None, Path]  # the case's name, the role if the file has one, and the path


@dataclass(frozen=True)
class Case:
    """The files found for each role. A sound case has one problem, one x and no role twice."""

    roles: dict[str, list[Path]]

    def paths(self) -> list[FilePath]:
        """Every file that judging the case may read."""
        found = [path for paths in self.roles.values() for path in paths]
        return [*found, *filter(None, map(other_half, found))]

    def files(self) -> CaseFiles:
        if "x" in self.roles and "set" in self.roles:
            raise InputError("the case has both an x and a set")
        answer = "set" if "set" in self.roles else "x"
        for role in ("problem", answer):
            if not self.roles.get(role):
                raise InputError(f"no {role} file; {_LAYOUT}")
        for role, paths in self.roles.items():
            if len(paths) > 1:
                names = printable(", ".join(path.name for path in paths))
                raise InputError(f"more than one {role} file: {names}")
        only: dict[str, Input] = {role: paths[0] for role, paths in sorted(self.roles.items())}
        problem, x, eta, value = (only.pop(r, None) for r in ("problem", answer, "eta", "value"))
        assert problem is not None and x is not None
        return CaseFiles(problem, x, eta, only, value, answer == "set")


def find_cases(folder: Path, answers: Path | None = None) -> dict[str, Case]:
    """The cases in a folder and below it, by name. x and η are in ``answers``, if that is given."""
    found: dict[str, dict[str, list[Path]]] = defaultdict(lambda: defaultdict(list))
    others = defaultdict(list)
    with_problems, with_answers = _files(folder), _files(answers) if answers else []
    answered = {name for name, role, _ in (*with_problems, *with_answers) if role == "x"}
    with_problems, with_answers = (_with_sets(f, answered) for f in (with_problems, with_answers))
    for name, role, path in with_problems:
        if role is None:
            if path.suffix not in _NEVER_DATA:
                others[name].append(path)
        elif role in ("problem", "demand") or (answers is None and role in _ANSWERS):
            found[name][role].append(path)
    for name, role, path in with_answers:
        if role in _ANSWERS:
            found[name][role].append(path)

    # A case may itself be called grid.fixed, so only a name that no case has can be a side file's.
    side = {
        name: match for name in others if name not in found and (match := _SIDE.fullmatch(name))
    }
    for name, paths in others.items():
        if name in found and "problem" not in found[name]:
            certain = [path for path in paths if len(paths) > 1 and _is_problem(path)]
            found[name]["problem"] = certain or paths
            continue
        # A problem whose x is missing must fail the run, not drop out of it. Values may be .mtx.
        suspects = [path for path in paths if name not in side or ".mtx" not in path.suffixes]
        if certain := [path for path in suspects if _is_problem(path)]:
            found[name]["problem"] += certain
            side.pop(name, None)
    for name, match in side.items():
        case = match["case"] or "."
        if case in others and case not in found:  # An edge list whose x is missing.
            found[case]["problem"] = others[case]
        if case in found:
            found[case][match["role"].lower().replace("-", "_")] += others[name]
    if not found:
        raise InputError(f"{printable(str(folder))}: no cases here; {_LAYOUT}")
    cases = {name: Case(dict(found[name])) for name in sorted(found)}
    _warn_of_unused_side_files(cases, [*with_problems, *with_answers])
    return cases


def _with_sets(files: list[_File], answered: set[str]) -> list[_File]:
    """NAME.set.txt and NAME.value.txt take their roles, unless a case is itself called so."""

    def named(name: str, role: str | None, path: Path) -> _File:
        free = role is None and name not in answered and path.suffix not in _NEVER_DATA
        if free and (match := _OF_A_CUT.fullmatch(name)) and not _is_problem(path):
            return match["case"] or ".", match["role"], path
        return name, role, path

    return [named(*file) for file in files]


def _warn_of_unused_side_files(cases: dict[str, Case], files: list[_File]) -> None:
    """Without its side file a case is another problem, on which a wrong x may well pass."""
    used = {
        os.path.realpath(path)
        for case in cases.values()
        for paths in case.roles.values()
        for path in paths
    }
    for name, role, path in files:
        is_named_so = _SIDE.fullmatch(path.name) or (name not in cases and _SIDE.fullmatch(name))
        is_data = role is None and path.suffix not in _NEVER_DATA
        if is_named_so and is_data and os.path.realpath(path) not in used:
            warnings.warn(printable(f"{path} is not used: {_SIDE_LAYOUT}"), stacklevel=3)


def _files(folder: Path) -> list[_File]:
    """Every file in the folder and below it."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{printable(str(error.filename))}: cannot list it: {error.strerror}")

    files, visited = [], set()
    for root, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        visited.add(os.path.realpath(root))
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith(".") and os.path.realpath(Path(root, name)) not in visited
        )
        for name in sorted(names):
            if not name.startswith(".") and (match := _NAME.fullmatch(_PACKED.sub("", name))):
                case = Path(root).relative_to(folder) / (match["case"] or match["stem"] or "")
                files.append((case.as_posix(), match["role"], Path(root, name)))
    return files


def _is_problem(path: Path) -> bool:
    name = _PACKED.sub("", path.name)
    if not name.lower().endswith(".json"):
        return name.lower().endswith(_ALWAYS_A_PROBLEM)
    try:
        text = path.read_bytes().replace(b"\0", b"")  # UTF-16 too.
    except OSError:
        return True
    return name != path.name or b'"hypercert-problem"' in text or b'"incidences"' in text
