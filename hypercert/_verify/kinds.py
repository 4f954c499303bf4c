"""Every kind of question that a proof may hold, by the name of its command."""

from typing import Any

from .._apps import QUESTIONS
from .._core import SolveQuestion
from .._gate import GateQuestion
from .._proofs import Question

_EVERY_KIND: tuple[type[Question[Any]], ...] = (SolveQuestion, GateQuestion, *QUESTIONS)
KINDS = {kind.command: kind for kind in _EVERY_KIND}
