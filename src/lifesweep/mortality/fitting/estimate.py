"""From a file's rates to the settings of a mortality model."""

from typing import Any, NamedTuple

import numpy as np
from pydantic import TypeAdapter, ValidationError

from lifesweep.errors import InputError
from lifesweep.mortality.fitting import criteria
from lifesweep.mortality.fitting.cbd import fit_cbd
from lifesweep.mortality.fitting.criteria import Criterion, Link
from lifesweep.mortality.fitting.gompertz import fit_gompertz
from lifesweep.mortality.fitting.lee_carter import LeeCarterFit, fit_lee_carter
from lifesweep.mortality.fitting.renshaw_haberman import fit_renshaw_haberman
from lifesweep.mortality.fitting.selection import one_table, several_years
from lifesweep.mortality.kind import Kind
from lifesweep.mortality.kinds import AnyMortality
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates
from lifesweep.mortality.readers.observed import Observed

Walk = Array  # the yearly changes of a model's period factors, by year and factor

_KINDS: TypeAdapter[Kind] = TypeAdapter(AnyMortality)
_FORMULAS = ("cbd", "gompertz")  # which give a rate at any age


class Series(NamedTuple):
    """Estimates by age, year or cohort."""

    axis: str
    labels: range
    columns: dict[str, Array]


class Estimate(NamedTuple):
    settings: dict[str, Any]  # the keys of `mortality`
    observed: Rates
    fitted: Array  # m, by age and year; NaN for a cohort whose effect was not estimated
    series: list[Series]
    notes: list[str]
    criterion: Criterion
    parameters: int  # that are free, once the constraints are counted
    walk: Walk | None = None
    cohort: int | None = None  # whose effect is in the settings

    @property
    def residuals(self) -> Array:
        """Of log m, by age and year; NaN in cells without weight or without deaths."""
        counted = self.criterion.used & (self.observed.m > 0)
        return self.observed.logs(counted) - np.log(self.fitted)

    @property
    def fitted_index(self) -> Array:
        """The fitted log m or logit q, in the cells that have weight."""
        m = self.fitted[self.criterion.used]
        return np.log(np.expm1(m) if self.settings["kind"] == "cbd" else m)


def estimate(
    model: str,
    data: Observed,
    ages: range | None,
    years: range | None,
    cohort: int | None,
    *,
    method: str = "least_squares",
    clip: int = 0,
    close: int | None = None,
) -> Estimate:
    """By default on all ages and years. Raises NumericalError if the fit does not converge."""
    if cohort is not None and model in ("lee_carter", "cbd"):
        raise InputError(f"--cohort does not apply to {model}. Remove it.")
    if clip and model == "gompertz":
        raise InputError(
            "--clip-cohorts does not apply to gompertz, which fits one table. Remove it."
        )
    if close is not None and model in _FORMULAS:
        raise InputError(f"--close does not apply to {model}, which covers every age. Remove it.")
    if model == "gompertz":
        rates = one_table(data, ages, years, cohort)
    else:
        rates = several_years(data, ages, years)
    link: Link = "logit" if model == "cbd" else "log"
    wanted = criteria.unclipped(rates, clip)
    choose = criteria.likelihood if method == "likelihood" else criteria.squares
    result = _fit(model, rates, choose(rates, link, wanted), cohort)

    if close is not None:
        result.settings["close"] = close
    mortality = _validated(result.settings)
    if clip:
        result.notes.append(f"The {clip} oldest and {clip} youngest cohorts have no weight.")
    if empty := np.sum(wanted & ~result.criterion.used):
        result.notes.append(f"Cells in which nobody was exposed ({empty} here) have no weight.")
    if model in _FORMULAS:
        result.notes.append("At other ages the fitted curve is extrapolated.")
        if rates.ages[0] < 20:
            result.notes.append("This model suits adults only: consider --ages from 30 or more.")
        return result
    if added := mortality._extension():
        result.notes.append(added.describe())
    result.notes.append(
        f"The household must lie within these ages: household.age={rates.ages[0]} or more, and "
        f"household.last_age={close or rates.ages[-1]} or less."
    )
    return result


def refit(original: Estimate, criterion: Criterion, noise: Walk | None) -> dict[str, Any]:
    """The settings from other data, with the walk's steps replaced by their mean plus `noise`."""
    model = original.settings["kind"]
    again = _fit(model, original.observed, criterion, original.cohort)
    settings = original.settings | again.settings
    if again.walk is not None and noise is not None:
        settings |= _walk_settings(again.walk.mean(axis=0) + noise)
    _validated(settings)
    return settings


