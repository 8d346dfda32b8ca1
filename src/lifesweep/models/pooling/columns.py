"""The units and descriptions of the outputs of `pooling`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

_MONEY, _FLOW = "money", "money a year"
_ABOUT = {
    "pooling_value": ("fraction", "The rise in wealth that is worth as much as annuitising"),
    "marginal_value": (_MONEY, "The extra wealth that is worth as much as annuitising 1"),
    "depletion_years": ("years", "When wealth runs out, if no annuity is bought"),
    "initial_consumption": (_FLOW, "Consumption at the start, if no annuity is bought"),
    "annuity_factor": ("years", "The fair price of 1 a year for life"),
    "adjusted_annuity_factor": ("years", "That price with the hazard divided by risk aversion"),
    "price": ("years", "The price of 1 a year for life (at first, in a tontine), with the loading"),
    "age": ("years", "Age"),
    "wealth": (_MONEY, "Liquid wealth at the start"),
    "holding": (_FLOW, "The pension already held"),
    "survival": ("probability", "The chance of reaching this age"),
    "consumption": (_FLOW, "Consumption, if no annuity is bought"),
    "liquid_wealth": (_MONEY, "Wealth, if no annuity is bought"),
    "annuitised_consumption": (_FLOW, "Consumption after annuitising; in a tontine, its mean"),
    "annuitised_liquid_wealth": (_MONEY, "Wealth after annuitising"),
}
_ERRORS = {"pooling_value": "error", "marginal_value": "marginal_value_error"}
_NOT_FINITE = {
    "pooling_value": "there is no wealth to annuitise",
    "marginal_value": "wealth is below 1, the method is scaled_q, or the contract is a tontine",
    "depletion_years": "never NaN; infinite when there is no pension",
    "adjusted_annuity_factor": "never NaN; infinite when the rate is too negative",
}


def labelled(table: Mapping[str, Any], *dims: str) -> dict[str, xr.Variable]:
    return {name: _variable(dims, values, name, _ABOUT[name][1]) for name, values in table.items()}


def welfare(figures: Mapping[str, float], errors: Mapping[str, float]) -> xr.Dataset:
    table: dict[str, xr.Variable] = {}
    for name, value in figures.items():
        table[name] = _variable((), value, name, _ABOUT[name][1])
        if name in _ERRORS:
            table[_ERRORS[name]] = _variable((), errors[name], name, f"Numerical error of {name}")
    return xr.Dataset(table)


def _variable(dims: tuple[str, ...], values: Any, name: str, description: str) -> xr.Variable:
    attrs = {"units": _ABOUT[name][0], "description": description}
    if name in _NOT_FINITE:
        attrs["nan_means"] = _NOT_FINITE[name]
    return xr.Variable(dims, np.asarray(values), attrs, fastpath=True)
