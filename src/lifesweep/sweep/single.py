"""Solving one scenario in memory, with no store and no cluster."""

import sys
from collections.abc import Sequence

import psutil
import xarray as xr
from threadpoolctl import threadpool_limits

from lifesweep.errors import InputError
from lifesweep.models.evaluate import cost, evaluate
from lifesweep.models.interface import Cost, Output
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.overrides import Override
from lifesweep.scenarios.scenario import Sweep
from lifesweep.scenarios.sweep_file import SweepFile
from lifesweep.store.layout import summable
from lifesweep.sweep.kernels import compile_kernels
from lifesweep.sweep.progress import size

_HELD_PER_STORED = 4
_ALWAYS_FITS = 1e9  # bytes
_REMEDY = (
    "Lower simulation.keep, simulation.lives or the sizes under numerics, or use lifesweep.run, "
    "which writes a panel to its store in blocks."
)


class OutOfMemory(InputError, MemoryError):
    """A scenario too large for this process."""


def compose_one(model: str | type, overrides: Sequence[str | Override]) -> Sweep:
    name = f"{model.__module__}:{model.__qualname__}" if isinstance(model, type) else str(model)
    sweep = compose(SweepFile(name, settings={"model": name, "cluster": "inline"}), overrides)
    if len(sweep.scenarios) > 1:
        raise InputError(
            f"solve takes one scenario, but the values of {', '.join(sweep.axes)} make "
            f"{len(sweep.scenarios)}. Give one value each, or use lifesweep.run."
        )
    return sweep


def solve_one(sweep: Sweep) -> xr.DataTree:
    for notice in sweep.notices:
        print(notice, file=sys.stderr)
    built = sweep.scenarios[0].build()
    _refuse_if_too_large(cost(built, sweep.outputs))
    compile_kernels(type(built), sweep.outputs, announce=True)
    try:
        with threadpool_limits(1):  # as on a worker, so that the last bits agree with a sweep's
            results = evaluate(built, sweep.outputs)
            nodes = {name: _as_opened(_whole(output)) for name, output in results.items()}
    except MemoryError as error:
        built._forget()
        raise OutOfMemory(f"this scenario ran out of memory. {_REMEDY}") from error
    return xr.DataTree.from_dict(nodes)


def _refuse_if_too_large(need: Cost) -> None:
    # Outputs are not written as they come: they are held uncompressed, and twice while joined.
    needed = need.memory_bytes + _HELD_PER_STORED * need.disk_bytes
    if needed < _ALWAYS_FITS:
        return
    if needed > (limit := psutil.virtual_memory().total):
        raise InputError(
            f"this scenario needs about {size(needed)} of memory, and there is {size(limit)}. "
            f"{_REMEDY}"
        )


def _as_opened(output: xr.Dataset) -> xr.Dataset:
    """With the precision that `lifesweep.open` gives."""
    return output.assign(
        {
            name: array.astype(summable(array.dtype, array.dims), copy=False)
            for name, array in output.data_vars.items()
        }
    )


def _whole(output: Output) -> xr.Dataset:
    if isinstance(output, xr.Dataset):
        return output
    blocks = list(output)
    leading = next(iter(blocks[0].data_vars.values())).dims[0]
    return xr.concat(
        blocks, leading, data_vars="minimal", coords="minimal", compat="equals", join="exact"
    )
