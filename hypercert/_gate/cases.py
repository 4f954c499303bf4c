"""A folder of cases: finding them by their file names, and judging one."""

import argparse
import os
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from certify import InputError
from certify.internal import tolerances

from .._cli._inputs import load_problem
from .answers import as_dual, as_potential
from .judge import DEFAULT_RTOL, judge
from .summary import printable, summarize
from .verdict import GateVerdict

_NAME = re.compile(
    r"(?:(?P<case>.+)\.)?(?P<role>problem|x|eta|demand|answer|certificate)\.\w+|(?P<stem>.+)\.\w+",
    re.DOTALL,
)
_PACKED = re.compile(r"\.(gz|bz2|xz)$")
_ALWAYS_A_PROBLEM = (".hgr", ".hmetis", ".patoh", ".mtx", ".hif")
_NEVER_A_PROBLEM = (".log", ".out", ".err", ".md", ".py", ".sh", ".html", ".xml", ".png", ".svg")
LAYOUT = "a case is NAME.json with NAME.x.csv, or a subfolder with problem.json and x.csv"


@dataclass(frozen=True)
class Case:
    """The files found for each role. A sound case has one problem, one x and no role twice."""

    problem: tuple[Path, ...] = ()
    x: tuple[Path, ...] = ()
    eta: tuple[Path, ...] = ()
    demand: tuple[Path, ...] = ()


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
        raise InputError(f"{printable(str(folder))}: no cases here; {LAYOUT}")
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


def judge_files(options: argparse.Namespace) -> GateVerdict:
    """The gate on the files that a command line names."""
    rtol, atol = tolerances(options.rtol, options.atol, DEFAULT_RTOL)
    problem = load_problem(options)
    x, eta = as_potential(problem, options.x, options), as_dual(problem, options.eta, options)
    return judge(problem, x, eta, rtol, atol)


def judge_case(shared: dict[str, Any], case: Case) -> dict[str, Any]:
    """The batch runner's task. ``shared`` holds the options that apply to every case."""
    files = {}
    for role, paths in vars(case).items():
        if len(paths) > 1:
            names = printable(", ".join(path.name for path in paths))
            raise InputError(f"more than one {role} file: {names}")
        if not paths and role in ("problem", "x"):
            raise InputError(f"no {role} file; {LAYOUT}")
        files[role] = str(paths[0]) if paths else None
    if files["demand"] and (shared["demand"] or shared["pair"]):
        raise InputError("--demand and --pair do not apply: the case has a demand file")
    files["demand"] = files["demand"] or (shared["demand"] and str(shared["demand"]))
    files["input"] = files.pop("problem")
    verdict = judge_files(argparse.Namespace(**shared | files))
    if not shared["with_figures"]:
        return summarize(verdict)

    from .report import summary_with_figures

    return summary_with_figures(verdict)
