"""Where a picture goes: to a file, or to Matplotlib's axes."""

import os
from typing import TYPE_CHECKING

from certify import InputError
from certify.internal import FilePath, write_atomically

from ..optional import require_library
from ..progress import working
from .scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMATS = ("png", "svg", "pdf")


def plot(scene: Scene, ax: "Axes | None" = None) -> "Axes":
    """Draw the main panel on ``ax``, or else every panel on a new figure. Gives the main axes."""
    require_library("matplotlib", "plot()")
    from . import figure

    return figure.on_new_figure(scene) if ax is None else figure.on_axes(scene, ax)


def save_picture(scene: Scene, path: FilePath) -> None:
    """Write every panel to a PNG, SVG or PDF file."""
    require_plotting(path)
    with working("drawing"):
        from . import figure

        picture = figure.as_bytes(scene, _format(path))
    write_atomically(path, picture)


def require_plotting(path: FilePath) -> None:
    """Refuse, before any work, a picture that could not be made."""
    if _format(path) not in _FORMATS:
        raise InputError(f"{path}: a picture's name must end in .png, .svg or .pdf")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"{path}: cannot write it: its folder does not exist")
    try:
        require_library("matplotlib", "--plot")
    except ImportError as error:
        raise InputError(f"{error} (hypercert's `plot` extra)") from None


def _format(path: FilePath) -> str:
    return os.path.splitext(path)[1][1:].lower()
