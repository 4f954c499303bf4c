"""Which code gives a result. A version number would not say: most installs are from git."""

import hashlib
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from .. import __version__

_PACKAGES = ("certify", "hypercert", "hypercert_solver")
_READERS = ("gmpy2", "networkx", "numpy", "openpyxl", "pyarrow", "scipy")


@cache
def code_digest() -> str:
    """A hash of our source, the same wherever and on whatever system it is installed."""
    digest = hashlib.sha256(__version__.encode())
    for package in _PACKAGES:
        spec = find_spec(package)
        for root in map(Path, (spec and spec.submodule_search_locations) or ()):
            for parts in sorted(path.relative_to(root).parts for path in root.rglob("*.py")):
                if all(part.removesuffix(".py").isidentifier() for part in parts):
                    source = root.joinpath(*parts).read_bytes().replace(b"\r\n", b"\n")
                    digest.update("/".join(parts).encode() + hashlib.sha256(source).digest())
    return digest.hexdigest()


def library_versions() -> dict[str, str]:
    """Of Python, and of the installed libraries that take part in reading a file."""
    from importlib import metadata  # Slow to load, and only a journal needs it.

    found = {"python": ".".join(map(str, sys.version_info[:2]))}
    for name in _READERS:
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found
