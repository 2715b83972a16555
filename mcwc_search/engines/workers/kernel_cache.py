"""The cache of compiled kernels on disk. Each file holds a checksum and one kernel's machine code.

We do not use numba's own cache. That decides by the path and date of the kernel's source file, and
so overlooks a change to a helper in another file.
"""

import hashlib
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

from mcwc_search.core import files, sharing
from mcwc_search.core.errors import CrashError, InputError

_CHECKSUM_BYTES = hashlib.sha256().digest_size
# These files affect the machine code of every kernel.
_COMPILER_SOURCES = [Path(__file__).with_name(name) for name in ("arrays.py", "compiler.py")]
# The kernels that could not be written to disk. They last as long as this process.
_unsaved: dict[str, bytes] = {}


def folder() -> Path:
    """The folder of the cache, which may not exist yet."""
    named = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    try:
        return Path(named or Path.home() / ".cache", "mcwc-search")
    except RuntimeError:
        # The user has no home folder. Under this path every read and write fails harmlessly.
        return Path(os.devnull, "mcwc-search")


def key(name: str, sources: Iterable[str]) -> str:
    """The file name for the kernel of this name, which is compiled from these source files.

    It depends on the content of the sources, the library versions and the processor, and on nothing
    else. So different machines and checkouts can share one folder.
    """
    paths = [*map(Path, sources), *_COMPILER_SOURCES]
    contents = sorted(path.read_bytes() for path in paths)
    digest = hashlib.sha256(b"".join([_toolchain(), *contents])).hexdigest()
    return f"{name}-{digest[:24]}"


def read(key: str) -> bytes | None:
    """The machine code with this key, or None if it is missing or damaged."""
    with suppress(OSError):
        data = (folder() / key).read_bytes()
        checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
        if hashlib.sha256(code).digest() == checksum:
            return code
    return _unsaved.get(key)


def write(key: str, code: bytes) -> None:
    """Save the machine code on disk, or in memory if the folder cannot be written."""
    try:
        with files.atomic_writer(folder() / key) as file:
            file.write(hashlib.sha256(code).digest() + code)
    except InputError:
        _unsaved[key] = code


def require_writable() -> None:
    try:
        files.make_folder(folder())
        files.require_writable(folder() / "lock")
    except InputError as error:
        raise InputError(f"{error}; set NUMBA_CACHE_DIR to a folder for the kernels") from error


def require_saved(keys: Iterable[str]) -> None:
    """Raise `CrashError` unless all these kernels are on disk."""
    lost = [key for key in keys if key in _unsaved or read(key) is None]
    if lost:
        raise CrashError(f"{len(lost)} kernels could not be compiled, or saved in {folder()}")


@contextmanager
def locked(patience: float) -> Iterator[None]:
    """Hold the cache's lock, waiting up to `patience` seconds for another process to release it.

    If the lock cannot be had, we go on without it. At worst, some work is done twice.
    """
    with ExitStack() as stack:
        with suppress(OSError, TimeoutError):
            folder().mkdir(parents=True, exist_ok=True)
            stack.enter_context(sharing.locked(folder() / "lock", patience))
        yield


@cache
def _toolchain() -> bytes:
    """The versions, the processor, and those of numba's settings that affect the machine code."""
    from importlib.metadata import version

    from llvmlite import binding

    names = ("OPT", "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "BOUNDSCHECK", "LOOP_VECTORIZE")
    settings = [os.environ.get(f"NUMBA_{name}") for name in names]
    processor = [binding.get_process_triple(), binding.get_host_cpu_name()]
    with suppress(RuntimeError):
        processor.append(binding.get_host_cpu_features().flatten())
    versions = [sys.implementation.cache_tag, *map(version, ("numba", "llvmlite", "numpy"))]
    return repr([versions, processor, settings]).encode()
