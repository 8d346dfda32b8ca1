"""Settings, axes, cases and samples that are given as Python objects, as overrides."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifesweep.errors import InputError
from lifesweep.inputs.keys import flatten
from lifesweep.scenarios.cases import CASE, Cases, labelled
from lifesweep.scenarios.overrides import Override, listed
from lifesweep.scenarios.yaml_file import read_value


def as_overrides(
    overrides: Sequence[str],
    settings: Mapping[str, Any] | None = None,
    axes: Mapping[str, Any] | None = None,
    cases: Any = None,
    sampled: Mapping[str, Any] | None = None,
) -> list[str | Override]:
    """They rank as the command line does, above the sweep file."""
    found = listed(overrides)
    fixed = _dotted("settings", settings)
    fixed |= {f"sampled.{key}": value for key, value in _dotted("sampled", sampled).items()}
    found += [Override(key, [value], "set") for key, value in fixed.items()]
    for key, values in _dotted("axes", axes).items():
        if not isinstance(values, list) or not values:
            raise InputError(
                f"axes gives {key} the value {values!r}. Give a list or an array of its values, "
                "or move it to settings."
            )
        found.append(Override(key, values, "sweep"))
    if isinstance(cases, str | os.PathLike):
        found.append(Override("cases", [os.fspath(cases)], "set"))
    elif cases is not None:
        found.append(Override("cases", [_table(cases)], "set"))
    return found


def _dotted(argument: str, given: Any) -> dict[str, Any]:
    if given is not None and not isinstance(given, Mapping | pd.Series):
        raise InputError(f"{argument} must be a dict, by key, not a {type(given).__name__}.")
    return {} if given is None else flatten(_plain(dict(given), argument))


def _plain(value: Any, key: str) -> Any:
    """As JSON would hold it."""
    if isinstance(value, np.generic) or getattr(value, "ndim", None) == 0:
        value = value.item()
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, type):
        return f"{value.__module__}:{value.__qualname__}"
    if isinstance(value, Mapping):
        return {str(name): _plain(item, str(name)) for name, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, bytes | set | frozenset):
        return [_plain(item, key) for item in value]
    raise InputError(f"{key} holds a {type(value).__name__}. Give numbers, text, or lists of them.")


def _table(cases: Any) -> Cases:
    """An index labels the rows, unless a column `case` does, or it has no name and repeats."""
    try:
        frame = pd.DataFrame(cases)
    except (ValueError, TypeError) as error:
        raise InputError(f"cases must be a DataFrame or a file's path ({error}).") from None
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif CASE not in frame and frame.index.is_unique and frame.index.nlevels == 1:
        frame = frame.reset_index(names=CASE)
    for name in frame.columns:
        if not isinstance(name, str) or list(frame.columns).count(name) > 1:
            raise InputError(f"cases has a column {name!r}. Head each with a full key of its own.")
    records = []
    for position, record in enumerate(frame.to_dict("records")):
        place = f"cases, row {position}"
        records.append((place, {key: _cell(key, value, place) for key, value in record.items()}))
    return Cases(labelled(records, "cases"), Path.cwd())


def _cell(key: str, value: Any, place: str) -> Any:
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        raise InputError(f"{place}: {key} is empty. Every case needs a value in every column.")
    if isinstance(value, str) and value.startswith("[") and key != CASE:  # as read_csv leaves it
        return read_value(value, f"{place}, {key}")
    return _plain(value, key)
