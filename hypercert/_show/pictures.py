"""Pictures. They are drawn from floats, and prove nothing. Matplotlib loads only when one is."""

import importlib.util
import os

from certify import InputError
from certify.internal import FilePath, write_atomically

from .scene import Scene

_FORMATS = ("png", "svg", "pdf")


def save_picture(scene: Scene, path: FilePath) -> None:
    """Write every panel to a PNG, SVG or PDF file."""
    require_plotting(path)
    from .figure import render

    write_atomically(path, render(scene, _format(path)))


def _format(path: FilePath) -> str:
    return os.path.splitext(path)[1][1:].lower()


def require_plotting(path: FilePath) -> None:
    """Refuse, before any work, a picture that could not be made."""
    if _format(path) not in _FORMATS:
        raise InputError(f"{path}: a picture's name must end in .png, .svg or .pdf")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"{path}: cannot write it: its folder does not exist")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError("--plot needs Matplotlib: install hypercert's `plot` extra, or matplotlib")
