"""The value x of one parameter at which a scenario is worth as much as its benchmark.

    value(scenario, with the parameter at x) = value(benchmark)        at each cell of the table

The benchmark keeps its own value of the parameter. The roots are found at a coarse resolution
first, which guides the search at the full one; the shift between the two measures the error.
"""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any, NamedTuple, get_args

import numpy as np
import xarray as xr
from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo

from lifesweep.errors import InputError, NumericalError
from lifesweep.models.interface import Model
from lifesweep.models.parameters import BreakEven, Parameters
from lifesweep.numerics import roots
from lifesweep.numerics.roots import Array, Roots, Search

LOADING_RANGE = (-0.5, 2.0)

# Absolute and relative: a quarter of each level's accuracy, for the search's worst case of a kink
# next to the root. Its actual error on smooth values is far below a tenth of that accuracy.
_TOLERANCES = {"draft": (1.25e-4, 5e-3), "standard": (2.5e-5, 5e-3), "fine": (7.5e-6, 1.25e-3)}
_EXACT_TOLERANCE = (1e-10, 1e-12)
# Differences in value that count as none, from a solver and from a closed form.
_SOLVER_NOISE, _EXACT_NOISE = 3e-7, 1e-9
_FRACTIONS = ("loading", "rate", "air", "premium", "replacement", "fee", "share", "mean", "sd")


class Question(NamedTuple):
    """A validated search."""

    key: str
    low: float
    high: float
    benchmark: Parameters


class Answer(NamedTuple):
    table: xr.Dataset
    diagnostics: dict[str, float]
    nearest: Model[Any] | None  # the solved trial nearest the roots
    failure: str | None  # what to tell the user, if a cell failed


def settings(model: Model[Any]) -> BreakEven:
    """The search that is configured, or else the model's own."""
    own, default = model.parameters.break_even, model.default_search
    if own.parameter is not None:
        return own
    if default is None or default.parameter is None:
        raise InputError(
            "the output break_even needs a search: set break_even.parameter to the key to vary, "
            "and break_even.benchmark to the overrides that give the benchmark"
        )
    return BreakEven(
        parameter=default.parameter,
        benchmark=own.benchmark or default.benchmark,
        range=own.range or default.range,
    )


def question(model: Model[Any]) -> Question:
    """Validate the search without solving anything."""
    parameters, search = model.parameters, settings(model)
    key = str(search.parameter)
    field = _field(parameters, key, "break_even.parameter")
    if not _is_float(field.annotation) or key.startswith(("numerics.", "break_even.")):
        raise InputError(
            f"break_even.parameter={key} cannot be searched: name a parameter of the model that "
            "takes any real number, such as a loading"
        )
    low, high = search.range or _default_range(key, field)
    if not low < high:
        raise InputError(f"break_even.range=[{low}, {high}] is empty: put the lower end first")
    for end in (low, high):
        _replace(parameters, {key: end}, f"break_even.range=[{low}, {high}]", "narrow the range")

    overrides = dict(search.benchmark)
    for name in overrides:
        if name.split(".")[0] == "break_even":
            raise InputError(
                f"break_even.benchmark sets {name}, but the benchmark must have the same table "
                "as the scenario: set that key outside the benchmark"
            )
    benchmark = _replace(parameters, overrides, "break_even.benchmark", "correct the override")
    return Question(key, low, high, benchmark)


def solve(model: Model[Any], benchmark: Model[Any], asked: Question) -> Answer:
    """Search at every cell. `benchmark` is the model's variant for `asked.benchmark`."""
    exact = model.coarser() is None
    search = _search(model.parameters, asked, exact)
    gap = _Gap(model, benchmark, asked.key, coarse=False)
    if exact:
        found = roots.find_roots(gap, search)
        status, error, coarse_solves = found.status, found.uncertainty, 0
    else:
        coarse_gap = _Gap(model, benchmark, asked.key, coarse=True)
        coarse = roots.find_roots(coarse_gap, search)
        found = roots.find_roots(gap, search, guide=coarse)
        status, shift = _compare(found, coarse, coarse_gap)
        error = _error(shift, found.uncertainty)
        coarse_solves = coarse_gap.solves

    ok = status == roots.OK
    diagnostics = {
        "root_residual": float(np.max(np.abs(found.slope * found.uncertainty)[ok], initial=0)),
        "root_uncertainty": float(np.max(found.uncertainty[ok], initial=0)),
        "root_solves": float(gap.solves),
        "root_coarse_solves": float(coarse_solves),
    }
    centre = np.median(found.root[ok]) if ok.any() else search.start
    nearest = gap.solved[min(gap.solved, key=lambda x: abs(x - centre))] if gap.solved else None
    root, error = np.where(ok, found.root, np.nan), np.where(ok, error, np.nan)
    table = _table(gap.target, asked.key, root, error, status)
    return Answer(table, diagnostics, nearest, _failure(status, asked, gap.complaint))


def _error(shift: Array, uncertainty: Array) -> Array:
    """The error of each root, from its shift between the resolutions and the search's own bound.

    Two resolutions can agree at one cell by accident, so no cell claims less than the median shift.
    """
    size = np.abs(shift)
    typical = 0.0 if np.isnan(size).all() else np.nanmedian(size)
    return np.maximum(size, typical) + uncertainty


