"""Solving one scenario in memory, with no store and no cluster."""

from collections.abc import Sequence

import xarray as xr
from threadpoolctl import threadpool_limits

from lifesweep.errors import InputError
from lifesweep.models.evaluate import evaluate
from lifesweep.models.interface import Output
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.scenario import Sweep
from lifesweep.scenarios.sweep_file import SweepFile
from lifesweep.store.layout import summable
from lifesweep.sweep.kernels import compile_kernels


def compose_one(model: str | type, overrides: Sequence[str]) -> Sweep:
    name = f"{model.__module__}:{model.__qualname__}" if isinstance(model, type) else str(model)
    sweep = compose(SweepFile(name, settings={"model": name, "cluster": "inline"}), overrides)
    if len(sweep.scenarios) > 1:
        raise InputError(
            f"solve takes one scenario, but the values of {', '.join(sweep.axes)} make "
            f"{len(sweep.scenarios)}. Give one value each, or use lifesweep.run."
        )
    return sweep


def solve_one(sweep: Sweep) -> xr.DataTree:
    built = sweep.scenarios[0].build()
    compile_kernels(type(built), sweep.outputs, announce=True)
    with threadpool_limits(1):  # as on a worker, so that the last bits agree with a sweep's
        results = evaluate(built, sweep.outputs)
        nodes = {name: _as_opened(_whole(output)) for name, output in results.items()}
    return xr.DataTree.from_dict(nodes)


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
