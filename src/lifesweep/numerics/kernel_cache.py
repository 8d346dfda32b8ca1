"""Compiled kernels on disk, safe to share between processes, machines and versions.

numba's own cache misses changes to a callee in another file, and its numbered files get mixed up
when two processes write at once. Here a folder is named by all kernel sources, the compiler and
the CPU, and a file by its kernel and argument types. So every writer of a file writes the same
thing, and it is checksummed and renamed into place.
"""

import fcntl
import hashlib
import os
import pickle
import re
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import config, serialize, types
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from lifesweep.numerics import cache_files
from lifesweep.numerics.sources import PACKAGE, dependencies, package_source

_DECORATOR = re.compile(rb"\n@(?:kernel|inline|spliced)")
_COMPILER_SETTINGS = ("OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "USING_SVML")
_sources_match: dict[Path, bool] = {}


class KernelCache(NullCache):
    """Takes the place of one numba dispatcher's cache."""

    def __init__(self, function: Any) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        self._line = function.__code__.co_firstlineno
        file = Path(function.__code__.co_filename)
        # A closure's values and a file outside the package are not in the folder's hash.
        self._covered = file in _sources() and function.__closure__ is None
        if self._covered and file not in _sources_match:
            # An edit since the hash was taken means that this process runs other code.
            _sources_match[file] = all(p.read_bytes() == text for p, text in _sources().items())

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if (path := self._path(sig)) and (payload := cache_files.read(path)):
            # numba's own cache loads the whole compiler here. Machine code needs only the runtime.
            rtsys.initialize(target_context)
            return CompileResult._rebuild(target_context, *pickle.loads(payload))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        path = self._path(sig)
        if path and not cres.lifted and not cres.library.has_dynamic_globals:
            _publish(path, serialize.dumps(cres._reduce()))

    def _path(self, signature: Any) -> Path | None:
        arguments = _describe(getattr(signature, "args", signature))
        # A kernel passed as an argument is known only by its address in this process.
        if not self._covered or not all(_sources_match.values()) or " at 0x" in arguments:
            return None
        return folder() / f"{self._name}-{_hash((self._line, arguments))}"


def folder() -> Path:
    """Where the kernels of this code, compiler and CPU are kept."""
    return cache_files.root() / f"kernels-{_key()}"


def is_compiled(name: str) -> bool:
    """Whether `compile_once` has finished under this name."""
    return os.path.exists(folder() / f"{name}.done")


def compile_once(name: str, compile_kernels: Callable[[], None]) -> None:
    """Fill the cache from one process, while any others wait for it."""
    if is_compiled(name):
        return
    lock = None
    try:
        # The lock only saves work, so a file system without locks does no harm. The system
        # releases it if its holder is killed.
        with suppress(OSError):
            folder().mkdir(mode=0o700, parents=True, exist_ok=True)
            lock = os.open(folder() / f"{name}.lock", os.O_RDWR | os.O_CREAT, 0o600)
            fcntl.flock(lock, fcntl.LOCK_EX)
        if not is_compiled(name):
            compile_kernels()
            _publish(folder() / f"{name}.done", b"")
    finally:
        if lock is not None:
            os.close(lock)


@cache
def _sources() -> dict[Path, bytes]:
    """Every module that defines kernels, and all that those import."""
    modules = [
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
        for path in PACKAGE.rglob("[!.]*.py")
        if _DECORATOR.search(path.read_bytes())
    ]
    return {path: path.read_bytes() for path in dependencies(modules, package_source).values()}


@cache
def _key() -> str:
    versions = (sys.implementation.cache_tag, *(m.__version__ for m in (numba, llvmlite, np)))
    settings = [repr(getattr(config, name, None)) for name in _COMPILER_SETTINGS]
    cpu = cpu_target.target_context.codegen().magic_tuple()
    return _hash((list(_sources().values()), versions, settings, cpu))


def _describe(kind: Any) -> str:
    """A type in words. numba's own name for a named tuple leaves out its module and fields."""
    if isinstance(kind, types.NamedTuple | types.NamedUniTuple):
        owner = kind.instance_class
        return f"{owner.__module__}.{owner.__qualname__}{kind.fields}{_describe(kind.types)}"
    if isinstance(kind, tuple | list | types.Tuple | types.UniTuple):
        return f"({', '.join(map(_describe, kind))})"
    return str(kind)


def _hash(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:20]


def _publish(path: Path, content: bytes) -> None:
    try:
        cache_files.write(path, content)
    except OSError as error:
        _warn_once(
            f"Compiled kernels cannot be kept in {path.parent} ({error.strerror}), so every run "
            "will compile again. Set LIFESWEEP_CACHE to a folder that you can write to."
        )


@cache
def _warn_once(message: str) -> None:
    warnings.warn(message, stacklevel=1)
