"""Words for people, from the names and attributes of variables."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from lifesweep.inputs.units import is_fraction

_ACRONYMS = {"air", "gir"}
_PERCENT_UNITS = ("fraction", "probability")
_NO_UNITS = ("", "1", "label", *_PERCENT_UNITS)


def words(name: Hashable) -> str:
    parts = str(name).replace(".", "_").split("_")
    text = " ".join(part.upper() if part in _ACRONYMS else part for part in parts if part)
    return (text[:1].upper() + text[1:]).replace("Break even", "Break-even")


def is_numeric(array: xr.DataArray) -> bool:
    return array.dtype.kind in "fiu"


def in_percent(array: xr.DataArray) -> bool:
    key = str(array.attrs.get("key", ""))  # which a sweep axis has in place of units
    return is_numeric(array) and (array.attrs.get("units") in _PERCENT_UNITS or is_fraction(key))


def description(array: xr.DataArray) -> str:
    return str(array.attrs.get("description") or words(array.name))


def title(array: xr.DataArray) -> str:
    """For an axis of a plot: the name, and the units unless the ticks show them."""
    name = array.name
    if is_numeric(array) and "_" not in str(name):
        name = array.attrs.get("key", name)  # "Bond premium" says more than "Premium"
    units = str(array.attrs.get("units", ""))
    return words(name) if units in _NO_UNITS or name == "age" else f"{words(name)} ({units})"


def number(value: float, percent: bool, digits: int = 6) -> str:
    value = 100 * value if percent else value
    text = f"{value:z,.0f}" if 10**digits <= abs(value) < 1e12 else f"{value:z,.{digits}g}"
    return text.replace("-", "\N{MINUS SIGN}") + ("%" if percent else "")


def aligned(values: Sequence[float], percent: bool, decimals: int | None = None) -> list[str]:
    """Numbers with the same decimals: by default, enough for three digits of the largest."""
    scaled = [100 * value if percent else value for value in values]
    largest = max((abs(value) for value in scaled if math.isfinite(value)), default=0)
    if largest and not 1e-6 < largest < 1e12:
        return [number(value, percent, 3) for value in values]
    if decimals is None:
        decimals = max(0, 2 - math.floor(math.log10(largest or 1)))
    texts = (f"{value:z,.{decimals}f}".replace("-", "\N{MINUS SIGN}") for value in scaled)
    return [f"{text}%" if percent else text for text in texts]


def ticks(coordinate: xr.DataArray) -> list[str]:
    """A dimension's labels. Text is left exactly as the user wrote it."""
    labels = np.atleast_1d(coordinate.values).tolist()
    if coordinate.dtype.kind != "f":
        return [str(label) for label in labels]
    return ["unset" if math.isnan(x) else number(x, in_percent(coordinate), 9) for x in labels]


def place(data: xr.Dataset, positions: Mapping[Any, int]) -> str:
    """Such as "air = 2%, case = static"."""
    named = []
    for dim, position in positions.items():
        levels = data.indexes[dim].names if dim in data.indexes else [dim]
        named += [f"{name} = {ticks(data[name][position])[0]}" for name in levels]
    return ", ".join(named)
