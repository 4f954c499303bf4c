"""Verdicts as files for people and for CI services: an HTML page, and JUnit XML."""

from .case import CaseReport
from .page import page_figures
from .saving import require_outputs, write_reports

__all__ = ["CaseReport", "page_figures", "require_outputs", "write_reports"]
