"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

# Reordering lets sums vectorise. NaN and infinity keep their meaning, so failures still show.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "arcp", "reassoc", "nsz"},
}


def kernel(function: F) -> F:
    """Compile a function that Python calls."""
    return cast(F, numba.njit(**_OPTIONS)(function))


def inline(function: F) -> F:
    """Compile a small function that only kernels call, to be inlined into them."""
    return cast(F, numba.njit(forceinline=True, **_OPTIONS)(function))
