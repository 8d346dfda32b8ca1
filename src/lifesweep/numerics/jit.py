"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from lifesweep.numerics.kernel_cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

# Reordering lets sums vectorise. NaN and infinity keep their meaning, so failures still show.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "arcp", "reassoc", "nsz"},
    "no_cfunc_wrapper": True,
}
_INNER: dict[str, Any] = {"no_cpython_wrapper": True}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the result on disk."""
    dispatcher: Any = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = KernelCache(function)
    return cast(F, dispatcher)


def inline(function: F) -> F:
    """Compile a small function that only kernels call, to be inlined into them.

    It cannot allocate or return arrays, and so need not count references to them.
    """
    options: dict[str, Any] = {"forceinline": True, "_nrt": False}
    return cast(F, numba.njit(**options, **_INNER, **_OPTIONS)(function))


def spliced(function: F) -> F:
    """As `inline`, for a function that is long or allocates. It is compiled only in its caller."""
    return cast(F, numba.njit(inline="always", **_INNER, **_OPTIONS)(function))
