"""Compiled kernels on disk. Whatever is wrong with a file, the kernel is just compiled again."""

import contextlib
import functools
import hashlib
import os
import pickle
import sys
import tempfile
import uuid
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numba

if TYPE_CHECKING:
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


class KernelCache:
    """One file for each list of argument types. It stands in for the cache of Numba's dispatcher.

    Numba's own stops a run at a damaged file or a full disk, reads no folder that it cannot write,
    and watches only the kernel's own source. Here a file opens with a checksum of its contents and
    of all their sources. This relies on Numba's private interfaces: if they fail in any way, the
    kernel is compiled as if there were no cache.
    """

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function
        with contextlib.suppress(OSError):  # Now, in case the files change while this code runs.
            _sources(function.__module__)

    def _paths(self, types: object, context: "BaseContext") -> Iterator[Path]:
        """Where the file may be, as far as the first place where it could be written."""
        target = (types, context.codegen().magic_tuple(), numba.__version__, sys.version_info[:2])
        variant = hashlib.sha256(repr(target).encode()).hexdigest()[:16]
        name = f"{self._function.__module__}.{self._function.__name__}.{variant}.kernel"
        for folder in _folders(Path(self._function.__code__.co_filename).absolute().parent):
            yield folder / name
            if _is_writable(folder):
                return

    def _checksum(self, contents: bytes) -> bytes:
        return hashlib.sha256(_sources(self._function.__module__) + contents).digest()

    def load_overload(self, sig: object, target_context: "BaseContext") -> "CompileResult | None":
        with contextlib.suppress(Exception):
            from numba.core.compiler import CompileResult

            target_context.refresh()
            for path in self._paths(sig, target_context):
                with contextlib.suppress(OSError):
                    stored = path.read_bytes()
                    if stored[:32] == self._checksum(stored[32:]):
                        return CompileResult._rebuild(target_context, *pickle.loads(stored[32:]))
        for announce in list(_announcers):
            announce()
        return None

    def save_overload(self, sig: object, cres: "CompileResult") -> None:
        try:
            from numba.core import serialize

            *_, path = self._paths(sig, cres.target_context)
            contents = serialize.dumps(cres._reduce())
        except Exception as error:
            _warn_once(f"{error!r} from Numba {numba.__version__}", "install an earlier Numba")
            return
        advice = "set NUMBA_CACHE_DIR to a writable folder"
        if not _is_writable(path.parent):
            _warn_once("no folder for them is writable", advice)
            return
        try:
            _replace(path, self._checksum(contents) + contents)
        except OSError as error:
            _warn_once(f"{error.strerror} in {path.parent}", advice)

    def flush(self) -> None:
        """The dispatcher's ``recompile`` calls this. A stale file fails its checksum anyway."""

    cache_path = None  # The dispatcher's ``stats`` reads this.


def _folders(source: Path) -> Iterator[Path]:
    """Those that Numba would try, for kernels whose source is in that folder."""
    own = f"{source.name}_{hashlib.sha256(os.fsencode(source)).hexdigest()[:16]}"
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR, own)
    yield source / "__pycache__"
    from numba.misc.appdirs import AppDirs

    yield Path(AppDirs(appname="numba", appauthor=False).user_cache_dir, own)


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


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


def _warn_once(cause: str, advice: str) -> None:
    global _warned
    if not _warned:
        _warned = True
        warnings.warn(
            f"the solver's compiled kernels cannot be saved ({cause}), so every run spends some "
            f"seconds compiling them; {advice}",
            RuntimeWarning,
            stacklevel=1,
        )
