"""Simulated lives against the value function, the budget and the paper's own equations."""

import numpy as np
import pytest
import xarray as xr
from bellman_checks import assert_utility_agrees, simulated

from lifesweep.models.vilda.model import Vilda
from lifesweep.models.vilda.parameters import Parameters

LATE = {"household.age": 55, "household.wealth": 6, "numerics.level": "draft"}


def model(**changes):
    return Vilda(Parameters().replace(LATE | changes))


@pytest.mark.parametrize(
    ("kind", "risk_aversion"), [("none", 5), ("participating", 5), ("non_participating", 1)]
)
def test_mean_simulated_utility_is_the_value(kind, risk_aversion):
    scenario = model(**{"annuity.kind": kind, "preferences.risk_aversion": risk_aversion})
    lives = simulated(scenario, 30_000)
    equivalent = scenario.welfare().certainty_equivalent.item()
    preferences = scenario.parameters.preferences
    assert_utility_agrees(lives["consumption"], lives["alive"], preferences, equivalent, 0.002)


def test_abrupt_purchases_under_quantile_prices_leave_consumption_smooth():
    quantile = {"annuity.kind": "non_participating", "annuity.pricing": "quantile"}
    scenario = model(**quantile, **{"household.age": 45, "numerics.level": "standard"})
    lives, preferences = simulated(scenario, 30_000), scenario.parameters.preferences
    equivalent = scenario.welfare().certainty_equivalent.item()
    assert_utility_agrees(lives["consumption"], lives["alive"], preferences, equivalent, 0.003)


@pytest.mark.parametrize("kind", ["participating", "non_participating"])
def test_the_budget_balances_in_every_year(kind):
    """With a riskless stock that earns the bond's rate, every flow can be traced."""
    riskless = {"market.stock_sd": 0, "market.stock_mean": 0.02}
    lives = simulated(model(**riskless, **{"annuity.kind": kind}), 500)
    spent = lives["consumption"] + lives["purchases"] + lives["liquid_wealth"]
    brought = 1.02 * lives["liquid_wealth"][:-1] + (lives["income"] + lives["payouts"])[1:]
    np.testing.assert_allclose(spent, lives["cash"], rtol=1e-12)
    np.testing.assert_allclose(spent[1:], brought, rtol=1e-12)
    assert lives["consumption"].min() > 0
    retired = 67 - 55
    assert not lives["payouts"][:retired].any()
    assert not lives["purchases"][retired:].any()

    # The fund, per life that started, pays for itself: path by path if holders bear the risk.
    paid = ((lives["payouts"] - lives["purchases"]) * lives["alive"]).T @ 1.02 ** -np.arange(66)
    if kind == "participating":
        np.testing.assert_allclose(paid, 0, atol=1e-9)
    else:
        assert paid.std() > 0.1
        assert abs(paid.mean()) < 4 * paid.std() / np.sqrt(len(paid))
        ratio = lives["payouts"][retired + 1 :] / lives["payouts"][retired:-1]
        np.testing.assert_allclose(ratio, 1.02 / 1.03)


@pytest.mark.parametrize(("wealth", "sd"), [(0.3, 0.225), (0.99, 0)])
def test_cash_below_the_lowest_income_follows_the_solver(wealth, sd):
    scenario = model(**{"household.wealth": wealth, "income.transitory_sd": sd})
    lives = simulated(scenario, 2000)
    solver = scenario.solver()
    choice = solver.choose(55, np.array([wealth]), np.zeros(1))
    outlay = solver.states.on_trend(55) @ (choice.savings + choice.purchase)
    np.testing.assert_allclose(lives["consumption"][0], wealth - outlay[0], rtol=1e-3)
    assert lives["consumption"].min() > 0


def test_profiles_describe_the_survivors_of_the_panel():
    scenario = model(**{"simulation.lives": 12_000, "simulation.keep": 12_000})
    panel, profiles = xr.concat(list(scenario.panel()), "life"), scenario.profiles()
    for name in ("consumption", "payouts"):
        ours, drawn = profiles[name].sel(age=[70, 85]), panel[name].sel(age=[70, 85])
        np.testing.assert_allclose(ours.sel(statistic="mean"), drawn.mean("life"), rtol=0.015)
        np.testing.assert_allclose(ours.sel(statistic="q50"), drawn.median("life"), rtol=0.015)
    assert 0.4 < panel.consumption.sel(age=80).notnull().mean() < 0.8
    gain = profiles.consumption / profiles.consumption_without - 1
    np.testing.assert_allclose(*(g.sel(statistic="q05") for g in (gain, profiles.consumption_gain)))


def test_a_life_depends_on_the_seed_alone():
    few, many = (next(model(**{"simulation.keep": keep}).panel()) for keep in (10, 300))
    xr.testing.assert_allclose(few, many.isel(life=slice(10)), rtol=1e-6)
    other = next(model(**{"simulation.keep": 10, "annuity.air": 0.01}).panel())
    xr.testing.assert_equal(few.income, other.income)
    assert not few.income.equals(next(model(**{"simulation.seed": 1}).panel()).income[:10])
