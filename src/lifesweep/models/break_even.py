"""The value x of one parameter at which a scenario is worth as much as its benchmark.

    value(scenario, with the parameter at x) = value(benchmark)        at each cell of the table

The benchmark keeps its own value of the parameter. The roots are found at a coarse resolution
first, which guides the search at the full one; the shift between the two measures the error.
Where that error misses the level's accuracy, both are raised and the search is made again.
"""

import math
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from pydantic import ValidationError

from lifesweep.errors import InputError, NumericalError
from lifesweep.inputs.units import is_fraction
from lifesweep.models.break_even_question import SAMPLING_SHIFT, Question, benchmark_of
from lifesweep.models.interface import Model
from lifesweep.models.parameters import Parameters
from lifesweep.numerics import roots
from lifesweep.numerics.roots import Array, Roots, Search

# Absolute and relative: a quarter of each level's accuracy, for the search's worst case of a kink
# next to the root. Its actual error on smooth values is far below a tenth of that accuracy.
_TOLERANCES = {"draft": (1.25e-4, 5e-3), "standard": (2.5e-5, 5e-3), "fine": (7.5e-6, 1.25e-3)}
# As a share of the root: half of each level's relative accuracy.
_LEAST_ERROR = {"draft": 0.025, "standard": 0.01, "fine": 0.0025}
_MOST_REFINEMENTS = {"draft": 2, "standard": 2, "fine": 1}  # each costs several times the last
_EXACT_TOLERANCE = (1e-10, 1e-12)
# Differences in value that count as none, from a solver and from a closed form.
_SOLVER_NOISE, _EXACT_NOISE = 3e-7, 1e-9


class Answer(NamedTuple):
    table: xr.Dataset
    diagnostics: dict[str, float]
    nearest: Model[Any] | None  # the solved trial nearest the roots
    failure: str | None  # what to tell the user, if a cell failed


class _Attempt(NamedTuple):
    """The search at one resolution."""

    gap: "_Gap"
    found: Roots
    status: np.ndarray
    error: Array
    coarse_solves: int = 0
    miss: float = 0.0  # the worst numerical error, as a multiple of what is allowed


def solve(model: Model[Any], benchmark: Model[Any], asked: Question) -> Answer:
    """Search at every cell. `benchmark` is the model's variant for `asked.benchmark`."""
    benchmark_of(model, asked)
    search = _search(model.parameters, asked, exact=model.coarser() is None)
    best = _attempt(model, benchmark, asked, search, 0)
    for refinements in range(1, _MOST_REFINEMENTS[model.parameters.numerics.level] + 1):
        if best.miss <= 1 or roots.FAILED in best.status or model.finer() is None:
            break
        try:
            finer = _attempt(model, benchmark, asked, search, refinements)
        except NumericalError:
            break  # the earlier roots stand, and their errors show the miss
        if roots.FAILED in finer.status:
            break
        best = finer
    gap, found, status, error, coarse_solves, _ = best

    ok = status == roots.OK
    diagnostics = {
        "root_residual": float(np.max(np.abs(found.slope * found.uncertainty)[ok], initial=0)),
        "root_uncertainty": float(np.max(found.uncertainty[ok], initial=0)),
        "root_solves": float(gap.solves),
        "root_coarse_solves": float(coarse_solves),
        "root_refinements": float(gap.refinements),
    }
    centre = np.median(found.root[ok]) if ok.any() else search.start
    nearest = gap.solved[min(gap.solved, key=lambda x: abs(x - centre))] if gap.solved else None
    root, error = np.where(ok, found.root, np.nan), np.where(ok, error, np.nan)
    table = _table(gap.target, asked.key, root, error, status)
    return Answer(table, diagnostics, nearest, _failure(status, asked, gap.complaint))


def _attempt(
    model: Model[Any], benchmark: Model[Any], asked: Question, search: Search, refinements: int
) -> _Attempt:
    gap = _Gap(model, benchmark, asked, refinements, coarse=False)
    if model.coarser() is None:
        found = roots.find_roots(gap, search)
        return _Attempt(gap, found, found.status, found.uncertainty + gap.sampling_error(found))
    coarse_gap = _Gap(model, benchmark, asked, refinements, coarse=True)
    coarse = roots.find_roots(coarse_gap, search)
    found = roots.find_roots(gap, search, guide=coarse)
    status, shift = _compare(found, coarse, coarse_gap)
    least = _LEAST_ERROR[model.parameters.numerics.level] * np.abs(found.root)
    error, sampling = _error(shift, found.uncertainty, least), gap.sampling_error(found)
    # The level's accuracy; but a finer grid cannot help a cell whose sampling error is larger.
    allowed = np.maximum(np.maximum(4 * search.absolute, 2 * least), sampling)
    miss = np.max((error / allowed)[status == roots.OK], initial=0)
    return _Attempt(gap, found, status, error + sampling, coarse_gap.solves, float(miss))


def _error(shift: Array, uncertainty: Array, least: Array) -> Array:
    """The error of each root, from its shift between the resolutions and the search's own bound.

    Two resolutions can agree by accident, so no cell claims less than the median shift, nor less
    than `least`.
    """
    size = np.abs(shift)
    typical = 0.0 if np.isnan(size).all() else np.nanmedian(size)
    return np.maximum(np.maximum(size, typical), least) + uncertainty


