"""Judging another solver's floating-point output.

``ruling`` goes from a certificate to the verdict on one x, and needs no solver. ``judging`` finds
that certificate, and ``summary`` puts the verdict in words. ``cases`` does the same for files and
folders, and ``reports`` writes HTML and JUnit XML.
"""

from .answers import Answer, Potential, Unusable, as_potential, as_set, as_value, read_value
from .cases import CaseFiles, GateOptions, Terminals, find_cases, judge_files, judge_folder
from .currents import Dual, as_dual
from .judging import gate, judge
from .phrases import headline
from .question import GateQuestion
from .reports import require_outputs, write_reports
from .ruling import Claim
from .summary import Summary, describe, summarize
from .tolerance import Tolerance
from .trial import finer_references
from .verdict import GateVerdict

__all__ = [
    "Answer",
    "CaseFiles",
    "Claim",
    "Dual",
    "GateOptions",
    "GateQuestion",
    "GateVerdict",
    "Potential",
    "Summary",
    "Terminals",
    "Tolerance",
    "Unusable",
    "as_dual",
    "as_potential",
    "as_set",
    "as_value",
    "describe",
    "find_cases",
    "finer_references",
    "gate",
    "headline",
    "judge",
    "judge_files",
    "judge_folder",
    "read_value",
    "require_outputs",
    "summarize",
    "write_reports",
]
