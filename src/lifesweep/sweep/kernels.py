"""Compiling a model's kernels once for all processes."""

import sys
from collections.abc import Callable, Collection, Iterable
from typing import Any

from lifesweep.models.interface import Model

COMPILING = "Compiling the solver for this machine. Later runs skip this step."


def needs_compiling(models: Iterable[type[Model[Any]]], outputs: Collection[str]) -> bool:
    names = [name for model in models for name in _steps(model, outputs)]
    if not names:
        return False
    # Importing numba takes a second, which a model without kernels should not pay.
    from lifesweep.numerics.kernel_cache import is_compiled

    return not all(map(is_compiled, names))


def compile_kernels(
    model: type[Model[Any]], outputs: Collection[str], announce: bool = False
) -> None:
    """Fill the kernel cache, or wait for the process that is filling it."""
    if announce and needs_compiling([model], outputs):
        print(COMPILING, file=sys.stderr, flush=True)
    for name, step in _steps(model, outputs).items():
        from lifesweep.numerics.kernel_cache import compile_once

        compile_once(name, step)


def _steps(model: type[Model[Any]], outputs: Collection[str]) -> dict[str, Callable[[], None]]:
    """The model's methods that compile what these outputs need, by their full names."""
    methods = ["_compile"]
    if {"profiles", "panel"} & set(outputs):
        methods.append("_compile_simulator")
    steps = (getattr(model, name) for name in methods)
    return {
        f"{model.__module__}.{model.__qualname__}.{step.__name__}": step
        for step in steps
        if step.__module__ != Model.__module__
    }
