"""Refits that show how uncertain a fit is, and their file for `cases=`.

Each case has two sources of error. The model is fitted again to resampled data. Then the random
walk is estimated again, from as many simulated steps as were observed, which moves its drift by
sd / sqrt(steps) and its sd too. Those steps have the covariance of the original fit: a refit's has
the noise of the data in it twice.
"""

import csv
import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from lifesweep.errors import InputError, NumericalError
from lifesweep.mortality.fitting.estimate import Estimate, Walk, refit

HEADER = "case,mortality.kind,"


def bootstrap(result: Estimate, count: int, seed: int) -> list[dict[str, Any]]:
    """The settings of each case. Raises NumericalError if one fails: dropping it would bias all."""
    cases = []
    for case, stream in enumerate(np.random.SeedSequence(seed).spawn(count), 1):
        random = np.random.default_rng(stream)
        data = result.criterion.resampled(result.fitted_index, result.parameters, random)
        noise = None if result.walk is None else _steps(result.walk, random)
        try:
            cases.append(refit(result, data, noise))
        except (InputError, NumericalError) as error:
            reason = str(error).rstrip(".")
            raise NumericalError(f"refit {case} of the bootstrap failed: {reason}") from None
    return cases


def cases_csv(cases: Sequence[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["case", *(f"mortality.{key}" for key in cases[0])])
    writer.writerows([n, *map(_cell, case.values())] for n, case in enumerate(cases, 1))
    return text.getvalue()


def intervals(cases: Sequence[dict[str, Any]]) -> str:
    lines = [f"{f'Over {len(cases)} refits':<20}{'s.e.':>15}{'2.5%':>15}{'97.5%':>15}"]
    for name, value in cases[0].items():
        if isinstance(value, float):
            values = [case[name] for case in cases]
            numbers = np.std(values, ddof=1), *np.quantile(values, [0.025, 0.975])
            lines.append(f"{name:<20}" + "".join(f"{x:>15.5g}" for x in numbers))
    return "\n".join(["", *lines, ""])


def _steps(walk: Walk, random: np.random.Generator) -> np.ndarray:
    """As many steps as the walk has, with its covariance and a mean of 0."""
    covariance = np.atleast_2d(np.cov(walk, rowvar=False))
    return random.multivariate_normal(np.zeros(len(covariance)), covariance, len(walk))


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_cell, value))}]"
    if isinstance(value, float) and "." not in repr(value):
        return repr(value).replace("e", ".0e")  # YAML takes 1e-05 for text
    return str(value)
