"""Judging another solver's floating-point output.

``judging`` reaches the verdict on one x, and ``summary`` puts it in words. ``cases`` does the same
for files and folders, and ``reports`` writes HTML and JUnit XML.
"""

from .answers import Dual, Potential, Unusable, as_dual, as_potential
from .cases import GateOptions, find_cases, judge_files, judge_folder
from .judging import gate, judge
from .reports import require_outputs, summary_with_figures, write_reports
from .summary import Summary, describe, headline, printable, summarize
from .tolerance import Tolerance
from .verdict import GateVerdict

__all__ = [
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
    "printable",
    "require_outputs",
    "summarize",
    "summary_with_figures",
    "write_reports",
]