def _validated(settings: dict[str, Any]) -> Kind:
    try:
        mortality = _KINDS.validate_python(settings)
        mortality._extension()
    except ValidationError as error:
        first = error.errors()[0]
        name = first["loc"][-1]
        if name == "close":
            raise InputError(f"--close {settings['close']}: {first['msg']}.") from None
        raise InputError(
            f"The fit gives {name} = {settings.get(str(name))}, which no sweep accepts "
            f"({first['msg']}). Check the file's unit, or choose other --ages or --years."
        ) from None
    except ValueError as error:
        raise InputError(f"--close {settings['close']}: {error}.") from None
    return mortality


def _fit(model: str, rates: Rates, criterion: Criterion, cohort: int | None) -> Estimate:
    if model == "gompertz":
        return _gompertz(rates, criterion, cohort)
    if model == "renshaw_haberman":
        return _renshaw_haberman(rates, criterion, cohort)
    if model == "cbd":
        return _cbd(rates, criterion)
    return _one_index(rates, criterion, fit_lee_carter(rates, criterion))


def _walk_settings(walk: Walk) -> dict[str, float]:
    if walk.shape[1] == 1:
        return {"drift": float(walk.mean()), "sd": float(walk.std(ddof=1))}
    numbers = [*walk.mean(axis=0), *np.cov(walk, rowvar=False, ddof=1)[np.triu_indices(2)]]
    names = ["level_drift", "slope_drift", "level_variance", "covariance", "slope_variance"]
    return dict(zip(names, map(float, numbers), strict=True))


def _one_index(rates: Rates, criterion: Criterion, fit: LeeCarterFit) -> Estimate:
    walk = np.diff(fit.k)[:, None]
    settings = {
        "kind": "lee_carter",
        **_walk_settings(walk),
        "k": float(fit.k[-1]),
        "first_age": fit.ages[0],
        "a": fit.a.tolist(),
        "b": fit.b.tolist(),
    }
    series = [
        Series("age", fit.ages, {"a": fit.a, "b": fit.b}),
        Series("year", fit.years, {"k": fit.k}),
    ]
    notes = [f"The household starts from the k of {fit.years[-1]}."]
    return Estimate(settings, rates, fit.m, series, notes, criterion, fit.parameters, walk)


def _renshaw_haberman(rates: Rates, criterion: Criterion, cohort: int | None) -> Estimate:
    born = rates.births()[criterion.used]
    if cohort is not None and not born.min() <= cohort <= born.max():
        raise InputError(
            f"--cohort {cohort} is not fitted here. Choose from {born.min()} to {born.max()}."
        )
    fit = fit_renshaw_haberman(rates, criterion=criterion)
    result = _one_index(rates, criterion, fit)._replace(cohort=cohort)
    effect = 0.0 if cohort is None else float(fit.cohort_effect[fit.cohorts.index(cohort)])
    result.settings.update(kind="renshaw_haberman", cohort_effect=effect)
    columns = {"cohort_effect": fit.cohort_effect, "se": fit.cohort_se}
    result.series.append(Series("cohort", fit.cohorts, columns))
    result.notes.append(
        "cohort_effect is 0, the average cohort's. --cohort YEAR takes that of a year of birth."
        if cohort is None
        else f"cohort_effect is that of those born in {cohort}."
    )
    result.notes.append(
        f"Converged in {fit.iterations} steps, with sum b = 1, sum k = 0, and no mean or trend in "
        "the cohort effects."
    )
    return result


def _cbd(rates: Rates, criterion: Criterion) -> Estimate:
    fit = fit_cbd(rates, criterion)
    (level, slope), walk = fit.factors.T, np.diff(fit.factors, axis=0)
    settings: dict[str, Any] = {"kind": "cbd", "level": float(level[-1]), "slope": float(slope[-1])}
    settings |= _walk_settings(walk)
    series = Series("year", rates.years, {"level": level, "slope": slope})
    note = f"The household starts from the level and slope of {rates.years[-1]}."
    return Estimate(settings, rates, fit.m, [series], [note], criterion, fit.factors.size, walk)


def _gompertz(rates: Rates, criterion: Criterion, cohort: int | None) -> Estimate:
    fit = fit_gompertz(rates, criterion=criterion)
    numbers = {"mode": fit.mode, "dispersion": fit.dispersion, "makeham": fit.makeham}
    notes = [] if cohort is None else [f"The table is that of those born in {cohort}."]
    return Estimate({"kind": "gompertz"} | numbers, rates, fit.m[:, None], [], notes, criterion, 3)
