"""Libraries that hypercert can do without."""

import importlib.util


def require_library(name: str, purpose: str) -> None:
    """Raise an ImportError that says what to type, if the library is not installed."""
    if importlib.util.find_spec(name) is None:
        raise ImportError(f"{purpose} needs {name}: pip install {name}", name=name)
