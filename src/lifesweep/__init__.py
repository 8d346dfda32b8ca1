"""Sweeps of life-cycle models of longevity risk.

Each function imports what it needs when it is called, so that `lifesweep --help` answers at once.
"""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from importlib import import_module
from os import PathLike
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from lifesweep.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame
    from xarray import DataTree

    from lifesweep import plot
    from lifesweep.inputs.section import Section
    from lifesweep.models.household.contract import Contract
    from lifesweep.models.interface import Model
    from lifesweep.models.parameters import Parameters
    from lifesweep.models.vilda.own import AnnuityModel, AnnuityParameters

__all__ = [
    "AnnuityModel",
    "AnnuityParameters",
    "Contract",
    "InputError",
    "Model",
    "Parameters",
    "Section",
    "open",
    "plot",
    "run",
    "search",
    "sensitivity",
    "solve",
    "table",
]

_BASE_CLASSES = {
    "AnnuityModel": "lifesweep.models.vilda.own",
    "AnnuityParameters": "lifesweep.models.vilda.own",
    "Contract": "lifesweep.models.household.contract",
    "Model": "lifesweep.models.interface",
    "Parameters": "lifesweep.models.parameters",
    "Section": "lifesweep.inputs.section",
}
_opened: WeakValueDictionary[int, DataTree] = WeakValueDictionary()


def __getattr__(name: str) -> Any:
    if name == "plot":
        return import_module("lifesweep.plot")
    if name not in _BASE_CLASSES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_BASE_CLASSES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def run(
    sweep: str | PathLike[str],
    overrides: Sequence[str] = (),
    out: str | PathLike[str] | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
    axes: Mapping[str, Any] | None = None,
    cases: Any = None,
    sampled: Mapping[str, Any] | None = None,
    progress: bool = True,
    reuse: bool = False,
    part: str | None = None,
    client: Any = None,
) -> DataTree:
    """Solve whatever the store lacks of a sweep, and return the opened store.

    `sweep` is a shipped name or a YAML path, and `overrides` are as on the command line. `out` is
    runs/<sweep name>.zarr by default. A mistake raises InputError before any work starts. Failed
    scenarios give a warning, and read as NaN. `reuse` accepts stored results although the source of
    your own model has changed; this is recorded. `part`, such as "3/10", solves only that part of
    the sweep. `client` is a `distributed.Client`, whose cluster does the solving
    and is left running.

    Beside `overrides`, `settings` fixes keys, `axes` gives each key a list or an array of values,
    `cases` is a DataFrame or a file with a scenario in each row, and `sampled` is as in a sweep
    file.
    """
    from lifesweep.scenarios.compose import compose
    from lifesweep.scenarios.from_python import as_overrides
    from lifesweep.scenarios.parts import select
    from lifesweep.sweep.run import run_sweep
    from lifesweep.tables.idle import idle_axes

    given = as_overrides(overrides, settings, axes, cases, sampled)
    composed, store = select(compose(sweep, given), part, out)
    result = run_sweep(composed, _site(composed.cluster, client, given), store, progress, reuse)
    _warn_of_failures(result)
    if part is None and any(len(labels) > 1 for labels in composed.axes.values()):
        index, scenarios = result.contents, composed.scenarios
        for idle in idle_axes(index, scenarios, composed.axes, composed.outputs, result.revision):
            warnings.warn(idle, stacklevel=2)
    return open(result.store)


def search(
    sweep: str | PathLike[str],
    overrides: Sequence[str] = (),
    out: str | PathLike[str] | None = None,
    *,
    vary: Mapping[str, tuple[float, float]],
    maximise: str | None = None,
    minimise: str | None = None,
    match: Mapping[str, float] | None = None,
    settings: Mapping[str, Any] | None = None,
    axes: Mapping[str, Any] | None = None,
    cases: Any = None,
    sampled: Mapping[str, Any] | None = None,
    progress: bool = True,
    reuse: bool = False,
    client: Any = None,
) -> DataFrame:
    """The best values of some keys, in a row for each scenario of the sweep's other axes.

    `vary` has each key's bounds. Give one goal: a figure such as "welfare.consumption_gain" to
    `maximise` or `minimise`, or targets by figure to `match`. Check the column `status`. Trials go
    to `out`, by default runs/<sweep name>-search.zarr. The other arguments are those of `run`.
    """
    from lifesweep.scenarios.folders import store_path
    from lifesweep.scenarios.from_python import as_overrides
    from lifesweep.studies.question import Question, compose_search
    from lifesweep.sweep.run import run_sweep

    given = as_overrides(overrides, settings, axes, cases, sampled)
    composed = compose_search(sweep, given, Question.of(vary, maximise, minimise, match))
    site = _site(composed.cluster, client, given)
    result = run_sweep(composed, site, store_path(composed.name, out), progress, reuse)
    _warn_of_failures(result)
    assert result.search
    return result.search.table()


