"""What a parameter's declaration says about it: its meaning, its unit and its range."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from lifesweep.inputs.keys import show

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_PLAIN = {bool: "true or false", Path: "a file", str: "text", type(None): "null"}


class About(NamedTuple):
    description: str
    unit: str
    range: str
    is_number: bool  # or may hold numbers, so that it has a unit


def about(section: type[BaseModel], name: str) -> About:
    """A field that is declared again keeps the description and the unit that it had."""
    declared = [
        base.model_fields[name]
        for base in section.__mro__
        if issubclass(base, BaseModel) and name in base.model_fields
    ]
    units = (x for field in declared for x in _parts(_whole(field)) if isinstance(x, str))
    return About(
        " ".join(next((field.description for field in declared if field.description), "").split()),
        next(units, ""),
        _range(_whole(declared[0]), {}),
        any(part is int or part is float for part in _parts(declared[0].annotation)),
    )


def bounds(metadata: list[Any]) -> dict[str, Any]:
    """The limits `gt`, `ge`, `lt` and `le` among a field's constraints."""
    found: dict[str, Any] = {}
    for rule in metadata:
        if isinstance(rule, FieldInfo):
            found |= bounds(rule.metadata)
        found |= {n: getattr(rule, n) for n in _BOUNDS if getattr(rule, n, None) is not None}
    return found


def in_words(limits: Mapping[str, Any]) -> str:
    return " and ".join(
        f"{_BOUNDS[name]} {show(limits[name])}" for name in _BOUNDS if name in limits
    )


def _whole(field: FieldInfo) -> Any:
    """The annotation with the constraints that pydantic took off it."""
    return Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation


def _parts(annotation: Any) -> Iterator[Any]:
    """Every type and annotation inside one, but not the choices of a Literal."""
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _parts(argument)


def _range(annotation: Any, limits: dict[str, Any]) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _range(arguments[0], limits | bounds(list(arguments[1:])))
    if origin is Literal:
        return " or ".join(map(show, arguments))
    if origin is dict or annotation == tuple[tuple[str, Any], ...]:  # the second is a frozen one
        return "a mapping"
    if origin in (tuple, list):
        items = [_range(item, {}) for item in arguments if item is not ...]
        if origin is tuple and ... not in arguments and len(set(items)) > 1:
            return f"[{', '.join(items)}]"
        count = f" of {len(items)}" if origin is tuple and ... not in arguments else ""
        return f"a list{count}, each {items[0]}" if items else "a list"
    if arguments:
        return ", or ".join(_range(member, limits) for member in arguments)
    if annotation not in (int, float):
        return _PLAIN.get(annotation, "anything")
    words = in_words(limits)
    if limits.keys() == {"ge", "le"}:
        words = f"from {show(limits['ge'])} to {show(limits['le'])}"
    return f"a whole number {words}".strip() if annotation is int else words or "any number"
