"""Text, HTML, plots and progress. It takes plain data, and knows no result's class."""

from .pictures import require_plotting, save_picture
from .scene import Scene

__all__ = ["Scene", "require_plotting", "save_picture"]


# Until the commands call save_picture.
def plot_values(graph, values, history, path, title, cut=None):  # type: ignore[no-untyped-def]
    sweep = (cut.profile, len(cut.vertices)) if cut else ()
    save_picture(Scene(graph, values, title, [step.log10_gap for step in history], *sweep), path)


def plot_solution(solution, path):  # type: ignore[no-untyped-def]
    graph = solution.verdict.problem.hypergraph
    plot_values(graph, solution.certificate.x, solution.history, path, "Potentials")
