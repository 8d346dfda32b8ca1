"""The output `pricing`: the contract itself, with no household (the paper's Figures 1 to 5).

    fair price          f_t = p E[f_t+1] before K, and 1 + p E[f_t+1] / (1 + AIR) from K
    implied loading     a quantile of the payouts' present value, over f_t, minus 1
    adjustment factor   f_t / (p f_t+1) before K, and (f_t - 1) / (p f_t+1) from K
    payout              the fund's cumulated return x (1 + AIR)^(K - t) / the price paid

Prices come from quadrature, with errors from a second resolution. Distributions are simulated,
and their errors are Monte Carlo standard errors.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr

from lifesweep.models.household.rules import share_at
from lifesweep.models.vilda.motion import stock_return
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.mortality.process import Array, MortalityProcess
from lifesweep.mortality.quantile import quantile_price
from lifesweep.mortality.states import MortalityStates
from lifesweep.mortality.survival import born_earlier, period_table

PATHS = 20_000
QUANTILES = (0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99)
CONFIDENCES = (0.95, 0.99, 0.995, 0.999, 0.9999)
DEFERRALS = (0, 5, 10)
FUND_STOCK_SHARE = 0.5

_NODES, _FEWER_NODES = (7, 4), (5, 3)
_EXTINCT = 1e-30  # a path with this survival has nobody left to adjust for, and does not count


class PoolYear(NamedTuple):
    """A participating pool at one age, on each path of mortality."""

    survival: Array  # from the first age
    adjustment: Array  # of the units held, since the age before
    units: Array  # held by each survivor, out of 1 at the first age


def pricing(parameters: Parameters) -> xr.Dataset:
    """Prices, implied loadings, and the distributions of survival, adjustments and payouts."""
    mortality, returns = map(np.random.default_rng, _seeds(parameters))
    variables = {**_prices(parameters), **_pool(parameters, mortality)}
    variables |= _payouts(parameters, returns)
    axes = {
        "age": (_ages(parameters), "years", "Age"),
        "quantile": (list(QUANTILES), "probability", "Quantile of the simulated distribution"),
        "confidence": (_confidences(parameters), "probability", "Chance that the price suffices"),
        "deferral": (_deferrals(parameters), "years", "From the purchase to the first payout"),
        "mortality_state": (
            ["initial", "trend"],
            "label",
            "The buyer's A: its value at the first age, as in the paper's Figure 3, or on trend",
        ),
    }
    coords = {name: _variable((name,), *axis) for name, axis in axes.items()}
    return xr.Dataset(variables, coords)


def pool_years(
    parameters: Parameters, random: np.random.Generator, paths: int
) -> Iterator[PoolYear]:
    """Follow a participating pool from the first age to the last."""
    states, first_payment = _states(parameters, _NODES), parameters.payout_age()
    process = states.process
    log_prices = np.log(states.annuity_due(_discount(parameters), first_payment))
    factors = np.zeros((paths, process.factors))
    price = np.exp(states.on_trend(process.first_age) @ log_prices[0])
    pool = PoolYear(np.ones(paths), np.full(paths, np.nan), np.ones(paths))
    yield pool
    for year, age in enumerate(range(process.first_age, process.last_age)):
        survival = process.survival(age, factors)
        factors = factors + process.step_sd[year] * random.standard_normal(factors.shape)
        next_price = np.exp(states.basis(age + 1, factors) @ log_prices[year + 1])
        living = np.where(pool.survival * survival > _EXTINCT, survival, np.nan)
        adjustment = (price - (age >= first_payment)) / (living * next_price)
        pool = PoolYear(pool.survival * survival, adjustment, pool.units * adjustment)
        price = next_price
        yield pool


def _prices(parameters: Parameters) -> dict[str, xr.Variable]:
    fair = _fair_prices(parameters, _NODES)
    fair_error = np.abs(fair - _fair_prices(parameters, _FEWER_NODES))

    ages, first_payment = _ages(parameters), parameters.payout_age()
    confidences, discount = _confidences(parameters), _discount(parameters)
    charged, error = np.full((2, *fair.shape, len(confidences)), np.nan)
    cohort = parameters.mortality.process(ages[0], ages[-1])
    for year, age in enumerate(range(ages[0], max(first_payment, parameters.purchase_ages().stop))):
        for state, process in enumerate((born_earlier(cohort, age), cohort)):
            charged[state, year], error[state, year] = quantile_price(
                process, age, np.zeros(process.factors), discount, first_payment, confidences
            )
    # What is bought at or after the payout age does not get that year's payout.
    missed = (np.array(ages) >= first_payment)[:, None] & ~np.isnan(charged)
    later = np.maximum(fair[..., None] - missed, _EXTINCT)
    ratio = (charged - missed) / later
    ratio_error = (error + ratio * fair_error[..., None]) / later

    dims = ("mortality_state", "age")
    return {
        **_estimate("fair_price", dims, (fair, fair_error), "fund units", "Fair price of one unit"),
        **_estimate(
            "implied_loading",
            (*dims, "confidence"),
            (ratio - 1, ratio_error),
            "fraction",
            "Mark-up on the fair price that covers the payouts with this confidence",
            nan_means="no purchases at this age",
        ),
    }


def _fair_prices(parameters: Parameters, nodes: tuple[int, int]) -> Array:
    """By age: first with A at its initial value, then on trend."""
    states, ages = _states(parameters, nodes), _ages(parameters)
    discount, first_payment = _discount(parameters), parameters.payout_age()
    log_prices = np.log(states.annuity_due(discount, first_payment))
    on_trend = [states.on_trend(age) @ row for age, row in zip(ages, log_prices, strict=True)]

    initial = []
    for start in ages:
        # The factors spread with time, not with age, so every buyer can use the same nodes.
        process, lag = born_earlier(states.process, start), start - ages[0]
        price = np.ones(len(states))
        for age in range(ages[-1] - 1, start - 1, -1):
            later = process.survival(age, states.nodes(age - lag)) * states.expect(age - lag, price)
            price = 1 + discount * later if age >= first_payment else later
        initial.append(states.on_trend(ages[0]) @ np.log(price))
    return np.exp([initial, on_trend])


def _pool(parameters: Parameters, random: np.random.Generator) -> dict[str, xr.Variable]:
    survival, yearly, cumulated = [], [], []
    years_left = np.full(PATHS, -1.0)
    years = pool_years(parameters, random, PATHS)
    for pool, promised in zip(years, _promised_units(parameters), strict=True):
        years_left += pool.survival
        survival.append(_statistics(pool.survival))
        yearly.append(_statistics(pool.adjustment))
        cumulated.append(_statistics(pool.units / promised))
    return {
        **_distribution(
            "survival", ("age",), survival, "probability", "chance of living from the first age"
        ),
        **_distribution(
            "years_left", (), _statistics(years_left), "years", "curtate life expectancy"
        ),
        **_distribution(
            "adjustment_factor",
            ("age",),
            yearly,
            "ratio",
            "participating annuity's units, over those of the age before",
            nan_means="no adjustment at the first age, or the pool has died out on most paths",
        ),
        **_distribution(
            "cumulated_adjustment_factor",
            ("age",),
            cumulated,
            "ratio",
            "participating annuity's units, over the non-participating one's",
            nan_means="the pool has died out on most paths",
        ),
    }


def _payouts(parameters: Parameters, random: np.random.Generator) -> dict[str, xr.Variable]:
    """Of a fairly priced non-participating annuity, to a survivor, per unit of premium."""
    ages, first_payment = _ages(parameters), parameters.payout_age()
    deferrals, stock = np.array(_deferrals(parameters)), stock_return(parameters.market)
    bought, promised = first_payment - deferrals, _promised_units(parameters)
    fund = np.ones((len(deferrals), PATHS))
    paid = np.full((len(deferrals), len(ages), 2, len(QUANTILES) + 1), np.nan)
    for age in range(bought.min(), ages[-1] + 1):
        if age >= first_payment:
            year = age - ages[0]
            paid[:, year] = [_statistics(promised[year] * value) for value in fund]
        stocks = random.lognormal(stock.log_mean, stock.log_sd, PATHS)
        bonds = 1 + parameters.market.rate
        rule = share_at(parameters.annuity.fund_share, age)
        share = FUND_STOCK_SHARE if rule is None else rule
        fund[bought <= age] *= (share * stocks + (1 - share) * bonds) * (1 - parameters.annuity.fee)

    variables: dict[str, xr.Variable] = {}
    cohort = parameters.mortality.process(ages[0], ages[-1])
    frozen = period_table(cohort, first_payment)
    for name, process, basis in (
        ("payout", cohort, "on trend"),
        ("payout_frozen", frozen, "with A frozen at its trend value for the payout age"),
    ):
        prices = _prices_on_trend(parameters, process, bought)
        variables |= _distribution(
            name,
            ("deferral", "age"),
            paid / prices[:, None, None, None],
            "fraction",
            f"yearly payout per premium, priced fairly {basis}; the fund is half stocks, "
            "unless annuity.fund_share is set",
            nan_means="no payouts before the payout age",
        )
    return variables


def _prices_on_trend(parameters: Parameters, process: MortalityProcess, ages: Array) -> Array:
    states = MortalityStates(process, _NODES, _NODES)
    prices = states.annuity_due(_discount(parameters), parameters.payout_age())
    return np.exp([states.on_trend(age) @ np.log(prices[age - process.first_age]) for age in ages])


def _statistics(sample: Array) -> Array:
    """The quantiles and then the mean; in a second row, their standard errors."""
    sample = sample[~np.isnan(sample)]
    if len(sample) < PATHS / 2:
        return np.full((2, len(QUANTILES) + 1), np.nan)
    levels, ordered = np.array(QUANTILES), np.sort(sample)
    # The share of draws below a quantile is binomial. Two deviations either side steady the error.
    reach = 2 * np.sqrt(levels * (1 - levels) / len(sample))
    ranks = np.array([levels - reach, levels, levels + reach]) * (len(sample) - 1)
    below, middle, above = ordered[np.rint(ranks).astype(int)]
    mean_error = sample.std(ddof=1) / np.sqrt(len(sample))
    return np.array([[*middle, sample.mean()], [*(above - below) / 4, mean_error]])


def _distribution(
    name: str, dims: tuple[str, ...], rows: Array | list[Array], units: str, text: str, **attrs: str
) -> dict[str, xr.Variable]:
    value, error = np.moveaxis(np.asarray(rows), -2, 0)
    quantiles, mean = (value[..., :-1], error[..., :-1]), (value[..., -1], error[..., -1])
    by_quantile = (*dims, "quantile")
    return {
        **_estimate(name, by_quantile, quantiles, units, f"Quantiles of the {text}", **attrs),
        **_estimate(f"{name}_mean", dims, mean, units, f"Mean of the {text}", **attrs),
    }


def _estimate(
    name: str,
    dims: tuple[str, ...],
    estimate: tuple[Array, Array],
    units: str,
    text: str,
    **attrs: str,
) -> dict[str, xr.Variable]:
    value, error = estimate
    return {
        name: _variable(dims, value, units, text, **attrs),
        f"{name}_error": _variable(dims, error, units, f"Numerical error of {name}", **attrs),
    }


def _variable(
    dims: tuple[str, ...], values: object, units: str, description: str, **attrs: str
) -> xr.Variable:
    attrs = {"units": units, "description": description, **attrs}
    return xr.Variable(dims, np.asarray(values), attrs)


def _seeds(parameters: Parameters) -> list[np.random.SeedSequence]:
    return np.random.SeedSequence(parameters.simulation.seed).spawn(2)


def _states(parameters: Parameters, nodes: tuple[int, int]) -> MortalityStates:
    process = parameters.mortality.process(parameters.household.age, parameters.household.last_age)
    return MortalityStates(process, nodes, nodes)


def _ages(parameters: Parameters) -> range:
    return range(parameters.household.age, parameters.household.last_age + 1)


def _discount(parameters: Parameters) -> float:
    return 1 / (1 + parameters.annuity.air)


def _promised_units(parameters: Parameters) -> Array:
    """By age, what a non-participating annuity holds out of one unit at the first age."""
    retired_for = np.array(_ages(parameters)) - parameters.payout_age()
    return _discount(parameters) ** np.maximum(retired_for, 0)


def _confidences(parameters: Parameters) -> list[float]:
    return sorted({*CONFIDENCES, parameters.annuity.confidence})


def _deferrals(parameters: Parameters) -> list[int]:
    longest = parameters.payout_age() - parameters.household.age
    return [years for years in DEFERRALS if years <= longest]
