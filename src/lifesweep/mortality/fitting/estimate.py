"""From a file's rates to the settings of a mortality model."""

from typing import Any, NamedTuple

import numpy as np
from pydantic import TypeAdapter, ValidationError

from lifesweep.errors import InputError
from lifesweep.mortality.fitting.cbd import fit_cbd
from lifesweep.mortality.fitting.gompertz import fit_gompertz
from lifesweep.mortality.fitting.lee_carter import LeeCarterFit, fit_lee_carter
from lifesweep.mortality.fitting.renshaw_haberman import fit_renshaw_haberman
from lifesweep.mortality.kinds import AnyMortality
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates
from lifesweep.mortality.readers.observed import Observed
from lifesweep.mortality.readers.series import UNDATED


class Series(NamedTuple):
    """Estimates by age, year or cohort."""

    axis: str
    labels: range
    columns: dict[str, Array]


class Estimate(NamedTuple):
    settings: dict[str, Any]  # the keys of `mortality`
    observed: Rates
    fitted: Array  # m, by age and year
    series: list[Series]
    notes: list[str]

    @property
    def residuals(self) -> Array:
        return self.observed.logs() - np.log(self.fitted)


def estimate(
    model: str, data: Observed, ages: range | None, years: range | None, cohort: int | None
) -> Estimate:
    """By default on all ages and years. Raises NumericalError if the fit does not converge."""
    if model == "gompertz":
        result = _gompertz(data, ages, years, cohort)
    else:
        rates = data.rates()
        rates = rates.within(ages or rates.ages, years or rates.years)
        if model == "renshaw_haberman":
            result = _renshaw_haberman(rates, cohort)
        elif cohort is not None:
            raise InputError(f"--cohort does not apply to {model}. Remove it.")
        else:
            result = _cbd(rates) if model == "cbd" else _one_index(rates, fit_lee_carter(rates))
    if model in ("cbd", "gompertz"):
        result.notes.append("At other ages the fitted curve is extrapolated.")
        if result.observed.ages[0] < 20:
            result.notes.append("This model suits adults only: consider --ages from 30 or more.")
    try:
        TypeAdapter(AnyMortality).validate_python(result.settings)
    except ValidationError as error:
        first = error.errors()[0]
        name = first["loc"][-1]
        raise InputError(
            f"The fit gives {name} = {result.settings.get(str(name))}, which no sweep accepts "
            f"({first['msg']}). Check the file's unit, or choose other --ages or --years."
        ) from None
    return result


def _one_index(rates: Rates, fit: LeeCarterFit) -> Estimate:
    settings = {
        "kind": "lee_carter",
        "drift": fit.drift,
        "sd": fit.sd,
        "k": float(fit.k[-1]),
        "first_age": fit.ages[0],
        "a": fit.a.tolist(),
        "b": fit.b.tolist(),
    }
    series = [
        Series("age", fit.ages, {"a": fit.a, "b": fit.b}),
        Series("year", fit.years, {"k": fit.k}),
    ]
    notes = [
        f"The household starts from the k of {fit.years[-1]}.",
        f"It must lie within the fitted ages: household.age={fit.ages[0]} or more, and "
        f"household.last_age={fit.ages[-1]} or less.",
    ]
    return Estimate(settings, rates, rates.m / np.exp(fit.residuals), series, notes)


def _renshaw_haberman(rates: Rates, cohort: int | None) -> Estimate:
    born = range(rates.years[0] - rates.ages[-1], rates.years[-1] - rates.ages[0] + 1)
    if cohort is not None and cohort not in born:
        raise InputError(
            f"--cohort {cohort} is not in these rates. Choose from {born[0]} to {born[-1]}."
        )
    fit = fit_renshaw_haberman(rates)
    result = _one_index(rates, fit)
    effect = 0.0 if cohort is None else float(fit.cohort_effect[born.index(cohort)])
    result.settings.update(kind="renshaw_haberman", cohort_effect=effect)
    columns = {"cohort_effect": fit.cohort_effect, "se": fit.cohort_se}
    result.series.append(Series("cohort", born, columns))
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


def _cbd(rates: Rates) -> Estimate:
    fit = fit_cbd(rates)
    numbers = [*fit.factors[-1], *fit.drift, *fit.covariance[np.triu_indices(2)]]
    names = ["level", "slope", "level_drift", "slope_drift"]
    names += ["level_variance", "covariance", "slope_variance"]
    settings = {"kind": "cbd"} | dict(zip(names, map(float, numbers), strict=True))
    series = Series("year", rates.years, {"level": fit.factors[:, 0], "slope": fit.factors[:, 1]})
    note = f"The household starts from the level and slope of {rates.years[-1]}."
    return Estimate(settings, rates, fit.m, [series], [note])


def _gompertz(
    data: Observed, ages: range | None, years: range | None, cohort: int | None
) -> Estimate:
    if years is not None and len(years) > 1:
        raise InputError(f"gompertz is fitted to one table. Use --year {years[-1]}, or --cohort.")
    start, q = data.table(years[0] if years else None, cohort)
    held = range(start, start + len(q))
    if years is None:
        years = data.years if len(data.years) == 1 else range(UNDATED, UNDATED + 1)
    with np.errstate(divide="ignore"):
        rates = Rates(held, years, -np.log1p(-np.array(q))[:, None]).within(ages or held, years)
    fit = fit_gompertz(rates)
    numbers = {"mode": fit.mode, "dispersion": fit.dispersion, "makeham": fit.makeham}
    notes = [] if cohort is None else [f"The table is that of those born in {cohort}."]
    return Estimate({"kind": "gompertz"} | numbers, rates, fit.m[:, None], [], notes)
