"""The grid of a sweep file with its overrides applied, before any model has seen it."""

import logging
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from lifesweep.errors import InputError
from lifesweep.inputs.keys import canonical, show, suggest, within
from lifesweep.scenarios.cases import CASE, Cases, names_a_file, read_cases
from lifesweep.scenarios.overrides import Override
from lifesweep.scenarios.sampling import DRAW, KEYS, Sample
from lifesweep.scenarios.sweep_file import SweepFile, check_overlap

MAX_SCENARIOS = 1_000_000
# These say how the whole sweep is run, and are no part of a scenario.
_RUN_KEYS = ("outputs", "cluster", "max_scenarios")

_log = logging.getLogger(__name__)


class Point(NamedTuple):
    """One position along an axis."""

    label: Any
    settings: dict[str, Any]


@dataclass
class Grid:
    settings: dict[str, Any]
    axes: dict[str, list[Point]]
    zipped: set[str]  # the axes that carry keys under a label: zipped ones, `case` and `draw`
    exclude: list[dict[str, set[str]]]  # values are in canonical form
    outputs: list[str] | None
    cluster: dict[str, Any]  # `cluster` and the keys under it
    folders: dict[str, Path]  # of the keys given on the command line, or in a table of cases
    file_folder: Path
    sampled: dict[str, str]  # each sampled key's distribution

    def folder(self, key: str) -> Path:
        """Where a relative path in this key starts from."""
        return self.folders.get(key, self.file_folder)

    def excludes(self, points: Sequence[Point]) -> bool:
        if not self.exclude:
            return False
        values = dict(self.settings)
        for name, point in zip(self.axes, points, strict=True):
            values |= {name: point.label, **point.settings}
        return any(
            all(key in values and canonical(values[key]) in rule[key] for key in rule)
            for rule in self.exclude
        )


def lay_out(file: SweepFile, overrides: Sequence[Override]) -> Grid:
    file_folder = file.path.parent if file.path else Path.cwd()
    typed = {override.key: Path.cwd() for override in overrides}
    limit = [file.settings.get("max_scenarios", MAX_SCENARIOS)]
    limit += [o.values[0] for o in overrides if o.key == "max_scenarios" and o.values]
    file, table, overrides = _with_cases(file, overrides, file_folder)
    file, sampled, overrides = _with_sample(file, overrides, limit[-1])
    settings, axes = dict(file.settings), dict(file.axes)
    zipped = dict(file.zipped)
    for key, values, action in overrides:
        if action == "delete":
            if not any(within(other, key) for other in [*settings, *axes, *zipped]):
                remedy = suggest(key, [*settings, *axes, *zipped], "Remove the override.")
                raise InputError(f"~{key}: the sweep {file.name} does not set {key}. {remedy}")
            settings, axes, zipped = (_without(key, part) for part in (settings, axes, zipped))
        elif key in zipped:
            zipped[key] = _select(key, zipped[key], values)
        elif key == "outputs":
            earlier = _listed(settings.get(key, [])) if action == "add" else []
            settings[key] = earlier + [name for value in values for name in _listed(value)]
        else:
            zipped = {name: _release(key, name, cases) for name, cases in zipped.items()}
            if action == "sweep" or key in axes:
                settings.pop(key, None)
                axes[key] = values
            else:
                settings[key] = values[0]

    _check_size({**axes, **zipped}, settings.pop("max_scenarios", MAX_SCENARIOS))
    points = {key: _points(key, values) for key, values in axes.items()}
    points |= {name: [Point(*case) for case in cases.items()] for name, cases in zipped.items()}
    for key in {key for axis in points.values() for point in axis for key in point.settings}:
        if key.split(".")[0] in _RUN_KEYS:
            raise InputError(f"{key} holds for the whole sweep. Give it one value, not an axis.")
    outputs = _listed(settings.pop("outputs")) if "outputs" in settings else None
    return Grid(
        settings=_without("cluster", settings),
        axes=points,
        zipped=set(zipped),
        exclude=[_exclusion(rule, file, overrides) for rule in file.exclude],
        outputs=None if outputs is None else list(dict.fromkeys(map(show, outputs))),
        cluster={key: value for key, value in settings.items() if within(key, "cluster")},
        folders=table | typed,
        file_folder=file_folder,
        sampled=sampled,
    )


def _with_cases(
    file: SweepFile, overrides: Sequence[Override], folder: Path
) -> tuple[SweepFile, dict[str, Path], list[Override]]:
    """The file with its cases as a zipped axis, the folders of their keys, and other overrides."""
    source: Any = file.cases
    others, is_typed = [], False
    for override in overrides:
        key, values, action = override
        if key == "cases" and action == "delete" and file.cases:
            source = source if is_typed else None
        elif key == "cases" and any(isinstance(x, Cases) or names_a_file(x) for x in values):
            if len(values) > 1:
                raise InputError(f"cases={show(values)[1:-1]} names several files. Give one.")
            source, folder, is_typed = values[0], Path.cwd(), True
        else:
            others.append(override)
    if source is None:
        return file, {}, others
    if not isinstance(source, Cases):
        source = read_cases(folder / Path(source).expanduser())
    keys = list(next(iter(source.rows.values())))
    file, others = _with_axis(file, others, CASE, source.rows, keys if is_typed else ())
    return file, dict.fromkeys(keys, source.folder), others


