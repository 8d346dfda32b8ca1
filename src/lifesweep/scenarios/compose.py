"""From a sweep file and overrides to validated scenarios."""

import itertools
import os
import threading
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

from lifesweep.errors import InputError, InputWarning
from lifesweep.inputs.keys import show
from lifesweep.inputs.notices import Notice, digest, listening
from lifesweep.models import evaluate
from lifesweep.numerics.uncollected import uncollected
from lifesweep.scenarios.folders import own_folders
from lifesweep.scenarios.grid import Grid, lay_out
from lifesweep.scenarios.groups import DEFAULT_OPTIONS, Groups
from lifesweep.scenarios.overrides import Override, parse_overrides
from lifesweep.scenarios.resolver import Resolver
from lifesweep.scenarios.scenario import Scenario, Sweep
from lifesweep.scenarios.sweep_file import SweepFile, find_sweep, read_sweep

# Hydra keeps its state, and its parser's, in globals.
_one_at_a_time = threading.RLock()


def compose(
    sweep: str | os.PathLike[str] | SweepFile, overrides: Sequence[str | Override] = ()
) -> Sweep:
    """Every scenario of a shipped sweep or a sweep file. Any mistake raises InputError."""
    with _one_at_a_time:
        return _compose(sweep, overrides)


def _compose(
    sweep: str | os.PathLike[str] | SweepFile, overrides: Sequence[str | Override]
) -> Sweep:
    file = sweep if isinstance(sweep, SweepFile) else read_sweep(find_sweep(sweep))
    groups = Groups(own_folders(file.path))
    grid = lay_out(file, parse_overrides(overrides, groups.options))
    composer = _Composer(grid, groups)
    axes = list(grid.axes.values())
    positions = [
        position
        for position in itertools.product(*(range(len(axis)) for axis in axes))
        if not grid.excludes([axis[index] for axis, index in zip(axes, position, strict=True)])
    ]
    if not positions:
        raise InputError(f"{file.path} excludes every scenario asked for. Change its `exclude`.")
    with uncollected():
        scenarios = [composer.scenario(position) for position in positions]
    for key, reason in (composer.unused or {}).items():
        warnings.warn(f"{key} has no effect in any scenario: {reason}.", InputWarning, 2)
    return Sweep(
        name=file.name,
        outputs=composer.outputs,
        axes={name: _labels(name, i, positions, scenarios) for i, name in enumerate(grid.axes)},
        scenarios=scenarios,
        cluster=composer.cluster,
        inputs=composer.inputs(),
        description=file.description,
        notices=tuple(digest(list(composer.notices))),
    )


def _labels(
    name: str, axis: int, positions: list[tuple[int, ...]], scenarios: list[Scenario]
) -> tuple[Any, ...]:
    """The labels that some scenario has, in the order given."""
    found = {p[axis]: s.choices[name] for p, s in zip(positions, scenarios, strict=True)}
    return tuple(found[index] for index in sorted(found))


class _Part(NamedTuple):
    """What the fixed settings, or one point of an axis, give to a scenario."""

    settings: dict[str, Any]
    choices: dict[str, Any]
    carried: dict[str, dict[str, Any]]


