"""Libraries that hypercert can do without."""

import importlib.util
import sys


def require_library(name: str, purpose: str) -> None:
    """Raise an ImportError that says what to type, if the library is not installed."""
    if importlib.util.find_spec(name) is None:
        raise ImportError(f"{purpose} needs {name}: pip install {name}", name=name)


def require_solver() -> None:
    """An install that only checks and verifies has no Numba. This loads nothing."""
    for name in ("numba", "hypercert_solver"):
        if name not in sys.modules and importlib.util.find_spec(name) is None:
            raise ModuleNotFoundError(what_to_install(name), name=name)


def what_to_install(name: str | None) -> str:
    return (
        f"this needs {name}, which is not installed; only check and verify work with NumPy and "
        "gmpy2 alone: run the pip install of hypercert again, without --no-deps"
    )
