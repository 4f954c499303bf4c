"""The gate on files. A case is a problem with an answer to it; a folder holds many."""

from .files import CaseFiles, GateOptions, judge_files
from .folder import judge_folder
from .layout import find_cases
from .posing import Terminals

__all__ = ["CaseFiles", "GateOptions", "Terminals", "find_cases", "judge_files", "judge_folder"]
