"""Tests of possible causes of the gaps between `vilda` and Maurer et al. (2012).

    python benchmarks/explanations.py [TEST ...]

The tests are second_order, holdings, coarse_grid, payouts and extremes; by default all are run.
"""

import sys

import numpy as np
from coarse_grid import WEALTH, break_even

import lifesweep
from lifesweep.models.vilda.motion import income_trend
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.pricing import pool_years
from lifesweep.mortality.states import MortalityStates
from lifesweep.mortality.survival import from_age

AGE, PATHS = 65, 100_000
BREAK_EVEN = [
    "outputs=[break_even]",
    "annuity.kind=non_participating",
    "break_even.parameter=annuity.loading",
    "break_even.benchmark.annuity.kind=participating",
    f"break_even.ages=[{AGE}]",
]


def show(label, values, digits=2):
    print(f"  {label:<52}{' / '.join(f'{value:.{digits}f}' for value in values)}", flush=True)


def adjustment_variance(parameters):
    """Of the cumulated adjustment factor from AGE, averaged over ages by expected payouts."""
    first_payment, discount = parameters.income.retirement_age, 1 / (1 + parameters.annuity.air)
    cohort = parameters.mortality.process(parameters.household.age, parameters.household.last_age)
    process, random = from_age(cohort, AGE), np.random.default_rng(0)
    states = MortalityStates(process, (7, 4), (7, 4))
    log_prices = np.log(states.annuity_due(discount, first_payment))
    factors, alive, units = np.zeros((PATHS, process.factors)), np.ones(PATHS), np.ones(PATHS)
    price, weights, variances = np.exp(states.on_trend(AGE) @ log_prices[0]), [], []
    for year, age in enumerate(range(AGE, process.last_age)):
        if age >= first_payment:
            promised = discount ** (age - first_payment)
            weights.append(alive.mean() * promised)
            variances.append(np.cov(units / promised, aweights=alive))
        survival = process.survival(age, factors)
        factors = factors + process.step_sd[year] * random.standard_normal(factors.shape)
        next_price = np.exp(states.basis(age + 1, factors) @ log_prices[year + 1])
        units = units * (price - (age >= first_payment)) / (survival * next_price)
        alive, price = alive * survival, next_price
    return np.average(variances, weights=weights)


def second_order():
    """loading = risk aversion / 2 x the annuity's share of consumption x that variance"""
    parameters = Parameters()
    variance = adjustment_variance(parameters)
    at_most = 100 * parameters.preferences.risk_aversion / 2 * variance
    show("variance", [variance], 5)
    show("loading in percent, at a share of 1", [at_most])
    shares, payouts = np.transpose([_annuity_share(parameters, wealth) for wealth in WEALTH])
    show("mean payout at 67", payouts)
    show("share of consumption", shares)
    show("loading in percent, at that share", at_most * shares, 3)
    show("the solver's loading", _loadings(0), 3)


def _annuity_share(parameters, wealth):
    """Mean payouts over mean consumption for a buyer of 65, and the mean first payout."""
    mortality, unit = parameters.mortality, income_trend(parameters, AGE)
    years = AGE - parameters.household.age
    results = lifesweep.solve(
        "vilda",
        [
            "outputs=[profiles,pricing]",
            f"household.age={AGE}",
            f"household.wealth={wealth / unit}",
            f"mortality.level={mortality.level + years * mortality.level_drift}",
            f"mortality.slope={mortality.slope + years * mortality.slope_drift}",
        ],
    )
    retired = slice(parameters.income.retirement_age, None)
    means = results["profiles"].sel(statistic="mean", age=retired)
    weights = results["pricing"]["survival_mean"].sel(age=retired)
    weights = weights / (1 + parameters.annuity.air) ** weights["age"]
    share = (weights * means["payouts"]).sum() / (weights * means["consumption"]).sum()
    return share.item(), unit * means["payouts"][0].item()


def _loadings(holding):
    results = lifesweep.solve("vilda", [*BREAK_EVEN, f"break_even.holding=[{holding}]"])
    return 100 * results["break_even"]["break_even"].values.ravel()


def holdings():
    """Loadings in percent, for a household that holds annuities already"""
    for holding in (0.25, 0.5, 1):
        show(f"holding {holding}", _loadings(holding))


def coarse_grid():
    """Loadings in percent, when utility is interpolated linearly on the paper's grids or finer"""
    for wealth, holding in ((1, 1), (4, 1), (1, 4), (4, 4), (4, 16)):
        label = f"wealth points x {wealth}, holding points x {holding}"
        show(label, 100 * break_even(wealth, holding))


def payouts():
    """The 5% and 95% payouts of Figure 1 in percent: at 80, and deferred by 5 and by 10 years"""
    contract = ["outputs=[pricing]", "mortality=trend", "annuity.air=0.04", "numerics=draft"]
    for sd in (0.20, 0.18):
        overrides = [*contract, "income.retirement_age=65", f"market.stock_sd={sd}"]
        paid = 100 * lifesweep.solve("vilda", overrides)["pricing"]["payout_frozen"]
        cells = [(0, 80), (5, 65), (10, 65)]
        ends = [paid.sel(deferral=d, age=age, quantile=[0.05, 0.95]).values for d, age in cells]
        show(f"stock sd {sd}, with mortality frozen at 65", np.ravel(ends), 1)


def extremes():
    """The least and most, in 10,000 paths, of survival to 70 and to 100, and of years left"""
    for seed in range(3):
        years = pool_years(Parameters(), np.random.default_rng(seed), 10_000)
        survival = np.array([pool.survival for pool in years])
        samples = 100 * survival[70 - 20], 100 * survival[100 - 20], survival[1:].sum(axis=0)
        show(f"seed {seed}", [end for sample in samples for end in (sample.min(), sample.max())])


if __name__ == "__main__":
    tests = {
        test.__name__: test for test in (second_order, holdings, coarse_grid, payouts, extremes)
    }
    if unknown := set(sys.argv[1:]) - set(tests):
        sys.exit(f"No test {', '.join(unknown)}. Name any of {', '.join(tests)}.")
    print(f"Loadings are at age {AGE}, and at wealth {' / '.join(f'{w:g}' for w in WEALTH)}.")
    for name in sys.argv[1:] or tests:
        print(f"{name}: {tests[name].__doc__}")
        tests[name]()
