"""Our figures, read from the stores by scenario, whatever else those stores have come to hold."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr

from lifesweep.replication.verdict import STANDARD_ERRORS, Estimate
from lifesweep.store.entries import Entry, Scenario
from lifesweep.store.index import Index
from lifesweep.store.pieces import Reader, sources


class NotComputed(Exception):
    """The reason why we have no figure."""


class Case(NamedTuple):
    """One scenario of a run, picked by full keys and by the labels of zipped axes."""

    run: str
    choices: Mapping[str, Any]


class Results:
    def __init__(self) -> None:
        self._runs: dict[str, tuple[Index, Sequence[Scenario], int]] = {}
        self._outputs: dict[tuple[str, str, str], xr.Dataset] = {}

    def add(self, run: str, store: Path, scenarios: Sequence[Scenario], revision: int) -> None:
        self._runs[run] = Index(store), scenarios, revision

    def value(self, case: Case, output: str, name: str, **at: Any) -> float:
        dataset = self._output(case, output)
        try:
            return float(dataset[name].sel(at).item())
        except KeyError:
            where = "".join(f" {dim}={label}" for dim, label in at.items())
            raise NotComputed(f"{output} has no {name}{where}") from None

    def estimate(self, case: Case, output: str, name: str, error: str, **at: Any) -> Estimate:
        return Estimate(*(self.value(case, output, each, **at) for each in (name, error)))

    def mean(self, case: Case, name: str, age: int) -> Estimate:
        """A mean of `profiles`."""
        return self.statistic(case, name, age, "mean")

    def statistic(self, case: Case, name: str, age: int, statistic: str) -> Estimate:
        """The mean or a quantile of `profiles`, with its own errors."""
        prefix = "" if statistic == "mean" else f"{statistic}_"
        value, solver, sampling = (
            self.value(case, "profiles", name, age=age, statistic=label)
            for label in (statistic, f"{prefix}numerical_error", f"{prefix}standard_error")
        )
        if math.isnan(value):
            raise NotComputed(f"{name} is defined for none of our simulated lives at {age}")
        return Estimate(value, solver + STANDARD_ERRORS * sampling)

    def _output(self, case: Case, output: str) -> xr.Dataset:
        if case.run not in self._runs:
            raise NotComputed(f"the sweep {case.run} was not run")
        index, scenarios, revision = self._runs[case.run]
        ids = [s.id for s in scenarios if case.choices.items() <= s.choices.items()]
        if len(ids) != 1:
            raise NotComputed(f"the overrides leave {case.run} without this case")
        key = case.run, ids[0], output
        if key not in self._outputs:
            self._outputs[key] = _read(index, index.latest()[ids[0], revision], output)
        return self._outputs[key]


def _read(index: Index, entry: Entry, output: str) -> xr.Dataset:
    if (state := index.state(entry, output)) != "done":
        failure = index.failures.get(entry.id)
        raise NotComputed(f"the scenario failed: {failure.error}" if failure else f"it is {state}")
    arrays = {}
    with Reader(index.root) as reader:
        for name, piece in sources(index.held(entry, output)).items():
            dims = piece.layout.fields[name].dims
            labels = {dim: piece.layout.labels(dim) for dim in dims}
            arrays[name] = xr.DataArray(reader.read(piece, name), labels, dims)
    return xr.Dataset(arrays)
