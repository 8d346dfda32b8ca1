"""What there is to choose from, as text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, get_args

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from lifesweep.inputs.fields import About, about
from lifesweep.inputs.keys import show
from lifesweep.models.evaluate import available_outputs
from lifesweep.scenarios.folders import own_folders, shipped_sweeps
from lifesweep.scenarios.grid import lay_out
from lifesweep.scenarios.groups import DEFAULT_OPTIONS, Groups
from lifesweep.scenarios.resolver import Resolver
from lifesweep.scenarios.sweep_file import SweepFile, read_sweep


def overview() -> str:
    groups = Groups(own_folders())
    sweeps = [(name, read_sweep(path).description) for name, path in shipped_sweeps().items()]
    options = [
        (group, ", ".join(_marked(group, option) for option in groups.options(group)))
        for group in dict.fromkeys([*DEFAULT_OPTIONS, *groups.files])
    ]
    return (
        f"Sweeps\n{_columns(sweeps)}\n\nGroups and their options\n{_columns(options)}\n\n"
        "`lifesweep list MODEL` shows a model's outputs and keys."
    )


class Key(NamedTuple):
    name: str
    default: str
    about: About
    when: str  # the choice of a section's kind that it needs, if that is not the default


def keys(model: str) -> list[Key]:
    return _keys(resolver_of(model))


def model_keys(model: str) -> str:
    resolver = resolver_of(model)
    blocks: dict[str, list[tuple[str, str]]] = {}
    for key in _keys(resolver):
        unit = f"unit: {key.about.unit}; " if key.about.unit else ""
        text = f"{key.about.description} ({unit}range: {key.about.range})".strip()
        title = f"With {key.when}" if key.when else "Keys and their defaults"
        blocks.setdefault(title, []).append((f"{key.name}={key.default}", text))
    outputs = ", ".join(available_outputs(resolver.model_type))
    listed = (f"{title}\n{_columns(rows)}" for title, rows in blocks.items())
    return "\n\n".join([f"Outputs\n  {outputs}", *listed])


def resolver_of(model: str) -> Resolver:
    return Resolver(Groups(own_folders()), {"model": model}, lay_out(SweepFile(model), []))


def _keys(resolver: Resolver) -> list[Key]:
    """Those of the default scenario, then those that only another kind of some section has."""
    defaults, sections = resolver.defaults(), resolver.schema.sections

    def walk(section: type[BaseModel], prefix: str, when: str) -> Iterator[Key]:
        for name, field in section.model_fields.items():
            key = prefix + name
            if key not in sections:
                own = to_jsonable_python(field.get_default(call_default_factory=True), fallback=str)
                default = (
                    "" if field.is_required() else show(own if when else defaults.get(key, own))
                )
                yield Key(key, default, about(section, name), when)
                continue
            kinds = {tag: kind for kind in sections[key] for tag in _tags(kind)}
            if len(sections[key]) == 1 or not kinds:
                for kind in sections[key]:
                    yield from walk(kind, f"{key}.", when)
                continue
            usual = kinds.get(defaults.get(f"{key}.kind", ""), sections[key][0])
            shown = {each.name: each for each in walk(usual, f"{key}.", when)}
            choice = About("Which kind this section is.", "", " or ".join(kinds), False)
            yield from (
                e._replace(about=choice) if n == f"{key}.kind" else e for n, e in shown.items()
            )
            for kind in sections[key]:
                tags = " or ".join(_tags(kind))
                for each in (
                    walk(kind, f"{key}.", f"{key}.kind={tags}") if kind is not usual else ()
                ):
                    same = shown.get(each.name)
                    if each.name != f"{key}.kind" and (same is None or same[:3] != each[:3]):
                        yield each

    return sorted(walk(resolver.model_type.parameter_type, "", ""), key=lambda key: bool(key.when))


def _tags(kind: type[BaseModel]) -> list[str]:
    field = kind.model_fields.get("kind")
    return list(map(show, get_args(field.annotation))) if field else []


def _marked(group: str, option: str) -> str:
    return f"{option} (default)" if DEFAULT_OPTIONS.get(group) == option else option


def _columns(rows: Sequence[tuple[str, str]]) -> str:
    width = min(max(len(name) for name, _ in rows), 40)
    return "\n".join(f"  {name:{width}}  {text}".rstrip() for name, text in rows)
