"""Writing out the files that the manual uses. They are installed in ``example-files``."""

import os
from pathlib import Path
from typing import Literal

from certify import InputError
from certify.internal import FilePath, write_atomically

FOLDER = Path(__file__).with_name("example-files")

Outcome = Literal["written", "present", "kept"]


def write_examples(folder: FilePath) -> dict[str, Outcome]:
    """Copy each file that the folder lacks. One that differs from ours is the user's: "kept"."""
    if not os.fspath(folder):
        raise InputError("the folder's name is empty; the present folder is .")
    sources = sorted(path for path in FOLDER.rglob("*") if path.is_file() and path.suffix != ".pyc")
    targets = {source: Path(folder, source.relative_to(FOLDER)) for source in sources}
    try:
        for parent in sorted({target.parent for target in targets.values()}):
            parent.mkdir(parents=True, exist_ok=True)
        return {str(target): _copy(source, target) for source, target in targets.items()}
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{error.filename}: cannot write the examples there: {cause}") from None


def _copy(source: Path, target: Path) -> Outcome:
    content = source.read_bytes()
    if not os.path.lexists(target):
        write_atomically(target, content)
        return "written"
    alike = target.is_file() and target.stat().st_size == len(content)
    return "present" if alike and target.read_bytes() == content else "kept"
