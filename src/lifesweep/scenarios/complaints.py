"""Turning pydantic's errors into one message with the key, the value and the remedy."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from lifesweep.inputs import fields
from lifesweep.inputs.keys import show, suggest
from lifesweep.scenarios.schema import Schema

_OUT_OF_RANGE = ("greater_than", "greater_than_equal", "less_than", "less_than_equal")


def complaint(error: ValidationError, schema: Schema, settings: Mapping[str, Any]) -> str:
    """The first error, in words. `settings` are the dotted keys that were validated."""
    first = error.errors()[0]
    key, problem = _key(first["loc"], schema), first["type"]
    value = settings.get(key, first["input"])
    setting = f"{key}={show(value)}"
    if problem in ("value_error", "assertion_error"):
        reason = str(first["ctx"]["error"]).rstrip(".") + "."
        return f"{setting}: {reason}" if key in schema.fields and key not in reason else reason
    if problem in _OUT_OF_RANGE:
        return f"{setting} is out of range. {_range_remedy(key, value, first['ctx'], schema)}"
    if problem == "missing":
        if key in settings:
            return f"{setting} is too short. `lifesweep list {schema.model}` describes the key."
        return f"{key} has no default. Set it."
    if problem == "extra_forbidden":
        section = key.rpartition(".")[0]
        kind = settings.get(f"{section}.kind")
        return f"{setting} does not apply when {section}.kind={kind}. Remove it."
    if problem == "union_tag_invalid":
        kinds = first["ctx"]["expected_tags"].replace("'", "").split(", ")
        kind = str(first["ctx"]["tag"])
        return f"{key}.kind={kind} is not a choice. {suggest(kind, kinds)}"
    if problem == "literal_error":
        choices = first["ctx"]["expected"].replace("'", "").replace(" or ", ", ").split(", ")
        return f"{setting} is not a choice. {suggest(show(first['input']), choices)}"
    if problem in ("tuple_type", "list_type"):
        return f"{setting} must be a list. Write it in brackets, as in {key}=[{show(value)}]."
    if isinstance(value, list) and not schema.types.get(key, {list}) & {tuple, list}:
        return (
            f"{setting} takes one value, not a list. To sweep it, write {key}={show(value)[1:-1]} "
            "on the command line, or put it under `axes:` in a sweep file."
        )
    if value is None:
        return f"{key} has no value. Give it one, or remove it to get the default."
    return f"{setting} is not valid. {first['msg']}."


def _key(location: tuple[int | str, ...], schema: Schema) -> str:
    """pydantic's location, less its list positions and the names of a union's members."""
    key = ""
    for part in location:
        longer = f"{key}.{part}".lstrip(".")
        if longer in schema.fields or longer in schema.sections:
            key = longer
    return key


def _range_remedy(key: str, value: Any, broken: Mapping[str, Any], schema: Schema) -> str:
    limits = schema.fields[key].metadata if key in schema.fields else []
    bounds = fields.bounds(limits) | dict(broken)
    words = fields.in_words(bounds)
    top = bounds.get("le", bounds.get("lt", float("inf")))
    bottom = bounds.get("ge", bounds.get("gt", -float("inf")))
    if isinstance(value, float) and top <= 2 and abs(value) >= 1 and bottom < value / 100 <= top:
        return f"It must be {words}. Rates are fractions: for {value:g}% write {value / 100:g}."
    return f"It must be {words}."
