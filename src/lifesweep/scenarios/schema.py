"""The dotted keys of a model's parameters, and the kind of value that each takes."""

import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from lifesweep.errors import InputError
from lifesweep.inputs.keys import show, suggest

BENCHMARK = "break_even.benchmark"
_QUOTED_NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?"


class Schema:
    """Where a section comes in several kinds, it has the keys of them all."""

    def __init__(self, model: str, parameter_type: type[BaseModel]) -> None:
        self.model = model
        self.fields: dict[str, FieldInfo] = {}
        self.types: dict[str, set[Any]] = {}
        self.sections: dict[str, list[type[BaseModel]]] = {}
        self._meaningless: Mapping[str, str] = getattr(parameter_type, "_meaningless", {})
        self._add(parameter_type, "")
        self.paths = [key for key, types in self.types.items() if Path in types]

    def _add(self, section: type[BaseModel], prefix: str) -> None:
        for name, field in section.model_fields.items():
            key, types = prefix + name, list(_types(field.annotation))
            kinds = [t for t in types if isinstance(t, type) and issubclass(t, BaseModel)]
            if kinds and not {tuple, list, dict} & set(types):
                self.sections[key] = kinds
                for kind in kinds:
                    self._add(kind, key + ".")
            else:
                self.fields[key] = field
                self.types.setdefault(key, set()).update(types)

    def convert(self, key: str, value: Any, folder: Path) -> Any:
        """The value in its key's own type, with a path made absolute. Ranges are not checked."""
        own = key.removeprefix(BENCHMARK + ".")
        if own in self.types and own != BENCHMARK:
            return _convert(key, value, self.types[own], folder)
        if any(dict in types and own.startswith(k + ".") for k, types in self.types.items()):
            return value
        setting = f"{key}={show(value)}"
        if reason := self._meaningless.get(own):
            raise InputError(f"{setting} has no meaning in the model {self.model}: {reason}.")
        if key == BENCHMARK:
            raise InputError(f"{setting} must be a mapping. Write {BENCHMARK}.KEY=VALUE.")
        near = [name for name in self.types if name.split(".")[0] == own.split(".")[0]]
        listing = ", ".join(near or dict.fromkeys(name.split(".")[0] for name in self.types))
        if own in self.sections:
            raise InputError(f"{setting}: {own} is a section. Set one of its keys: {listing}.")
        known = [*self.types, "model", "outputs", "cluster", "max_scenarios", *self.sections]
        remedy = suggest(own, known, f"It has: {listing}.")
        raise InputError(f"{setting}: the model {self.model} has no key {own}. {remedy}")

    def common_keys(self, section: str) -> set[str]:
        """The keys that every kind of this section has."""
        names = set.intersection(*(set(kind.model_fields) for kind in self.sections[section]))
        return {f"{section}.{name}" for name in names}

    def changed_kinds(self, lower: Mapping[str, Any], upper: Mapping[str, Any]) -> list[str]:
        """The sections that `upper` turns into another class, so that `lower` no longer fits."""
        return [
            section
            for section, kinds in self.sections.items()
            if len(kinds) > 1
            and (key := f"{section}.kind") in upper
            and lower.get(key, upper[key]) != upper[key]
        ]


def _types(annotation: Any) -> Iterator[Any]:
    """Every type that an annotation mentions, containers included."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        yield from map(type, arguments)
    elif origin is Annotated:
        yield from _types(arguments[0])
    elif origin is None:
        yield annotation
    else:
        if origin in (tuple, list, dict):
            yield origin
        for argument in arguments:
            yield from _types(argument)


def _convert(key: str, value: Any, types: set[Any], folder: Path) -> Any:
    """pydantic alone would take true for 1, and the "03" of `air=0,03` for 3."""
    if isinstance(value, list):
        return [_convert(key, item, types, folder) for item in value]
    if Any in types or isinstance(value, dict):
        return value
    numeric = bool(types & {int, float})
    if isinstance(value, bool):
        if numeric and bool not in types:
            raise InputError(f"{key}={show(value)} is not a number. Give a number.")
    elif isinstance(value, int | float):
        if bool in types and not numeric:
            raise InputError(f"{key}={show(value)} must be true or false.")
        if float in types and abs(value) < 1e308:
            return float(value) + 0.0  # adding 0 turns -0.0 into 0.0
        if int in types and isinstance(value, float) and value.is_integer():
            return int(value)
    elif isinstance(value, str):
        if Path in types:
            return os.path.abspath(folder / os.path.expanduser(value))
        if numeric and str not in types:
            if re.fullmatch(_QUOTED_NUMBER, value):
                return _convert(key, json.loads(value), types, folder)
            raise InputError(f"{key}={show(value)} is not a number. {_number_remedy(value)}")
    return value


def _number_remedy(text: str) -> str:
    if percent := re.fullmatch(r"\s*([-+]?\d+([.,]\d+)?)\s*%", text):
        return f"Rates are fractions: write {float(percent[1].replace(',', '.')) / 100:g}."
    if re.fullmatch(r"[-+]?\d+(,\d+)+|0\d+", text):
        return "Write a point for decimals (0.95, not 0,95), and no commas or leading zeros."
    return "Write it in plain digits, such as 0.03 or 6e-7."
