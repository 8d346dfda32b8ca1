"""Validated scenarios for one combination of group options."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from lifesweep.errors import InputError
from lifesweep.inputs.keys import canonical, flatten, nest, show, suggest, within
from lifesweep.models import evaluate
from lifesweep.models.interface import Model
from lifesweep.scenarios.complaints import complaint
from lifesweep.scenarios.grid import Grid
from lifesweep.scenarios.groups import Groups
from lifesweep.scenarios.identity import Identifier, short_hash
from lifesweep.scenarios.schema import Schema


class Resolver:
    """Lays settings over the group files, and those over the model's defaults."""

    def __init__(self, groups: Groups, chosen: Mapping[str, Any], grid: Grid) -> None:
        self.grid = grid
        files = {group: groups.file(group, chosen[group], grid.folder(group)) for group in chosen}
        composed = groups.compose(chosen, files)
        self.digests = {
            f"{group}={chosen[group]}": short_hash(canonical(composed.get(group)))
            for group in chosen
            if group != "cluster"
        }
        # Whatever a model's file holds besides its class is a change to that class's defaults.
        own = composed.pop("model", {})
        self.target = own.pop("class", None)
        self.model_type = groups.model_class(chosen["model"], self.target)
        self.schema = Schema(chosen["model"], self.model_type.parameter_type)
        self.identifier = Identifier(self.target, self.schema.paths)
        self._defaults = flatten(self.model_type.parameter_type().model_dump(mode="json"))
        self._cluster = composed.pop("cluster", {})
        self._sources: dict[str, str] = {}
        self._base: dict[str, Any] = {}
        for group, content in [("model", own), *((g, {g: c}) for g, c in composed.items())]:
            file = files.get(group)
            self._add_group(f"{group}={chosen.get(group, '')}", content, file)
        self._starts: dict[tuple[str, ...], dict[str, Any]] = {}

    def _add_group(self, option: str, content: dict[str, Any], file: Path | None) -> None:
        try:
            folder = file.parent if file else Path.cwd()
            settings = {k: self.schema.convert(k, v, folder) for k, v in flatten(content).items()}
        except InputError as error:
            raise InputError(f"{option} does not suit this model. In {file}, {error}") from None
        self._base = self._merge(self._base, settings)
        self._sources |= dict.fromkeys(settings, option)

    def _merge(self, lower: dict[str, Any], upper: dict[str, Any]) -> dict[str, Any]:
        for section in self.schema.changed_kinds(lower, upper):
            lower = {key: value for key, value in lower.items() if not within(key, section)}
        return lower | upper

    def defaults(self) -> dict[str, Any]:
        """The model's defaults, as the group files leave them."""
        return self._merge(self._defaults, self._base)

    def cluster(self) -> dict[str, Any]:
        keys = {key: value for key, value in self.grid.cluster.items() if key != "cluster"}
        return nest(flatten({"cluster": self._cluster}) | keys).get("cluster", {})

    def convert(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return {k: self.schema.convert(k, v, self.grid.folder(k)) for k, v in settings.items()}

    def check_outputs(self, outputs: Sequence[str]) -> None:
        available = evaluate.available_outputs(self.model_type)
        if not outputs:
            raise InputError(f"outputs=[] asks for nothing. Choose from: {', '.join(available)}.")
        for name in outputs:
            if name not in available:
                raise InputError(
                    f"outputs={show(outputs)}: the model {self.schema.model} has no output "
                    f"{name}. {suggest(name, available)}"
                )

    def model(self, converted: dict[str, Any]) -> Model[Any]:
        """The model with these settings, which have been through `convert`."""
        start = self._defaults_for(tuple(converted))
        settings = self._merge(start, converted)
        for section in self.schema.changed_kinds(start, converted):
            # A group file that names no kind, such as mortality=static, holds for any kind.
            if f"{section}.kind" not in self._base:
                kept = self.schema.common_keys(section) & self._base.keys()
                settings = {key: self._base[key] for key in sorted(kept)} | settings
        try:
            return self.model_type(self.model_type.parameter_type.model_validate(nest(settings)))
        except ValidationError as error:
            message = complaint(error, self.schema, settings)
        key = message.partition("=")[0]
        if key in self._sources and key not in converted:
            message = f"{self._sources[key]} does not suit the model {self.schema.model}: {message}"
        raise InputError(message)

    def _defaults_for(self, keys: tuple[str, ...]) -> dict[str, Any]:
        """The defaults of the sections that anything changes. The rest need no validating."""
        if keys not in self._starts:
            touched = {key.split(".")[0] for key in [*keys, *self._base]}
            self._starts[keys] = {
                key: value for key, value in self.defaults().items() if key.split(".")[0] in touched
            }
        return self._starts[keys]