def _with_sample(
    file: SweepFile, overrides: Sequence[Override], limit: Any
) -> tuple[SweepFile, dict[str, str], list[Override]]:
    """The file with its draws as a zipped axis, their keys' distributions, and other overrides."""
    settings, others = dict(file.sampled), []
    typed = [o.key.removeprefix(KEYS) for o in overrides if o.key.startswith(KEYS) and o.values]
    if not settings and not typed:  # a model may have keys under `sampled`
        return file, {}, list(overrides)
    for override in overrides:
        key, values, action = override
        if not within(key, "sampled") or (not values and settings == _without(key, settings)):
            others.append(override)
        elif action == "sweep":
            raise InputError(f"{key} holds for the whole sweep. Give it one value, not an axis.")
        else:
            settings = settings | {key: values[0]} if values else _without(key, settings)
    for key in (override.key for override in others if override.values):
        if settings.pop(KEYS + key, None):
            _log.warning("%s is set on the command line, and so is not sampled.", key)
    if not settings:
        return file, {}, others
    sample = Sample(settings)
    _check_size({DRAW: sample}, limit)
    file, others = _with_axis(file, others, DRAW, dict(enumerate(sample)), typed)
    return file, sample.texts, others


def _with_axis(
    file: SweepFile,
    overrides: list[Override],
    name: str,
    rows: dict[Any, dict[str, Any]],
    typed: Collection[str],
) -> tuple[SweepFile, list[Override]]:
    """Keys that were `typed` replace the file's values, as any on the command line do."""
    zipped = dict(file.zipped)
    if name in zipped and (drop := Override(name, [], "delete")) in overrides:
        del zipped[name]
        overrides = [override for override in overrides if override != drop]
    if name in zipped:
        raise InputError(
            f"The sweep {file.name} has a zipped axis called {name} already. Rename that axis, "
            f"or drop it with '~{name}'."
        )
    for key in typed:
        zipped = {other: _release(key, other, cases) for other, cases in zipped.items()}
    axes = {key: values for key, values in file.axes.items() if key not in typed}
    file = replace(file, axes=axes, zipped=zipped | {name: rows})
    check_overlap(file)
    return file, overrides


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _without(section: str, settings: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in settings.items() if not within(key, section)}


def _select(name: str, cases: dict[str, Any], labels: Iterable[Any]) -> dict[str, Any]:
    selected, known = {}, {show(label): label for label in cases}
    for label in map(show, labels):
        if label not in known:
            remedy = suggest(
                label, known, f"They start {show(list(known)[:20])}." * (len(known) > 20)
            )
            raise InputError(f"{name}={label} is not a label of that axis. {remedy}")
        selected[known[label]] = cases[known[label]]
    return selected


def _release(key: str, name: str, cases: dict[str, Any]) -> dict[str, Any]:
    """The cases of a zipped axis, less a key that the command line has taken over."""
    if any(key in case for case in cases.values()):
        _log.warning("%s from the command line replaces its value in every %s.", key, name)
    return {label: {k: v for k, v in case.items() if k != key} for label, case in cases.items()}


def _check_size(axes: Mapping[str, Any], limit: Any) -> None:
    if isinstance(limit, bool) or not isinstance(limit, int | float) or not limit >= 1:
        raise InputError(f"max_scenarios={show(limit)} must be a number, 1 or more.")
    count = math.prod(len(values) for values in axes.values())
    if count > limit:
        sizes = " x ".join(f"{len(values):,} of {key}" for key, values in axes.items())
        raise InputError(
            f"The sweep has {count:,} scenarios ({sizes}), over the limit of {limit:,.0f}. "
            f"Shorten an axis, or raise the limit with max_scenarios={count}."
        )


def _points(key: str, values: Sequence[Any]) -> list[Point]:
    distinct: dict[str, Point] = {}
    for value in values:
        if isinstance(value, dict):
            raise InputError(
                f"The axis {key} holds the mapping {show(value)}. To move several keys together, "
                "use a zipped axis in a sweep file."
            )
        distinct.setdefault(canonical(value), Point(value, {key: value}))
    if len(distinct) < len(values):
        _log.warning("The axis %s repeats a value, which is counted once.", key)
    return list(distinct.values())


def _exclusion(
    rule: dict[str, list[Any]], file: SweepFile, overrides: Sequence[Override]
) -> dict[str, set[str]]:
    """A rule that could match nothing is a slip, whichever values this run has picked."""
    offered: dict[str, list[Any]] = {key: [value] for key, value in file.settings.items()}
    for key, values in [*file.axes.items(), *file.zipped.items(), *(o[:2] for o in overrides)]:
        offered.setdefault(key, []).extend(values)
    for case in (case for cases in file.zipped.values() for case in cases.values()):
        for key, value in case.items():
            offered.setdefault(key, []).append(value)
    matches = {}
    for key, values in rule.items():
        if key not in offered:
            remedy = suggest(key, offered)
            raise InputError(f"{file.path}: exclude names {key}, which is not set. {remedy}")
        known = {canonical(value) for value in offered[key]}
        if key in file.zipped:
            labels = {show(label): label for label in file.zipped[key]}
            values = [labels.get(text, text) for text in map(show, values)]
        if missing := [value for value in values if canonical(value) not in known]:
            raise InputError(
                f"{file.path}: exclude names {key}={show(missing[0])}, which the sweep does not "
                f"have. Its values start {show(offered[key][:10])}."
            )
        matches[key] = {canonical(value) for value in values}
    return matches
