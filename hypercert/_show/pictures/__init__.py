"""Pictures. They are drawn from floats, and prove nothing. Matplotlib loads only when one is."""

from .output import plot, require_plotting, save_picture
from .scene import Scene

__all__ = ["Scene", "plot", "require_plotting", "save_picture"]
