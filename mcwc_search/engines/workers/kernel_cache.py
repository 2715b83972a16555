"""Compiled kernels on disk, a file each.

numba's own cache goes by the path and date of a kernel's file, and overlooks the kernel's callees.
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
_COMPILER = [Path(__file__).with_name(name) for name in ("arrays.py", "compiler.py")]
# Where the cache cannot be written, a kernel lasts as long as the process.
_unsaved: dict[str, bytes] = {}


def folder() -> Path:
    named = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    try:
        return Path(named or Path.home() / ".cache", "mcwc-search")
    except RuntimeError:
        # A user with no home. Nothing can be read or written below this.
        return Path(os.devnull, "mcwc-search")


def key(name: str, sources: Iterable[str]) -> str:
    """It changes with the content of the sources and with the toolchain, and with nothing else."""
    contents = sorted(path.read_bytes() for path in [*map(Path, sources), *_COMPILER])
    return f"{name}-{hashlib.sha256(b''.join([_toolchain(), *contents])).hexdigest()[:24]}"


def read(key: str) -> bytes | None:
    """None if the kernel is missing or damaged."""
    with suppress(OSError):
        data = (folder() / key).read_bytes()
        checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
        if hashlib.sha256(code).digest() == checksum:
            return code
    return _unsaved.get(key)


def write(key: str, code: bytes) -> None:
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
    if lost := [key for key in keys if key in _unsaved or read(key) is None]:
        raise CrashError(f"{len(lost)} kernels could not be compiled, or saved in {folder()}")


@contextmanager
def locked(patience: float) -> Iterator[None]:
    """Wait up to `patience` seconds for any other process that is compiling.

    If the lock cannot be had, we go on without it. At worst, some work is done twice.
    """
    with ExitStack() as stack:
        with suppress(OSError, TimeoutError):
            folder().mkdir(parents=True, exist_ok=True)
            stack.enter_context(sharing.locked(folder() / "lock", patience))
        yield


@cache
def _toolchain() -> bytes:
    """The versions, the processor, and those of numba's settings that change what it makes."""
    from importlib.metadata import version

    from llvmlite import binding

    names = ("OPT", "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "BOUNDSCHECK", "LOOP_VECTORIZE")
    settings = [os.environ.get(f"NUMBA_{name}") for name in names]
    processor = [binding.get_process_triple(), binding.get_host_cpu_name()]
    with suppress(RuntimeError):
        processor.append(binding.get_host_cpu_features().flatten())
    versions = [sys.implementation.cache_tag, *map(version, ("numba", "llvmlite", "numpy"))]
    return repr([versions, processor, settings]).encode()