def sensitivity(
    store: str | PathLike[str], output: str | None = None, *, revision: int | str | None = None
) -> DataFrame:
    """Sobol's indices of a `saltelli` sweep, in a row for each cell, variable and sampled key.

    Scenarios that failed or are unfinished give a warning, and show in the column `status`.
    """
    from pathlib import Path

    from lifesweep.models.versions import corrections
    from lifesweep.store import folder
    from lifesweep.store.index import Index
    from lifesweep.studies import sensitivity as study

    if not isinstance(store, str | PathLike):
        raise InputError("lifesweep.sensitivity takes a store's path: the `out` of lifesweep.run.")
    index = Index(folder.existing(Path(store).expanduser()))
    found = study.sensitivity(index, output, revision, corrections)
    for sentence in [*found.remarks, *found.gaps]:
        warnings.warn(sentence, RuntimeWarning, stacklevel=2)
    return found.table


def _warn_of_failures(result: Any) -> None:
    if result.failures:
        warnings.warn(
            f"{len(result.failures)} of {len(result.ids)} scenarios failed, the first with "
            f"{next(iter(result.failures.values()))}. See `lifesweep status {result.store}`.",
            RuntimeWarning,
            stacklevel=3,
        )


def _site(cluster: Mapping[str, Any], client: Any, given: Sequence[Any]) -> Any:
    from lifesweep.clusters.kinds import site_of
    from lifesweep.clusters.own_dask import site_of_client

    if client is None:
        return site_of(cluster)
    typed = [each if isinstance(each, str) else f"{each.key}={each.values[0]}" for each in given]
    return site_of_client(client, cluster, typed)


def open(store: str | PathLike[str]) -> DataTree:
    """Every output of a store, read lazily, with the sweep's axes as dimensions."""
    from pathlib import Path

    from lifesweep.models.versions import corrections
    from lifesweep.store import open_store

    path = Path(store).expanduser()
    tree = open_store(path, corrections)
    tree.encoding["source"] = str(path.absolute())
    _opened[id(tree)] = tree
    return tree


def table(
    store: str | PathLike[str] | DataTree,
    output: str | None = None,
    *,
    select: Mapping[str, Any] | None = None,
    variables: str | Sequence[str] | None = None,
    rows: str | Sequence[str] | None = None,
    columns: str | Sequence[str] | None = None,
    over: str | None = None,
    errors: bool = False,
    digits: int | None = None,
    caption: str | None = None,
    label: str | None = None,
    out: str | PathLike[str] | None = None,
    revision: int | str | None = None,
) -> DataFrame:
    """An output as `lifesweep table --format csv` prints it: a row a cell, at full precision.

    `store` is a path, or what `run` or `open` returned.
    The options are the command's, with `select` as a mapping such as {"age": [65, 60]}. `out`
    also writes a file, by its ending; `digits`, `caption` and `label` apply only to that. Whatever
    a mean `over` a dimension leaves out gives a warning.
    """
    from pathlib import Path

    from lifesweep.models.versions import corrections
    from lifesweep.tables.formats import View, open_cells
    from lifesweep.tables.request import file_format, request

    path = store if isinstance(store, str | PathLike) else _source(store)
    if out is None and (digits is not None or caption or label):
        raise InputError("digits, caption and label are for a file. Add out='table.tex'.")
    asked = request(select, variables, rows, columns, over, digits, errors, caption, label)
    path, file = Path(path).expanduser(), Path(out or "").expanduser()
    format = None if out is None else file_format(file, None, path)
    said: list[str] = []
    cells = open_cells(path, output, revision=revision, corrections=corrections, say=said.append)
    view = View(cells, asked, said.append)
    if format:
        view.write(file, format)
    frame = view.frame
    for sentence in dict.fromkeys(said):
        warnings.warn(sentence, stacklevel=2)
    return frame


def _source(tree: Any) -> str:
    """The store of a tree that is as it was opened: a selection from one keeps its source."""
    if _opened.get(id(tree)) is not tree or tree is None:
        raise InputError(
            "Give the path of a store, or the whole tree that `run` or `open` returned."
        )
    return tree.encoding["source"]


def solve(
    model: str | type, overrides: Sequence[str] = (), *, settings: Mapping[str, Any] | None = None
) -> DataTree:
    """The outputs of one scenario, computed in this process and kept in memory.

    `model` is a value of the key `model`, or a model's class. Choose the outputs with an override
    such as "outputs=[welfare,profiles]", or in `settings`, which holds values by key.
    """
    from lifesweep.clusters.kinds import site_of
    from lifesweep.scenarios.from_python import as_overrides
    from lifesweep.sweep.single import compose_one, solve_one

    sweep = compose_one(model, as_overrides(overrides, settings))
    site_of(sweep.cluster)  # no cluster is used, but a mistake in its keys is still a mistake
    return solve_one(sweep)
