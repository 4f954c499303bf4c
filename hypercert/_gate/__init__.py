"""Judging another solver's floating-point output. Start at ``judge.py``."""

from .answers import Unusable, as_dual, as_potential
from .cases import find_cases, judge_case, judge_files
from .judge import DEFAULT_RTOL, gate, judge
from .junit import junit_xml
from .report import html_page, summary_with_figures
from .summary import STATUSES, describe, headline, printable, summarize, tally
from .verdict import GateVerdict

__all__ = [
    "DEFAULT_RTOL",
    "STATUSES",
    "GateVerdict",
    "Unusable",
    "as_dual",
    "as_potential",
    "describe",
    "find_cases",
    "gate",
    "headline",
    "html_page",
    "judge",
    "judge_case",
    "judge_files",
    "junit_xml",
    "printable",
    "summarize",
    "summary_with_figures",
    "tally",
]
