"""Welfare against reference figures and identities, and simulated lives against the budget."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from bellman_checks import assert_utility_agrees, simulated

import lifesweep
from lifesweep.models.evaluate import evaluate
from lifesweep.models.household.lives import blocks
from lifesweep.models.pla import motion
from lifesweep.models.pla.model import Pla
from lifesweep.models.pla.parameters import Annuity, Market, Parameters
from lifesweep.models.pla.quadrature import market_nodes
from lifesweep.scenarios.compose import compose

CRISIS = yaml.safe_load((Path(__file__).parents[3] / "conf/market/crisis.yaml").read_text())
SCHEMES = ["annuitized", "lump_sum"]
DRAFT = {"numerics.level": "draft"}
# Percent, from a separately written solver that maximises directly; good to about 0.3.
REFERENCE = {
    "annuitized": {"A": 21.9, "A_trend_only": 22.1, "B": 32.9, "C": 19.3},
    "lump_sum": {"A": 21.1, "A_trend_only": 21.3, "B": 32.2, "C": 18.8},
}


def model(changes):
    return Pla(Parameters().replace(changes))


def test_the_papers_cases_match_the_reference():
    found = {scheme: [] for scheme in SCHEMES}
    for scenario in compose("pla_cases", []).scenarios:
        built = scenario.build()
        found[built.parameters.annuity.surplus].append(100 * built.welfare().wealth_forgone.item())
    for scheme in SCHEMES:
        np.testing.assert_allclose(found[scheme], list(REFERENCE[scheme].values()), atol=0.3)


@pytest.mark.parametrize(
    "changes",
    [
        {"preferences.risk_aversion": 1, "mortality.shock_scale": 2},
        {"preferences.risk_aversion": 10, "annuity.surplus": "lump_sum", "market": CRISIS},
    ],
)
def test_the_error_covers_the_true_one_and_is_not_much_wider(changes):
    refined = {"level": "fine", "mortality_points": 7}
    truth = model(changes | {"numerics": refined})._wealth_forgone()
    for level, promised in (("draft", 0.05), ("standard", 0.005)):
        welfare = model(changes | {"numerics.level": level}).welfare()
        miss = abs(welfare.wealth_forgone.item() - truth)
        assert miss < promised * truth
        assert miss < welfare.error.item() < 2 * promised * truth


def test_access_never_lowers_the_value_and_a_prohibitive_loading_removes_its_worth():
    with_it, without = (model({"annuity.available": on}).solver for on in (True, False))
    cash, nothing = np.geomspace(0.5, 30, 12), np.zeros(12)
    for age in (65, 80, 99):
        gain = with_it.choose(age, cash, nothing).value - without.choose(age, cash, nothing).value
        assert gain.min() > -1e-5
        assert gain.max() > 0.005
    dear = {"annuity.loading": 2, "annuity.mortality_share": 0, "annuity.asset_share": 0}
    assert abs(model(dear).welfare().wealth_forgone.item()) < 1e-4


def test_the_break_even_loading_gives_the_benchmarks_value():
    scenario = compose("pla_break_even", ["annuity.surplus=annuitized"]).scenarios[0].build()
    loading = evaluate(scenario, ["break_even"])["break_even"].break_even.item()
    figures = [
        model(changes).value()
        for changes in ({}, {"annuity.gir": 0, "annuity.loading": loading}, {"annuity.gir": 0})
    ]
    assert abs(figures[1] - figures[0]) < 3e-5 < abs(figures[2] - figures[0]) / 10


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"annuity.surplus": "lump_sum", "preferences.risk_aversion": 1, "market": CRISIS},
        {"mortality": {"kind": "lee_carter"}, "income.indexation": 0.02},
    ],
)
def test_mean_simulated_utility_is_the_value(changes):
    scenario = model(changes)
    lives, preferences = simulated(scenario, 10_000), scenario.parameters.preferences
    equivalent = np.exp(scenario.value())
    assert_utility_agrees(lives["consumption"], lives["alive"], preferences, equivalent, 0.0015)


@pytest.mark.parametrize("surplus", SCHEMES)
def test_the_budget_balances_in_every_year(surplus):
    """The paper's equations 1, 2 and 10 to 13, along the simulator's own draws."""
    scenario = model(DRAFT | {"annuity.surplus": surplus, "mortality.shock_scale": 2})
    lives, (block,) = simulated(scenario, 500), blocks(0, 500)
    spent = lives["consumption"] * 1.022 ** np.arange(36)[:, None]
    spent += lives["purchases"] + lives["liquid_wealth"]
    np.testing.assert_allclose(spent, lives["cash"], rtol=1e-12)
    assert lives["consumption"].min() > 0
    assert not (lives["liquid_wealth"][-1].any() or lives["annuity_wealth"][-1].any())

    streams = block.normals("stock"), block.normals("yield")
    first, second = (np.array([next(stream) for _ in range(35)]) for stream in streams)
    stock = np.exp(0.0889 + 0.253 * first)
    bond = 1 + np.maximum(0.0591 + 0.021 * (0.0004 * first + np.sqrt(1 - 0.0004**2) * second), 0)
    held, payment = lives["annuity_wealth"][:-1], lives["total_income"][1:] - 1
    owed, gap = (
        held * 1.035 / (1 - scenario.parameters.pricing_table()[:, None]),
        lives["mortality_gap"][:-1],
    )
    assert gap.min() < 0 < gap.max()
    shared = np.maximum(owed * gap, 0) + np.maximum(held * (0.1 * stock + 0.9 * bond - 1.035), 0)
    np.testing.assert_allclose(lives["surplus"][1:], 0.92 * shared, atol=1e-10)

    kept = 0.92 * shared * (surplus == "annuitized") * (np.arange(35) < 34)[:, None]
    reserve = owed - payment + kept + lives["purchases"][1:] / 1.066
    np.testing.assert_allclose(lives["annuity_wealth"][1:], reserve, atol=1e-10)
    earned = np.nan_to_num(lives["stock_share"][:-1] * stock + lives["bond_share"][:-1] * bond)
    brought = earned * (held + lives["liquid_wealth"][:-1]) + 1 + payment + 0.92 * shared - kept
    np.testing.assert_allclose(lives["cash"][1:], brought, rtol=1e-10)


@pytest.mark.parametrize("count", [4, 13, 22])
@pytest.mark.parametrize("gir", [0.0, 0.035])
@pytest.mark.parametrize(
    "market", [{}, CRISIS, {"yield_sd": 0}, {"log_stock_sd": 0}, {"yield_mean": 0.01}]
)
def test_the_nodes_are_moderate_returns_that_price_the_guarantee(market, gir, count):
    market, annuity = Market(**market), Annuity(gir=gir)

    def moments(returns, weights):
        surplus = np.maximum(motion.insurer_return(annuity, returns) - gir, 0)
        return np.array([*returns, surplus, surplus**2, surplus * returns.stock]) @ weights

    shocks = np.array(np.meshgrid(*[np.linspace(-6, 6, 401)] * 2)).reshape(2, -1)
    density = np.exp(-np.sum(shocks**2, axis=0) / 2)
    expected = moments(motion.market_returns(market, *shocks), density / density.sum())
    returns, weights = market_nodes(market, annuity, count)
    np.testing.assert_allclose(moments(returns, weights), expected, atol=2e-5)
    assert returns.bond.min() >= -market.yield_sd
    assert returns.bond.max() <= market.yield_mean + 10 * market.yield_sd + 1e-9


def test_every_output_is_labelled_and_agrees_with_the_reference_profile():
    outputs = "outputs=[welfare,profiles,solution,panel]"
    results = lifesweep.solve("pla", [outputs, "simulation.lives=5000", "mortality=baseline"])
    mean = results["profiles"].to_dataset().sel(statistic="mean")
    first, later = mean.sel(age=65), mean.sel(age=75)
    found = [first.purchases, first.consumption, later.annuity_wealth, later.liquid_wealth]
    np.testing.assert_allclose(found, [1.48, 1.15, 3.94, 1.22], rtol=0.05)
    start = results["solution"].sel(age=65, cash=5, holding=0, mortality_1=0, mortality_2=0)
    assert start["purchase"].item() == pytest.approx(first.purchases.item(), rel=0.03)
    assert results["panel"]["consumption"].shape == (1000, 36)
    assert results["diagnostics"]["euler_mean"] < -2.5
    for name in ("welfare", "profiles", "solution", "panel"):
        for variable in results[name].data_vars.values():
            assert "permanent" not in variable.attrs["units"] + variable.attrs["description"]


def test_many_shock_points_give_the_welfare_that_few_do():
    short = ["outputs=[welfare]", "market=crisis", "mortality=trend", "household.last_age=95"]
    few, many = (
        lifesweep.solve("pla", [*short, *more])["welfare"]
        for more in ([], ["numerics.shock_points=17"])
    )
    assert abs(many["wealth_forgone"] - few["wealth_forgone"]) < few["error"]