class _Composer:
    """Composes each combination of groups, and converts each value for it, once."""

    def __init__(self, grid: Grid, groups: Groups) -> None:
        self.grid, self.groups = grid, groups
        self.outputs = tuple(grid.outputs or ())
        self.cluster: dict[str, Any] = {}
        self.notices: dict[Notice, None] = {}
        self.unused: dict[str, str] | None = None  # keys that no scenario so far has used
        self._names = list(grid.axes)
        self._keys = {
            name: {key: None for point in axis for key in point.settings}
            for name, axis in grid.axes.items()
        }
        # The keys that are all that some axis changes.
        self._lone_keys = {next(iter(keys)) for keys in self._keys.values() if len(keys) == 1}
        self._fixed_options = DEFAULT_OPTIONS | self._options(grid.settings | grid.cluster)
        self._axis_options = [[self._options(p.settings) for p in a] for a in grid.axes.values()]
        self._resolvers: dict[tuple[str, ...], tuple[Resolver, _Part]] = {}
        self._parts: dict[tuple[Resolver, int, int], _Part] = {}

    def scenario(self, position: tuple[int, ...]) -> Scenario:
        options = dict(self._fixed_options)
        for axis, index in enumerate(position):
            options |= self._axis_options[axis][index]
        combination = (*options, *options.values())
        if combination not in self._resolvers:
            self._resolvers[combination] = self._start(options)
        resolver, fixed = self._resolvers[combination]
        settings, choices = dict(fixed.settings), dict(fixed.choices)
        carried: dict[str, dict[str, Any]] = {}
        for axis, index in enumerate(position):
            part = self._part(resolver, axis, index)
            settings |= part.settings
            choices |= part.choices
            carried |= part.carried
        try:
            with listening() as heard:
                model = resolver.model(settings)
                evaluate.check(model, self.outputs)
        except InputError as error:
            raise InputError(f"{error}{self._context(str(error), choices)}") from None
        self._refuse_idle_axis(evaluate.searched_parameter(model, self.outputs))
        self.notices |= heard
        is_reread = any(notice.is_correction for notice in heard)
        if self.unused != {}:
            unused = model.parameters._unused()
            self.unused = {key: unused[key] for key in self.unused or unused if key in unused}
        identity, parameters = resolver.identifier.identify(model.parameters, is_reread)
        return Scenario(identity, resolver.target, parameters, choices, carried)

    def inputs(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for resolver, _ in self._resolvers.values():
            found |= resolver.digests | resolver.identifier.digests
        return found

    def _options(self, settings: dict[str, Any]) -> dict[str, str]:
        return {k: show(v) for k, v in settings.items() if self.groups.is_choice(k, v)}

    def _start(self, options: dict[str, str]) -> tuple[Resolver, _Part]:
        resolver = Resolver(self.groups, options, self.grid)
        if not self._resolvers:
            self.cluster = resolver.cluster()
            if self.grid.outputs is None:
                self.outputs = resolver.model_type.default_outputs
        resolver.check_outputs(self.outputs)
        if resolver.target.startswith("__main__:") and options["cluster"] != "inline":
            raise InputError(
                f"model={options['model']} lives in a notebook or script, which workers cannot "
                "import. Move the class to a module, such as my_model.py, and use "
                f"model=my_model:{resolver.model_type.__name__}."
            )
        part = self._convert(resolver, self._fixed_options | self.grid.settings)
        del part.choices["cluster"]
        # A fixed setting that every point of an axis replaces was chosen for no scenario.
        for axis in self.grid.axes.values():
            for key in set.intersection(*(set(point.settings) for point in axis)):
                part.choices.pop(key, None)
        return resolver, part

    def _part(self, resolver: Resolver, axis: int, index: int) -> _Part:
        if (resolver, axis, index) not in self._parts:
            name = self._names[axis]
            point = self.grid.axes[name][index]
            try:
                part = self._convert(resolver, point.settings)
            except InputError as error:
                if name not in self.grid.zipped:
                    raise
                raise InputError(f"{error} (First met at {name}={show(point.label)}.)") from None
            if name in self.grid.zipped:
                if name in resolver.schema.types or name in self.groups.files:
                    raise InputError(f"{name} names both a key and a zipped axis. Rename the axis.")
                part = _Part(
                    part.settings, {name: point.label}, {name: self._keys[name] | part.choices}
                )
            self._parts[resolver, axis, index] = part
        return self._parts[resolver, axis, index]

    def _convert(self, resolver: Resolver, given: dict[str, Any]) -> _Part:
        options = self._options(given)
        settings = resolver.convert({k: v for k, v in given.items() if k not in options})
        # A file is labelled as it was typed, so that moving a project does not relabel it.
        labels = {k: v for k, v in settings.items() if k not in resolver.schema.paths}
        return _Part(settings, given | labels, {})

    def _refuse_idle_axis(self, searched: str | None) -> None:
        if searched in self._lone_keys or searched in self.grid.sampled:
            raise InputError(
                f"{searched} cannot be an axis: it is what break_even searches for, so every value "
                "would give the same table. Remove the axis, or take break_even out of outputs."
            )

    def _context(self, message: str, choices: dict[str, Any]) -> str:
        """A hint at a decimal comma, or else which scenario a message is about."""
        for name, axis in self.grid.axes.items():
            if message.startswith(name + "=") and name not in self.grid.zipped:
                labels = [point.label for point in axis]
                if len(labels) == 2 and labels[0] == 0 and type(labels[1]) is int and labels[1] > 0:
                    return f" A comma separates values: for one number write 0.{labels[1]}."
                return ""
        where = " ".join(f"{name}={show(choices[name])}" for name in self.grid.axes)
        if law := self.grid.sampled.get(message.partition("=")[0]):
            return f" It was drawn from {law}, at {where}: choose a distribution that stays valid."
        return f" (First met at {where}.)" if where else ""
