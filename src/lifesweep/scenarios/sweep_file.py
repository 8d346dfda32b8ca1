"""The sweep file: fixed settings, crossed and zipped axes, cases, a sample, and exclusions."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lifesweep.errors import InputError
from lifesweep.inputs.keys import flatten, show, suggest
from lifesweep.scenarios.folders import is_yaml_path, shipped_sweeps
from lifesweep.scenarios.overrides import parse_override
from lifesweep.scenarios.yaml_file import read_yaml

_PARTS = ("description", "settings", "axes", "zipped", "cases", "sampled", "exclude")


@dataclass
class SweepFile:
    """Every key is dotted."""

    name: str
    path: Path | None = None
    description: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    axes: dict[str, Sequence[Any]] = field(default_factory=dict)
    zipped: dict[str, dict[Any, dict[str, Any]]] = field(default_factory=dict)  # axis, label, key
    exclude: list[dict[str, list[Any]]] = field(default_factory=list)
    cases: str | None = None  # the path of a table, as written
    sampled: dict[str, Any] = field(default_factory=dict)  # each key starts with `sampled.`


def find_sweep(sweep: str | os.PathLike[str]) -> Path:
    """The file of a shipped sweep's name, or of a path."""
    name, shipped = os.fspath(sweep), shipped_sweeps()
    if name in shipped:
        return shipped[name]
    path = os.path.expanduser(name)
    if os.path.isfile(path):
        return Path(path).resolve()
    if is_yaml_path(name):
        raise InputError(f"There is no sweep file {name}. Check the path.")
    known = [*shipped, *(path.name for path in Path().glob("*.yaml"))]
    if os.path.isfile(f"{path}.yaml"):
        raise InputError(f"There is no sweep called {name}. Did you mean {name}.yaml?")
    raise InputError(f"There is no sweep called {name}. {suggest(name, known)}")


def read_sweep(path: Path) -> SweepFile:
    content = read_yaml(path)
    try:
        return _interpret(path, content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _interpret(path: Path, content: dict[str, Any]) -> SweepFile:
    if not content:
        raise InputError("the file is empty. Give it `settings:` or `axes:`.")
    for part in content:
        if part not in _PARTS:
            remedy = f"Put it under `settings:` or `axes:`. The parts are {', '.join(_PARTS)}."
            raise InputError(f"{part} is not a part of a sweep. {suggest(part, _PARTS, remedy)}")
    axes = flatten(_mapping(content.get("axes"), "axes"))
    zipped = _mapping(content.get("zipped"), "zipped")
    sweep = SweepFile(
        name=path.stem,
        path=path,
        description=str(content.get("description") or "").strip(),
        settings=flatten(_mapping(content.get("settings"), "settings")),
        axes={key: _values(key, values) for key, values in axes.items()},
        zipped={name: _cases(name, cases) for name, cases in zipped.items()},
        exclude=_exclusions(content.get("exclude")),
        cases=content.get("cases"),
        sampled=flatten(_mapping(content.get("sampled"), "sampled"), "sampled."),
    )
    if "cases" in content and not isinstance(sweep.cases, str):
        raise InputError(
            "cases must be the path of a CSV or xlsx file. List cases under `zipped:`."
        )
    if "sampled" in content and not sweep.sampled:
        raise InputError("sampled is empty. Give it `keys:`, each with a distribution.")
    check_overlap(sweep)
    return sweep


def _mapping(content: Any, place: str) -> dict[str, Any]:
    if content is not None and not isinstance(content, dict):
        raise InputError(f"{place} must hold indented `key: value` lines, not {show(content)}.")
    return content or {}


def _values(key: str, values: Any) -> Sequence[Any]:
    if isinstance(values, str) and re.match(r"range\s*\(", values):
        return parse_override(f"{key}={values}", lambda group: []).values
    if values is None or values == []:
        raise InputError(f"the axis {key} is empty. List its values, as in [A, B].")
    if not isinstance(values, list):
        raise InputError(
            f"the axis {key} is {show(values)}. Write a list, [A, B], or range(START, STOP, STEP)."
        )
    return values


def _cases(name: str, content: Any) -> dict[str, dict[str, Any]]:
    if not name.isidentifier():
        raise InputError(f"name the zipped axis {name!r} with letters, digits and underscores.")
    cases = _mapping(content, f"the zipped axis {name}")
    if not cases:
        raise InputError(f"the zipped axis {name} is empty. Give it labels, each with settings.")
    return {label: flatten(_mapping(case, f"{name}={label}")) for label, case in cases.items()}


def _exclusions(content: Any) -> list[dict[str, list[Any]]]:
    rules = [] if content is None else content
    if not isinstance(rules, list) or not all(isinstance(rule, dict) and rule for rule in rules):
        raise InputError("exclude must be a list, each line like `- {key: value, key: value}`.")
    return [
        {key: value if isinstance(value, list) else [value] for key, value in flatten(rule).items()}
        for rule in rules
    ]


def check_overlap(sweep: SweepFile) -> None:
    """Only a zipped axis may change a fixed setting, since some of its cases may keep it."""
    for key in sweep.axes:
        if key in sweep.settings:
            raise InputError(f"{key} is under both settings and axes. Keep one of the two.")
    owners = dict.fromkeys(sweep.axes, "an axis")
    for name, cases in sweep.zipped.items():
        if name in owners or name in sweep.settings:
            raise InputError(f"{name} names both a key and a zipped axis. Rename the axis.")
        owner = f"the zipped axis {name}"
        if name == "draw" and sweep.sampled:
            owner = "`sampled`"
        elif name == "case" and sweep.cases:
            owner = sweep.cases
        for key in {key for case in cases.values() for key in case}:
            if key in owners:
                raise InputError(f"{key} is set by both {owners[key]} and {owner}. Keep one.")
            owners[key] = owner
