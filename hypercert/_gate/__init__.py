"""Judging another solver's floating-point output.

``judging`` reaches the verdict on one x, and ``summary`` puts it in words. ``cases`` does the same
for files and folders, and ``reports`` writes HTML and JUnit XML.
"""

from .answers import Dual, Potential, Unusable, as_dual, as_potential
from .cases import CaseFiles, GateOptions, find_cases, judge_files, judge_folder
from .judging import gate, judge
from .reports import require_outputs, write_reports
from .summary import Summary, describe, headline, summarize
from .trial import Tolerance
from .verdict import GateVerdict

__all__ = [
    "CaseFiles",
    "Dual",
    "GateOptions",
    "GateVerdict",
    "Potential",
    "Summary",
    "Tolerance",
    "Unusable",
    "as_dual",
    "as_potential",
    "describe",
    "find_cases",
    "gate",
    "headline",
    "judge",
    "judge_files",
    "judge_folder",
    "require_outputs",
    "summarize",
    "write_reports",
]
