"""Compiling a model's kernels once for all processes."""

import sys
from collections.abc import Iterable
from typing import Any

from lifesweep.models.interface import Model

COMPILING = "Compiling the solver for this machine. Later runs skip this step."


def needs_compiling(models: Iterable[type[Model[Any]]]) -> bool:
    names = [name for model in models if (name := _compiler(model))]
    if not names:
        return False
    # Importing numba takes a second, which a model without kernels should not pay.
    from lifesweep.numerics.kernel_cache import is_compiled

    return not all(map(is_compiled, names))


def compile_kernels(model: type[Model[Any]], announce: bool = False) -> None:
    """Fill the kernel cache, or wait for the process that is filling it."""
    if name := _compiler(model):
        from lifesweep.numerics.kernel_cache import compile_once

        if announce and needs_compiling([model]):
            print(COMPILING, file=sys.stderr, flush=True)
        compile_once(name, model._compile)


def _compiler(model: type[Model[Any]]) -> str | None:
    """The name of the class that knows how to compile this model's kernels, if it has any."""
    owner = next(base for base in model.__mro__ if "_compile" in vars(base))
    return None if owner is Model else f"{owner.__module__}.{owner.__qualname__}"
