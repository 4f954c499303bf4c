"""Compiled kernels on disk. Whatever is wrong with a file, the kernel is just compiled again."""

import contextlib
import functools
import hashlib
import os
import pickle
import sys
import uuid
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numba
from numba.core import caching, serialize
from numba.core.base import BaseContext
from numba.core.compiler import CompileResult

_announcers: list[Callable[[], None]] = []
_warned = False


@contextlib.contextmanager
def on_compile(announce: Callable[[], None]) -> Iterator[None]:
    """Within the block, call ``announce`` whenever a kernel is about to be compiled."""
    _announcers.append(announce)
    try:
        yield
    finally:
        _announcers.remove(announce)


class KernelCache(caching.NullCache):
    """One file for each list of argument types, in the folder that Numba would use.

    Numba's own cache stops a run at a damaged file or a full disk, and watches only the kernel's
    own source. Here a file opens with a checksum of its contents and of all their sources.
    """

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function
        with contextlib.suppress(OSError):  # Now, in case the files change while this code runs.
            _sources(function.__module__)

    @functools.cached_property
    def _format(self) -> caching.CompileResultCacheImpl:
        """Raises RuntimeError if no folder is writable."""
        return caching.CompileResultCacheImpl(self._function)

    def _path(self, types: object, context: BaseContext) -> Path:
        target = (types, context.codegen().magic_tuple(), numba.__version__, sys.version_info[:2])
        variant = hashlib.sha256(repr(target).encode()).hexdigest()[:16]
        name = f"{self._function.__module__}.{self._function.__name__}.{variant}.kernel"
        return Path(self._format.locator.get_cache_path(), name)

    def _checksum(self, contents: bytes) -> bytes:
        return hashlib.sha256(_sources(self._function.__module__) + contents).digest()

    def load_overload(self, sig: object, target_context: BaseContext) -> CompileResult | None:
        target_context.refresh()
        with contextlib.suppress(OSError, RuntimeError):
            stored = self._path(sig, target_context).read_bytes()
            if stored[:32] == self._checksum(stored[32:]):
                return self._format.rebuild(target_context, pickle.loads(stored[32:]))
        for announce in list(_announcers):
            announce()
        return None

    def save_overload(self, sig: object, cres: CompileResult) -> None:
        try:
            path = self._path(sig, cres.target_context)
            contents = serialize.dumps(self._format.reduce(cres))
            _replace(path, self._checksum(contents) + contents)
        except OSError as error:
            _warn_once(f"{error.strerror} in {self._format.locator.get_cache_path()}")
        except RuntimeError:
            _warn_once("no folder for them is writable")


@functools.cache
def _sources(module: str) -> bytes:
    """A digest of a module, and of every module of this package that it takes a name from."""
    package, modules, digest = module.partition(".")[0], [module], hashlib.sha256()
    for name in modules:
        digest.update(Path(str(sys.modules[name].__file__)).read_bytes())
        homes = {
            str(getattr(value, "__module__", "")) for value in vars(sys.modules[name]).values()
        }
        modules += sorted(home for home in homes - {*modules} if home.partition(".")[0] == package)
    return digest.digest()


def _replace(path: Path, contents: bytes) -> None:
    partial = path.with_suffix(f".{uuid.uuid4().hex[:16]}")
    try:
        partial.write_bytes(contents)
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def _warn_once(cause: str) -> None:
    global _warned
    if not _warned:
        _warned = True
        warnings.warn(
            f"the solver's compiled kernels cannot be saved ({cause}), so every run spends some "
            "seconds compiling them; set NUMBA_CACHE_DIR to a writable folder",
            RuntimeWarning,
            stacklevel=1,
        )
