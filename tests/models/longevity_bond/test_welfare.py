"""The conversions of the bond's worth to dollars."""

import numpy as np
import pytest
from bellman_checks import simulated, utility

import lifesweep
from lifesweep.models.longevity_bond.model import LongevityBond
from lifesweep.models.longevity_bond.parameters import Parameters

SHORT = {"household.age": 58, "household.last_age": 90, "income.replacement": 0.4}


def model(changes):
    return LongevityBond(Parameters().replace(SHORT | changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"preferences.bequest": "joy_of_giving"},
        {"bond.volatility": 0, "bond.premium": 0.05, "household.wealth": 1e7},  # 300 years' income
    ],
)
def test_the_cash_equivalent_makes_up_for_the_bond(changes):
    scenario = model(changes)
    cash = scenario.welfare().cash_equivalent.item()
    wealth = scenario.parameters.household.wealth
    less, more = (
        model(changes | {"bond.available": False, "household.wealth": wealth + share * cash})
        for share in (0.995, 1.005)
    )
    assert less.value() < scenario.value() < more.value()


@pytest.mark.parametrize("aversion", [1, 4])
def test_the_papers_conversion_against_simulated_lives(aversion):
    changes = {"preferences.risk_aversion": aversion, "income.shocks": "as_variances"}
    keys = {"welfare.discounting": "riskless", "welfare.leisure": "actual"}
    plain, paper = model(changes).welfare(), model(changes | keys).welfare()
    lives = simulated(model(changes | {"bond.available": False}), 5000)
    weights = lives["alive"] * 0.98 ** np.arange(33)[:, None]
    leisure = np.where(lives["retired"], 1, (2 / 3) ** 0.9)
    worth = utility(plain.certainty_equivalent.item(), aversion) * weights.sum()
    constant = paper.certainty_equivalent.item()
    low, high = (
        np.sum(weights * utility(constant * leisure * k, aversion)) for k in (0.997, 1.003)
    )
    assert low < worth < high

    gain = paper.consumption_gain.item()
    assert gain == plain.consumption_gain.item()
    dollars = constant * gain / (1 + gain) * sum(1.015**-year for year in range(33))
    assert paper.gain_dollars.item() == pytest.approx(dollars)
    for name in ("gain_dollars", "gain_share_of_wealth"):
        assert plain[f"paper_{name}"] == paper[name] == paper[f"paper_{name}"]


def test_paths_that_leave_no_survivors():
    overrides = ["mortality=rh_late", "mortality.projection=uk_gad", "numerics=draft"]
    figures = lifesweep.solve("longevity_bond", overrides)["welfare"]
    assert 0 < figures.gain_share_of_wealth_error < 0.05 * figures.gain_share_of_wealth


def test_level_income_after_67_brings_retirement_forward():
    whole = {"household.age": 30, "household.last_age": 110, "income.replacement": 0.68212}
    lives = simulated(model(whole | {"income.flat_from": 67, "numerics.level": "draft"}), 1000)
    assert lives["retired"][36].mean() > 0.8
