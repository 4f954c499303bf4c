"""Text, HTML, tables, pictures and progress. It takes plain data, and knows no result's class.

pandas, Matplotlib and tqdm load only when they are used.
"""

from .optional import require_solver, what_to_install
from .pictures import Scene, plot, require_plotting, save_picture
from .progress import (
    Progress,
    ProgressOption,
    aside,
    counting,
    report_compiling,
    report_step,
    terminal_progress,
    working,
)
from .results import Displayed
from .tables import Table
from .text import printable

__all__ = [
    "Displayed",
    "Progress",
    "ProgressOption",
    "Scene",
    "Table",
    "aside",
    "counting",
    "plot",
    "printable",
    "report_compiling",
    "report_step",
    "require_plotting",
    "require_solver",
    "save_picture",
    "terminal_progress",
    "what_to_install",
    "working",
]
