"""Judging another solver's floating-point output.

``ruling`` goes from a certificate to the verdict on one x, and needs no solver. ``judging`` finds
that certificate, and ``summary`` puts the verdict in words. ``cases`` does the same for files and
folders, and ``reports`` writes HTML and JUnit XML.
"""

from .answers import Dual, Potential, Unusable, as_dual, as_potential
from .cases import CaseFiles, GateOptions, find_cases, judge_files, judge_folder
from .judging import gate, judge
from .reports import require_outputs, write_reports
from .ruling import Claim
from .summary import Summary, describe, headline, summarize
from .tolerance import Tolerance
from .trial import references
from .verdict import GateVerdict

__all__ = [
    "CaseFiles",
    "Claim",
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
    "references",
    "require_outputs",
    "summarize",
    "write_reports",
]
