"""The shape of an application: a question that poses problems, and reads their verdicts."""

from abc import abstractmethod
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import TypeAlias, TypeVar

from certify import Hypergraph
from certify.internal import FilePath

from ..._core import Batch
from ..._proofs import ProofReader, Question, Report
from ..._show import ProgressOption, require_solver, working
from .provers import Prover, Replaying, Solving
from .view import View

Answer = TypeVar("Answer")


@dataclass
class Showing:
    """A command's ``proof=``. It says how the answer is to be shown, and is given the report."""

    view: View
    path: FilePath | None
    report: Report | None = None


ProofOption: TypeAlias = FilePath | Showing | None


@dataclass(frozen=True, eq=False)
class Application(Question[Answer]):
    """``answer`` is the one way to the result, whether it is solved for or verified."""

    graph: Hypergraph
    view: View = field(default=View(), kw_only=True)

    @abstractmethod
    def answer(self, prover: Prover) -> Answer:
        """It may depend on nothing but the fields, and on what the prover gives."""

    def replay(self, proof: ProofReader) -> Answer:
        return self.answer(Replaying(proof, self.graph.n))

    def caveats(self) -> list[str]:
        own = (
            "the names in quotes, in the column `name` and in the sets of --json are the author's "
            "own; the data's are before the quotes, and in the column `vertex`"
        )
        return [own] * (self.view.names is not None)

    def ask(
        self, proof: ProofOption, progress: ProgressOption, batch: Batch | None = None
    ) -> Answer:
        """Solve, and write the proof if a file is named."""
        require_solver()
        showing = proof if isinstance(proof, Showing) else Showing(self.view, proof)
        question = self if showing.view is self.view else replace(self, view=showing.view)
        writing = nullcontext() if showing.path is None else question.writing(showing.path)
        with working(self.command, progress), writing as writer:
            found = question.answer(Solving(batch or Batch(), writer))
            if writer is not None:
                showing.report = question.conclude(writer, found)
            elif showing is proof:
                showing.report = question.report(found)
        return found
