"""The Gompertz-Makeham law, fitted to each year's cumulative hazard.

-log(1 - q) = makeham + exp((age - mode) / dispersion) (exp(1 / dispersion) - 1)
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from lifesweep.errors import InputError, NumericalError
from lifesweep.mortality.fitting.criteria import Criterion, Likelihood, squares
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates


class GompertzFit(NamedTuple):
    mode: float
    dispersion: float
    makeham: float
    m: Array  # the fitted -log(1 - q), by age


def fit_gompertz(
    rates: Rates, most_evaluations: int = 2000, criterion: Criterion | None = None
) -> GompertzFit:
    """`rates` holds one table. The Makeham term is kept at 0 or more."""
    criterion = criterion or squares(rates, "log")
    logs, ages = criterion.guess(), np.array(rates.ages)[criterion.used[:, 0]]
    if len(ages) < 4:
        raise InputError("Three parameters need the rates of at least 4 ages. Choose more --ages.")
    if isinstance(criterion, Likelihood) and np.count_nonzero(criterion.deaths) < 3:
        raise InputError("Three parameters need deaths at 3 ages or more. Choose more --ages.")
    centred, lowest = ages - ages.mean(), np.exp(logs.min())
    slope, level = np.polyfit(centred, logs, 1, w=np.sqrt(criterion.scoring(logs)[0]))

    def hazards(parameters: Array, centred: Array = centred) -> Array:
        # The Makeham term is in units of the lowest rate, so that all three are of like size.
        return parameters[2] * lowest + np.exp(parameters[0] + parameters[1] * centred)

    with np.errstate(all="ignore"):
        found = least_squares(
            lambda parameters: -criterion.residuals(np.log(hazards(parameters))),
            [level, slope, 0.1],
            bounds=([-np.inf, -np.inf, 0], np.inf),
            x_scale="jac",
            ftol=1e-14,
            xtol=1e-14,
            gtol=1e-14,
            max_nfev=most_evaluations,
        )
    level, slope, makeham = found.x
    if slope < 1e-4:
        raise InputError("These rates do not rise with age, as the law does. Choose adult --ages.")
    if not found.success:
        raise NumericalError(
            f"the Gompertz-Makeham fit did not converge in {most_evaluations} steps. Choose other "
            "ages"
        )
    mode = ages.mean() - (level - np.log(np.expm1(slope))) / slope
    makeham = makeham * lowest if makeham > 1e-9 else 0
    m = hazards(found.x, np.array(rates.ages) - ages.mean())
    return GompertzFit(float(mode), float(1 / slope), float(makeham), m)
