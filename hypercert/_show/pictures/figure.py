"""The panels of a picture, arranged as one figure."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import panels
from .neighbourhood import is_small
from .network import draw_network
from .scale import Scale
from .scene import Scene

# Without a date, the same picture gives the same file.
_METADATA = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def _style() -> AbstractContextManager[None]:
    return matplotlib.rc_context(
        {
            "text.parse_math": True,  # Powers of ten need it, and names have their $ escaped.
            "text.usetex": False,
            "svg.hashsalt": "hypercert",
            "axes.spines.top": False,
            "axes.spines.right": False,
        }
    )


def on_axes(scene: Scene, axes: Axes) -> Axes:
    with _style():
        draw_network(axes, scene, Scale.of(scene.values))
    return axes


def on_new_figure(scene: Scene) -> Axes:
    from matplotlib import pyplot  # It chooses a backend, which a file does not need.

    figure = pyplot.figure()
    with _style():
        return _draw(figure, scene)


def as_bytes(scene: Scene, file_format: str) -> bytes:
    figure, file = Figure(), io.BytesIO()
    with _style(), _one_warning_of_missing_glyphs():
        _draw(figure, scene)
        figure.savefig(file, format=file_format, dpi=130, metadata=_METADATA[file_format])
    return file.getvalue()


@contextmanager
def _one_warning_of_missing_glyphs() -> Iterator[None]:
    """Matplotlib gives one for each character."""
    with warnings.catch_warnings(record=True) as caught:
        yield
    others = [warning for warning in caught if "missing from" not in str(warning.message)]
    for warning in others:
        warnings.warn(warning.message, stacklevel=1)
    if len(others) < len(caught):
        advice = "name a font that has them as font.family in a matplotlibrc file"
        warnings.warn(f"the picture shows some characters as boxes: {advice}", stacklevel=1)


def _draw(figure: Figure, scene: Scene) -> Axes:
    """The main panel, and beside it the others in columns of two."""
    beside, scale = _side_panels(scene), Scale.of(scene.values)
    columns = (len(beside) + 1) // 2
    figure.set_size_inches(7 + 3.3 * columns, 5.2)
    figure.set_layout_engine("constrained")
    grid = figure.add_gridspec(2, 1 + columns, width_ratios=[2.3] + [1] * columns)
    main = figure.add_subplot(grid[:, 0])
    draw_network(main, scene, scale)
    for index, draw in enumerate(beside):
        column, row = divmod(index, 2)
        draw(figure.add_subplot(grid[row, 1 + column]), scene, scale)
    return main


def _side_panels(scene: Scene) -> list[Callable[[Axes, Scene, Scale], None]]:
    wanted = {
        panels.draw_class_sizes: scene.classes is not None,
        panels.draw_extremes: scene.classes is None and scene.graph.n > 0,
        panels.draw_sorted: scene.classes is None and not is_small(scene.graph),
        panels.draw_sweep: len(scene.conductances) > 0,
        panels.draw_gaps: len(scene.log10_gaps) > 0,
    }
    return [draw for draw, is_wanted in wanted.items() if is_wanted]
