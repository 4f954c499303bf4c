"""Finding the cases in a folder, by the names of their files."""

import os
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from certify import InputError

from ..summary import printable

_NAME = re.compile(
    r"(?:(?P<case>.+)\.)?(?P<role>problem|x|eta|demand|answer|certificate)\.\w+|(?P<stem>.+)\.\w+",
    re.DOTALL,
)
_PACKED = re.compile(r"\.(gz|bz2|xz)$")
_ALWAYS_A_PROBLEM = (".hgr", ".hmetis", ".patoh", ".mtx", ".hif")
_NEVER_A_PROBLEM = (".log", ".out", ".err", ".md", ".py", ".sh", ".html", ".xml", ".png", ".svg")
_LAYOUT = "a case is NAME.json with NAME.x.csv, or a subfolder with problem.json and x.csv"


@dataclass(frozen=True)
class Case:
    """The files found for each role. A sound case has one problem, one x and no role twice."""

    problem: tuple[Path, ...] = ()
    x: tuple[Path, ...] = ()
    eta: tuple[Path, ...] = ()
    demand: tuple[Path, ...] = ()

    def paths(self) -> list[Path]:
        return [path for paths in vars(self).values() for path in paths]

    def by_role(self) -> dict[str, Path]:
        """The one file of each role that has any, if the case is sound."""
        for role, paths in vars(self).items():
            if len(paths) > 1:
                names = printable(", ".join(path.name for path in paths))
                raise InputError(f"more than one {role} file: {names}")
            if not paths and role in ("problem", "x"):
                raise InputError(f"no {role} file; {_LAYOUT}")
        return {role: paths[0] for role, paths in vars(self).items() if paths}


def find_cases(folder: Path, answers: Path | None = None) -> dict[str, Case]:
    """The cases in a folder and below it, by name. x and η are in ``answers``, if that is given."""
    found: dict[str, dict[str, list[Path]]] = defaultdict(lambda: defaultdict(list))
    others = defaultdict(list)
    for name, role, path in _files(folder):
        if role is None:
            others[name].append(path)
        elif role in ("problem", "demand") or (answers is None and role in ("x", "eta")):
            found[name][role].append(path)
    for name, role, path in _files(answers) if answers else ():
        if role in ("x", "eta"):
            found[name][role].append(path)
    for name, paths in others.items():
        # A problem whose x is missing must fail the run, not drop out of it.
        certain = [path for path in paths if _is_problem(path)]
        if certain or (name in found and not found[name]["problem"]):
            likely = [path for path in paths if path.suffix not in _NEVER_A_PROBLEM]
            found[name]["problem"] += certain or likely
    if not found:
        raise InputError(f"{printable(str(folder))}: no cases here; {_LAYOUT}")
    return {name: Case(**{r: tuple(p) for r, p in found[name].items()}) for name in sorted(found)}


def _files(folder: Path) -> list[tuple[str, str | None, Path]]:
    """The case's name, the role if the file's name has one, and the path, of every file."""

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
