"""A fit in words, and as a file that `mortality=` takes.

The file's keys are the model's own. Its origin is in comments, so that two fits with the same
numbers are the same scenario.
"""

import hashlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import yaml

from lifesweep.mortality.fitting.criteria import Binomial, Likelihood
from lifesweep.mortality.fitting.estimate import Estimate, Series
from lifesweep.mortality.readers.observed import Observed
from lifesweep.mortality.readers.series import UNDATED, in_year

MARK = "Written by lifesweep fit"


def summary(result: Estimate, data: Observed) -> str:
    numbers = {k: v for k, v in result.settings.items() if isinstance(v, float)}
    lines = [*_facts(result, data), ""]
    lines += [f"{name}: {value:.7g}" for name, value in numbers.items()]
    for series in result.series:
        lines += ["", *_table(series)]
    return "\n".join([*lines, "", *_quality(result), *result.notes, ""])


def fit_yaml(result: Estimate, data: Observed, paths: Sequence[Path]) -> str:
    head = [f"{MARK}. Use it as mortality=THIS_FILE.", *_facts(result, data)]
    head += [f"sha256: {_digest(path)}" for path in paths if path.is_file()]
    head += [*_quality(result), *result.notes]
    tail = [line for s in result.series if s.axis != "age" for line in ["", *_table(s)]]
    body = yaml.safe_dump(result.settings, sort_keys=False, default_flow_style=False)
    return _comments(head) + body + _comments(tail)


def _comments(lines: list[str]) -> str:
    # A file's name may hold a line break.
    printable = ("".join(c if c.isprintable() else "?" for c in line) for line in lines)
    return "".join(f"# {line}".rstrip() + "\n" for line in printable)


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _facts(result: Estimate, data: Observed) -> list[str]:
    ages, years = result.observed.ages, result.observed.years
    unstated = f"{data.options.sex or 'unknown'} (the file does not say)"
    settled = ("unit", "decimal", "column", "sheet", "dating")
    given = {key: getattr(data.options, key) for key in settled}
    return [
        f"model: {result.settings['kind']}",
        f"source: {data.source}",
        f"measure: {data.measure}",
        f"sex: {data.sex or unstated}",
        *(f"{key}: {value}" for key, value in given.items() if value),
        f"ages: {ages[0]}-{ages[-1]}",
        *([] if UNDATED in years else [f"years: {years[0]}-{years[-1]}"]),
    ]


def _quality(result: Estimate) -> list[str]:
    if isinstance(result.criterion, Likelihood):
        return _likelihood_quality(result, result.criterion)
    rates, residuals, used = result.observed, result.residuals, result.criterion.used
    age, year = np.unravel_index(np.nanargmax(np.abs(residuals)), residuals.shape)
    lines = [
        f"Fit to {used.sum()} log death rates: rms error {np.sqrt(np.nanmean(residuals**2)):.4f}, "
        f"largest {abs(residuals[age, year]):.4f} at age {rates.ages[age]}"
        f"{in_year(rates.years[year])}."
    ]
    # Age alone explains nearly all of the variance, so the change over time is the harder test.
    over, axis = ("ages", 0) if len(rates.years) == 1 else ("time", 1)
    if (variance := np.nanvar(rates.logs(used), axis=axis).mean()) > 1e-20:
        share = 1 - np.nanvar(residuals, axis=axis).mean() / variance
        lines.append(f"It explains {share:.1%} of their variance over {over}.")
    return lines


def _likelihood_quality(result: Estimate, criterion: Likelihood) -> list[str]:
    cells, parameters = len(criterion.deaths), result.parameters
    deviance = np.sum(criterion.residuals(result.fitted_index) ** 2)
    log_likelihood = criterion.log_likelihood(result.fitted_index)
    law = "Binomial" if isinstance(criterion, Binomial) else "Poisson"
    lines = [
        f"{law} likelihood of the deaths in {cells} cells, with {parameters} free parameters.",
        f"deviance: {deviance:.2f}",
        f"log-likelihood: {log_likelihood:.2f}",
        f"AIC: {2 * parameters - 2 * log_likelihood:.2f}",
        f"BIC: {parameters * np.log(cells) - 2 * log_likelihood:.2f}",
    ]
    if cells > parameters:
        lines.append(
            f"The deviance is {deviance / (cells - parameters):.2f} a degree of freedom, where "
            "chance alone would give about 1."
        )
    return lines


def _table(series: Series) -> list[str]:
    rows = zip(series.labels, *series.columns.values(), strict=True)
    return [
        f"{series.axis:>6}" + "".join(f"{name:>15}" for name in series.columns),
        *(f"{label:>6}" + "".join(f"{x:>15.8f}" for x in values) for label, *values in rows),
    ]
