"""The fuzzer. Start at ``hunt.py``. Nothing is imported here, so that a worker starts quickly."""

from .account import account, account_lines
from .files import save_finding
from .hunt import Finding, Hunt
from .search import explore
from .subjects import Command, Function, quoted

__all__ = [
    "Command",
    "Finding",
    "Function",
    "Hunt",
    "account",
    "account_lines",
    "explore",
    "quoted",
    "save_finding",
]
