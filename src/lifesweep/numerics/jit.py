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
}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the result on disk."""
    dispatcher: Any = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = KernelCache(function)
    return cast(F, dispatcher)


def inline(function: F) -> F:
    """Compile a small function that only kernels call, to be inlined into them."""
    return cast(F, numba.njit(forceinline=True, **_OPTIONS)(function))