class _Gap:
    """The scenario's value less the benchmark's, by cell, as a function of the parameter."""

    def __init__(self, model: Model[Any], benchmark: Model[Any], key: str, coarse: bool) -> None:
        self.model, self.key, self.coarse = model, key, coarse
        self.target = self._value(benchmark)
        self.solved: dict[float, Model[Any]] = {}
        self.solves = 0
        self.complaint = ""

    def __call__(self, point: float) -> Array:
        self.solves += 1
        trial = self.model
        try:
            if point != _current(trial.parameters, self.key):
                trial = trial._variant(trial.parameters.replace({self.key: point}))
            value = self._value(trial)
        except (NumericalError, ValidationError) as error:
            self.complaint = f" At {self.key}={point:.6g}: {error}"
            return np.full(np.size(self.target), np.nan)
        if not _same_table(value, self.target):
            raise InputError(
                "the scenario and its benchmark have different tables of states: remove the "
                "overrides in break_even.benchmark that change the table"
            )
        self.solved[point] = trial
        with np.errstate(invalid="ignore"):
            return np.ravel(np.asarray(value, dtype=float) - np.asarray(self.target))

    def _value(self, model: Model[Any]) -> xr.DataArray | float:
        return ((model.coarser() or model) if self.coarse else model).value()


def _same_table(one: xr.DataArray | float, other: xr.DataArray | float) -> bool:
    if np.shape(one) != np.shape(other):
        return False
    if not (isinstance(one, xr.DataArray) and isinstance(other, xr.DataArray)):
        return True
    return one.dims == other.dims and all(
        one.get_index(dim).equals(other.get_index(dim)) for dim in one.dims
    )


def _search(parameters: Parameters, asked: Question, exact: bool) -> Search:
    key, low, high, _ = asked
    width, loading = high - low, key.endswith("loading")
    absolute, relative = _EXACT_TOLERANCE if exact else _TOLERANCES[parameters.numerics.level]
    current = _current(parameters, key)
    return Search(
        low=low,
        high=high,
        start=(low + high) / 2 if current is None else min(max(current, low), high),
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
    dims, coords = (cells.dims, cells.coords) if isinstance(cells, xr.DataArray) else ((), None)
    last_word = key.replace(".", "_").split("_")[-1]
    fraction = last_word in _FRACTIONS or key.endswith("loading")
    units = "fraction" if fraction else f"as {key}"
    columns = {
        "break_even": (root, units, f"The {key} at which the scenario is worth its benchmark"),
        "error": (error, units, "Estimated numerical error of break_even"),
        "status": (status, "label", "ok, no_root (in the range), indeterminate or failed"),
    }
    variables = {
        name: (dims, values.reshape(np.shape(cells)), {"units": unit, "description": text})
        for name, (values, unit, text) in columns.items()
    }
    return xr.Dataset(variables, coords)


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


def _fields(section: BaseModel, prefix: str = "") -> Iterator[str]:
    for name in type(section).model_fields:
        if isinstance(value := getattr(section, name), BaseModel):
            yield from _fields(value, f"{prefix}{name}.")
        else:
            yield prefix + name


def _field(parameters: Parameters, key: str, setting: str) -> FieldInfo:
    section: Any = parameters
    for part in key.split("."):
        if not isinstance(section, BaseModel) or part not in type(section).model_fields:
            known = list(_fields(parameters))
            close = [name for name in known if name.endswith(f".{key}")]
            close += get_close_matches(key, known, n=1)
            remedy = f"did you mean {close[0]}?" if close else "see `lifesweep list` for the keys"
            raise InputError(f"{setting} names {key}, which this model does not have: {remedy}")
        field, section = type(section).model_fields[part], getattr(section, part)
    return field


def _is_float(annotation: Any) -> bool:
    return annotation is float or set(get_args(annotation)) == {float, type(None)}


def _default_range(key: str, field: FieldInfo) -> tuple[float, float]:
    limits = {
        name: getattr(rule, name)
        for rule in field.metadata
        for name in ("gt", "ge", "lt", "le")
        if getattr(rule, name, None) is not None
    }
    low = limits.get("ge", limits.get("gt", -np.inf))
    high = limits.get("le", limits.get("lt", np.inf))
    if key.endswith("loading"):
        low, high = max(low, LOADING_RANGE[0]), min(high, LOADING_RANGE[1])
    if not np.isfinite(high - low):
        raise InputError(
            f"break_even.parameter={key} has no natural range: set break_even.range=[low,high]"
        )
    inset = 1e-6 * (high - low)
    return low + inset * (low == limits.get("gt")), high - inset * (high == limits.get("lt"))


def _replace(
    parameters: Parameters, changes: dict[str, Any], setting: str, remedy: str
) -> Parameters:
    try:
        return parameters.replace(changes)
    except (ValidationError, TypeError, AttributeError) as error:
        for key in changes:
            _field(parameters, key, setting)
        reason = error.errors()[0]["msg"] if isinstance(error, ValidationError) else error
        values = ", ".join(f"{key}={value}" for key, value in changes.items())
        raise InputError(
            f"{setting} gives {values}, which is invalid ({reason}): {remedy}"
        ) from None
