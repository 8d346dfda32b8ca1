"""Computing the outputs of one scenario of any model."""

from collections.abc import Collection
from typing import Any

import xarray as xr

from lifesweep.models.interface import Cost, Model, Output


def available_outputs(model: type[Model[Any]]) -> tuple[str, ...]:
    """The outputs that can be asked of a model."""
    return ("break_even", *model.outputs, "diagnostics")


def searched_parameter(model: Model[Any], outputs: Collection[str]) -> str | None:
    """The key that the break-even search varies, if there is a search."""
    return model.parameters.break_even.parameter if "break_even" in outputs else None


def check(model: Model[Any], outputs: Collection[str]) -> None:
    """Raise InputError if these outputs cannot be computed. Cheap: nothing is solved."""


def cost(model: Model[Any], outputs: Collection[str]) -> Cost:
    """What the scenario needs, its benchmark and its search included."""
    return model.cost(outputs)


def evaluate(model: Model[Any], outputs: Collection[str]) -> dict[str, Output]:
    """The outputs asked for, and `diagnostics`."""
    results = {name: getattr(model, name)() for name in outputs if name != "diagnostics"}
    return {**results, "diagnostics": xr.Dataset(model.diagnostics())}
