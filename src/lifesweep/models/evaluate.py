"""Computing the outputs of one scenario of any model.

A NaN in an output fails the scenario, unless its variable says what NaN means there in the
attribute `nan_means`, or the output runs over ages at which some quantities do not exist.
"""

import math
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
import xarray as xr

from lifesweep.errors import InputError, NumericalError
from lifesweep.inputs.keys import suggest
from lifesweep.models import break_even
from lifesweep.models.break_even_question import Question, question, settings
from lifesweep.models.interface import Cost, Model, Output

CONTRACTS = ("scenario", "benchmark")

_BY_AGE = ("profiles", "panel", "solution")
# A typical search, its benchmark and its coarse solves included, in solves at full resolution.
_SOLVES_PER_SEARCH = 4


def available_outputs(model: type[Model[Any]]) -> tuple[str, ...]:
    """The outputs that can be asked of a model."""
    return ("break_even", *model.outputs, "diagnostics")


def searched_parameter(model: Model[Any], outputs: Collection[str]) -> str | None:
    """The key that the break-even search varies, if there is a search."""
    return settings(model).parameter if "break_even" in outputs else None


def check(model: Model[Any], outputs: Collection[str]) -> None:
    """Raise InputError if these outputs cannot be computed. Cheap: nothing is solved."""
    _question(model, outputs)


def cost(model: Model[Any], outputs: Collection[str]) -> Cost:
    """What the scenario needs, its benchmark and its search included."""
    own = _own(outputs)
    parts = [model.cost(own)] * (2 if _paired(model) else 1) if own else []
    if "break_even" in outputs:
        solve = model.cost(("break_even",))
        parts.append(solve._replace(seconds=_SOLVES_PER_SEARCH * solve.seconds))
    return Cost(*map(sum, zip(*parts, strict=True))) if parts else model.cost(outputs)


def evaluate(model: Model[Any], outputs: Collection[str]) -> dict[str, Output]:
    """The outputs asked for, and `diagnostics`. Raises NumericalError if one is not sound."""
    asked, own = _question(model, outputs), _own(outputs)
    results: dict[str, Output] = {}
    measures: dict[str, float] = {}
    benchmark = model._variant(asked.benchmark) if asked else None
    solved = [model]
    if asked and benchmark and "break_even" in outputs:
        answer = break_even.solve(model, benchmark, asked)
        if answer.failure:
            raise NumericalError(answer.failure)
        results["break_even"], measures = answer.table, answer.diagnostics
        if answer.nearest and answer.nearest is not model:
            solved = [model, answer.nearest] if own else [answer.nearest]
    for name in own:
        results[name] = _output(model, name)
        if benchmark and _paired(model):
            results[name] = _pair(results[name], _output(benchmark, name))
    if benchmark:
        solved.append(benchmark)
    measures = {**_worst(each.diagnostics() for each in solved), **measures}
    return {**results, "diagnostics": xr.Dataset(measures)}


def _own(outputs: Collection[str]) -> list[str]:
    return [name for name in outputs if name not in ("break_even", "diagnostics")]


def _paired(model: Model[Any]) -> bool:
    return model.parameters.break_even.parameter is not None


def _question(model: Model[Any], outputs: Collection[str]) -> Question | None:
    known = available_outputs(type(model))
    for name in outputs:
        if name not in known:
            raise InputError(f"outputs has {name}, which this model lacks. {suggest(name, known)}")
    if "break_even" in outputs and type(model).value is Model.value:
        raise InputError(
            f"outputs has break_even, but {type(model).__name__} has no `value` method: add one"
        )
    return question(model) if "break_even" in outputs or _paired(model) else None


def _output(model: Model[Any], name: str) -> Output:
    output = getattr(model, name)()
    if isinstance(output, xr.Dataset):
        return _sound(output, name)
    return (_sound(block, name) for block in output)


def _sound(output: xr.Dataset, name: str) -> xr.Dataset:
    numbers = {
        key: variable
        for key, variable in output.variables.items()
        if variable.dtype.kind == "f" and key not in output.dims and variable.size
    }
    if name in _BY_AGE:
        empty = all(np.isnan(variable.values).all() for variable in numbers.values())
        unsound = list(numbers) if empty else []
    else:
        unsound = [
            key
            for key, variable in numbers.items()
            if "nan_means" not in variable.attrs and not np.isfinite(variable.values).all()
        ]
    if unsound:
        raise NumericalError(
            f"the output {name} is not finite in {', '.join(map(str, unsound))}: raise the "
            "resolution with numerics=fine, or use less extreme parameters"
        )
    return output


def _pair(scenario: Output, benchmark: Output) -> Output:
    if isinstance(scenario, xr.Dataset) and isinstance(benchmark, xr.Dataset):
        return _stack(scenario, benchmark)
    return (_stack_blocks(*blocks) for blocks in zip(scenario, benchmark, strict=True))


def _stack(scenario: xr.Dataset, benchmark: xr.Dataset) -> xr.Dataset:
    contract = xr.DataArray(
        list(CONTRACTS),
        dims="contract",
        name="contract",
        attrs={"description": "The scenario as configured, and its benchmark"},
    )
    return xr.concat(
        [scenario, benchmark],
        contract,
        data_vars="all",
        coords="different",
        compat="equals",
        join="outer",
    )


def _stack_blocks(scenario: Any, benchmark: Any) -> xr.Dataset:
    leading = next(iter(scenario.data_vars.values())).dims[0]
    return _stack(scenario, benchmark).transpose(leading, "contract", ...)


def _worst(reports: Iterable[dict[str, float]]) -> dict[str, float]:
    """The largest of each measure. NaN means that a measure does not apply."""
    worst: dict[str, float] = {}
    for report in reports:
        for name, value in report.items():
            if name not in worst or math.isnan(worst[name]) or value > worst[name]:
                worst[name] = value
    return worst
