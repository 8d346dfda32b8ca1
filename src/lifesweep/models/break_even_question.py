"""What a break-even search is asked: the parameter, its range and the benchmark, validated."""

import math
from types import UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin

import numpy as np
from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo

from lifesweep.errors import InputError
from lifesweep.inputs.keys import flatten, suggest
from lifesweep.models.interface import Model
from lifesweep.models.parameters import BreakEven, Parameters

LOADING_RANGE = (-0.5, 2.0)
_MOST_TRIED = 200
# A coordinate of `Model.value`, if its states are estimated from a sample: the change in each
# value when its state moves by its sampling error.
SAMPLING_SHIFT = "sampling_shift"


class Question(NamedTuple):
    """A validated search."""

    key: str
    low: float
    high: float
    benchmark: Parameters
    whole: bool = False  # if so, the value runs straight between whole numbers


def settings(model: Model[Any]) -> BreakEven:
    """The search that is configured, or else the model's own."""
    own, default = model.parameters.break_even, model.default_search
    if own.parameter is not None:
        return own
    if default is None or default.parameter is None:
        raise InputError(
            "the output break_even needs a search: set break_even.parameter to the key to vary, "
            "and break_even.benchmark to the overrides that give the benchmark"
        )
    return BreakEven(
        parameter=default.parameter,
        benchmark=own.benchmark or default.benchmark,
        range=own.range or default.range,
    )


def question(model: Model[Any]) -> Question:
    """Validate the search without solving anything."""
    parameters, search = model.parameters, settings(model)
    key = str(search.parameter)
    field = _field(parameters, key, "break_even.parameter")
    kind, limits = _numbers(field)
    if kind is None or key.startswith(("numerics.", "break_even.", "simulation.")):
        raise InputError(
            f"break_even.parameter={key} cannot be searched: name a parameter of the model that "
            "takes a number, such as a loading"
        )
    low, high = search.range or _default_range(key, limits)
    if kind is int:
        low, high = _whole_range(parameters, key, low, high, bool(search.range))
    if not low < high:
        raise InputError(f"break_even.range=[{low}, {high}] is empty: put the lower end first")
    for end in (low, high):
        _replace(parameters, {key: end}, f"break_even.range=[{low}, {high}]", "narrow the range")

    overrides = dict(search.benchmark)
    for name in overrides:
        if name.split(".")[0] == "break_even":
            raise InputError(
                f"break_even.benchmark sets {name}, but the benchmark must have the same table "
                "as the scenario: set that key outside the benchmark"
            )
    benchmark = _replace(parameters, overrides, "break_even.benchmark", "correct the override")
    # A model's own table may have keys that suit only some searches.
    if check := getattr(parameters.break_even, "check_search", None):
        check(parameters, benchmark)
    return Question(key, low, high, benchmark, kind is int)


def benchmark_of(model: Model[Any], asked: Question | None = None) -> Any:
    """The benchmark's parameters, which a scenario shares with every trial of its search."""
    return model._once("benchmark", lambda: (asked or question(model)).benchmark)


def _field(parameters: Parameters, key: str, setting: str) -> FieldInfo:
    if reason := parameters._meaningless.get(key):
        raise InputError(f"{setting} names {key}, which has no meaning in this model: {reason}.")
    section: Any = parameters
    for part in key.split("."):
        if not isinstance(section, BaseModel) or part not in type(section).model_fields:
            known = flatten(parameters.model_dump(exclude={"break_even"}))
            remedy = suggest(key, known, "See `lifesweep list` for the keys.")
            raise InputError(f"{setting} names {key}, which this model does not have. {remedy}")
        field, section = type(section).model_fields[part], getattr(section, part)
    return field


def _numbers(field: FieldInfo) -> tuple[type | None, list[Any]]:
    """Whether a key takes a float or an int, among anything else, and the rules on that number."""
    union = get_origin(field.annotation) in (Union, UnionType)
    for member in get_args(field.annotation) if union else [field.annotation]:
        own: Any = FieldInfo.from_annotation(member)  # type: ignore[arg-type]
        if own.annotation in (float, int):
            return own.annotation, [*field.metadata, *own.metadata]
    return None, []


def _whole_range(
    parameters: Parameters, key: str, low: float, high: float, given: bool
) -> tuple[int, int]:
    """Other keys bound an age more narrowly than its own limits do."""
    if given and (low % 1 or high % 1):
        raise InputError(f"break_even.range=[{low}, {high}] must be whole numbers, as {key} is")
    low, high = math.ceil(low), math.floor(high)
    if given or high - low > _MOST_TRIED:
        return low, high

    def valid(value: int) -> bool:
        try:
            parameters.replace({key: value})
        except (ValidationError, InputError):
            return False
        return True

    allowed = list(filter(valid, range(low, high + 1))) or [low]
    return allowed[0], allowed[-1]


def _default_range(key: str, rules: list[Any]) -> tuple[float, float]:
    limits = {
        name: getattr(rule, name)
        for rule in rules
        for name in ("gt", "ge", "lt", "le")
        if getattr(rule, name, None) is not None
    }
    low = limits.get("ge", limits.get("gt", -np.inf))
    high = limits.get("le", limits.get("lt", np.inf))
    if key.endswith("loading"):
        low, high = max(low, LOADING_RANGE[0]), min(high, LOADING_RANGE[1])
    if not np.isfinite(high - low):
        raise InputError(
            f"break_even.parameter={key} has no natural range: set break_even.range=[low,high]"
        )
    inset = 1e-6 * (high - low)
    return low + inset * (low == limits.get("gt")), high - inset * (high == limits.get("lt"))


def _replace(
    parameters: Parameters, changes: dict[str, Any], setting: str, remedy: str
) -> Parameters:
    try:
        return parameters.replace(changes)
    except (ValidationError, TypeError, AttributeError) as error:
        for key in changes:
            _field(parameters, key, setting)
        reason = error.errors()[0]["msg"] if isinstance(error, ValidationError) else error
        values = ", ".join(f"{key}={value}" for key, value in changes.items())
        raise InputError(
            f"{setting} gives {values}, which is invalid ({reason}): {remedy}"
        ) from None
