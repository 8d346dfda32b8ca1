"""The default of every key of a model, by which a store reads a scenario older than the key."""

from collections.abc import Iterator
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from lifesweep.store.code import Defaults


def defaults_of(parameter_type: type[BaseModel]) -> tuple[Defaults, ...]:
    """One for the top, and one for each kind of each section within it, outer sections first."""
    merged: dict[tuple[tuple[str, ...], str | None], dict[str, Any]] = {}
    for path, kind, values in _walk(parameter_type.model_construct(), (), [None]):
        # Classes that a stored scenario cannot tell apart have only the defaults they agree on.
        known = merged.get((tuple(path), kind), values)
        merged[tuple(path), kind] = {
            key: value for key, value in values.items() if key in known and known[key] == value
        }
    found = (Defaults(path, kind, values) for (path, kind), values in merged.items())
    return tuple(sorted(found, key=lambda each: len(each.path)))


def _walk(
    section: BaseModel, path: tuple[str, ...], kinds: list[Any], outer: tuple[type, ...] = ()
) -> Iterator[Defaults]:
    fields, outer = type(section).model_fields, (*outer, type(section))
    values = section.model_dump(
        mode="json", include=fields.keys() & vars(section).keys(), warnings=False
    )
    yield from (Defaults(path, kind, values) for kind in kinds)
    for name, field in fields.items():
        classes, default = list(_sections(field.annotation)), vars(section).get(name)
        for each in classes:
            if each not in outer:
                inner = default if isinstance(default, each) else each.model_construct()
                labels = _kinds(each) if len(classes) > 1 else [None]
                yield from _walk(inner, (*path, name), labels, outer)


def _sections(annotation: Any) -> Iterator[type[BaseModel]]:
    """The classes that a field may itself be; not those within a list or a mapping."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        for argument in get_args(annotation):
            yield from _sections(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation


def _kinds(section: type[BaseModel]) -> list[Any]:
    field = section.model_fields.get("kind")
    if field is None or get_origin(field.annotation) is not Literal:
        return [None]
    return list(get_args(field.annotation))