class _Gap:
    """The scenario's value less the benchmark's, by cell, as a function of the parameter."""

    def __init__(
        self,
        model: Model[Any],
        benchmark: Model[Any],
        asked: Question,
        refinements: int,
        coarse: bool,
    ) -> None:
        self.model, self.refinements, self.coarse = model, refinements, coarse
        self.key, self._whole = asked.key, asked.whole
        self._gaps: dict[int, Array] = {}
        self.target = self._resolved(benchmark).value()
        self.solved: dict[float, Model[Any]] = {}
        self._shifts: dict[float, Array] = {}
        self.solves = 0
        self.complaint = ""

    def __call__(self, point: float) -> Array:
        if not self._whole:
            return self._at(point)
        below, above = math.floor(point), math.ceil(point)
        for whole in {below, above} - self._gaps.keys():
            self._gaps[whole] = self._at(whole)
        return self._gaps[below] + (point - below) * (self._gaps[above] - self._gaps[below])

    def _at(self, point: float) -> Array:
        self.solves += 1
        trial = self.model
        try:
            if point != _current(trial.parameters, self.key):
                trial = trial._variant(trial.parameters.replace({self.key: point}))
            trial = self._resolved(trial)
            value = trial.value()
        except (NumericalError, ValidationError) as error:
            self.complaint = f" At {self.key}={point:.6g}: {error}"
            return np.full(np.size(self.target), np.nan)
        if not _same_table(value, self.target):
            raise InputError(
                "the scenario and its benchmark have different tables of states: remove the "
                "overrides in break_even.benchmark that change the table"
            )
        self.solved[point] = trial
        if isinstance(self.target, xr.DataArray) and SAMPLING_SHIFT in self.target.coords:
            shift = xr.DataArray(value)[SAMPLING_SHIFT].values - self.target[SAMPLING_SHIFT].values
            self._shifts[point] = shift.ravel()
        with np.errstate(invalid="ignore"):
            return np.ravel(np.asarray(value, dtype=float) - np.asarray(self.target))

    def sampling_error(self, found: Roots) -> Array:
        """How far each root moves when its state moves by its sampling error."""
        errors, points = np.zeros(len(found.root)), sorted(self._shifts)
        for cell in np.flatnonzero((found.status == roots.OK) & bool(points)):
            shift = np.interp(found.root[cell], points, [self._shifts[x][cell] for x in points])
            errors[cell] = abs(shift / found.slope[cell]) if found.slope[cell] else 0
        return errors

    def _resolved(self, model: Model[Any]) -> Model[Any]:
        for _ in range(self.refinements):
            model = model.finer() or model
        return (model.coarser() or model) if self.coarse else model


def _same_table(one: xr.DataArray | float, other: xr.DataArray | float) -> bool:
    if np.shape(one) != np.shape(other):
        return False
    if not (isinstance(one, xr.DataArray) and isinstance(other, xr.DataArray)):
        return True
    return one.dims == other.dims and all(
        one.get_index(dim).equals(other.get_index(dim)) for dim in one.dims
    )


def _search(parameters: Parameters, asked: Question, exact: bool) -> Search:
    key, low, high = asked[:3]
    width, loading = high - low, key.endswith("loading")
    absolute, relative = _EXACT_TOLERANCE if exact else _TOLERANCES[parameters.numerics.level]
    current = _current(parameters, key)
    return Search(
        low=low,
        high=high,
        start=min(max(current, low), high)
        if isinstance(current, int | float)
        else (low + high) / 2,
        step=min(0.006, width / 4) if loading else width / 400,
        absolute=absolute if loading else absolute * min(1, width),
        relative=relative,
        noise=_EXACT_NOISE if exact else _SOLVER_NOISE,
        # Value is monotone in a loading, but may rise and fall in anything else.
        spacing=width if loading else width / (32 if exact else 6),
    )


def _compare(found: Roots, coarse: Roots, coarse_gap: _Gap) -> tuple[np.ndarray, Array]:
    """Each cell's status, given both resolutions, and the shift of its root between them."""
    status, shift = found.status.copy(), found.root - coarse.root
    for cell in np.flatnonzero((status == roots.OK) & (coarse.status != roots.OK)):
        if coarse.status[cell] == roots.INDETERMINATE or found.slope[cell] == 0:
            status[cell] = roots.INDETERMINATE
            continue
        shift[cell] = coarse_gap(float(found.root[cell]))[cell] / found.slope[cell]
        if not np.isfinite(shift[cell]):
            status[cell], shift[cell] = roots.FAILED, np.nan
    return status, shift


def _table(
    cells: xr.DataArray | float, key: str, root: Array, error: Array, status: np.ndarray
) -> xr.Dataset:
    if isinstance(cells, xr.DataArray):
        cells = cells.drop_vars(SAMPLING_SHIFT, errors="ignore")
    dims, coords = (cells.dims, cells.coords) if isinstance(cells, xr.DataArray) else ((), None)
    words = key.replace(".", "_").split("_")
    units = "fraction" if is_fraction(key) else f"as {key}"
    columns = {
        "break_even": (root, units, f"Break-even {' '.join(words)}"),
        "error": (error, units, "Estimated numerical error of break_even"),
        "status": (status, "label", "ok, no_root (in the range), indeterminate or failed"),
    }
    variables = {
        name: (dims, values.reshape(np.shape(cells)), {"units": unit, "description": text})
        for name, (values, unit, text) in columns.items()
    }
    # Coordinates first, so that they lead the columns of a table.
    return xr.Dataset(None, coords, {"parameter": key}).assign(variables)


def _failure(status: np.ndarray, asked: Question, complaint: str) -> str | None:
    if not (failed := int(np.sum(status == roots.FAILED))):
        return None
    return (
        f"the search for {asked.key} failed at {failed} of {status.size} cells, where the model "
        f"gave no usable value. Narrow break_even.range=[{asked.low}, {asked.high}], or raise "
        f"the resolution with numerics=fine.{complaint}"
    )


def _current(parameters: Parameters, key: str) -> Any:
    value: Any = parameters
    for part in key.split("."):
        value = getattr(value, part)
    return value
