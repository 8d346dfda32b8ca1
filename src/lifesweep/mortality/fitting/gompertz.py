"""Least squares for the Gompertz-Makeham law, on the log of each year's cumulative hazard.

-log(1 - q) = makeham + exp((age - mode) / dispersion) (exp(1 / dispersion) - 1)
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from lifesweep.errors import InputError, NumericalError
from lifesweep.mortality.process import Array
from lifesweep.mortality.rates import Rates


class GompertzFit(NamedTuple):
    mode: float
    dispersion: float
    makeham: float
    m: Array  # the fitted -log(1 - q), by age


def fit_gompertz(rates: Rates, most_evaluations: int = 2000) -> GompertzFit:
    """`rates` holds one table. The Makeham term is kept at 0 or more."""
    (logs,), ages = rates.logs().T, np.array(rates.ages)
    if len(ages) < 4:
        raise InputError("Three parameters need the rates of at least 4 ages. Choose more --ages.")
    centred, lowest = ages - ages.mean(), np.exp(logs.min())
    slope, level = np.polyfit(centred, logs, 1)

    def hazards(parameters: Array) -> Array:
        # The Makeham term is in units of the lowest rate, so that all three are of like size.
        return parameters[2] * lowest + np.exp(parameters[0] + parameters[1] * centred)

    with np.errstate(all="ignore"):
        found = least_squares(
            lambda parameters: np.log(hazards(parameters)) - logs,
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
    return GompertzFit(float(mode), float(1 / slope), float(makeham), hazards(found.x))
