"""Solve the Poisson problem of the cut-based hypergraph Laplacian, and prove the answer."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.3.0"

if TYPE_CHECKING:
    from ._api import *  # noqa: F403


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `hypercert --help` does not wait for NumPy.
    if name == "__all__" or not name.startswith("_"):
        api = import_module("._api", __name__)
        if name == "__all__" or name in api.__all__:
            return globals().setdefault(name, getattr(api, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*import_module("._api", __name__).__all__, "__version__"]
