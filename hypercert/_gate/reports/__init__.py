"""Verdicts as files for people and for CI services: an HTML page, and JUnit XML."""

from .page import summary_with_figures
from .saving import require_outputs, write_reports

__all__ = ["require_outputs", "summary_with_figures", "write_reports"]
