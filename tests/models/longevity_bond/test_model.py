"""`longevity_bond` against a separate solver's figures, its own simulated lives, and identities."""

import numpy as np
import pytest
import xarray as xr
from bellman_checks import assert_utility_agrees, simulated, utility

import lifesweep
from lifesweep.models.household.lives import blocks, mortality_paths
from lifesweep.models.longevity_bond import welfare, workers
from lifesweep.models.longevity_bond.model import LongevityBond
from lifesweep.models.longevity_bond.parameters import Parameters
from lifesweep.scenarios.compose import compose

LATE = {"household.age": 55, "mortality.projection": "uk_gad", "bond.volatility": 0.1}
NO_BOND = {"bond.available": False}


def model(**changes):
    return LongevityBond(Parameters().replace(changes))


# Dollars under each reading of the income shocks, from a slow solver that maximises directly.
@pytest.mark.parametrize(
    ("projection", "benefits", "replacement", "as_printed", "as_variances"),
    [
        ("historical", "fixed", 0.68212, 23.7, 79.0),
        ("us_ssa", "fixed", 0.68212, 72.9, 485),
        ("uk_gad", "fixed", 0.68212, 144.5, 1269),
        ("us_ssa", "stochastic", 0.68212, 338, 1592),
        ("us_ssa", "fixed", 0.4, 580, 869),
        ("uk_gad", "fixed", 0.4, 1237, 2292),
    ],
)
def test_gains_match_the_reference(projection, benefits, replacement, as_printed, as_variances):
    case = {
        "mortality.projection": projection,
        "income.benefits": benefits,
        "income.replacement": replacement,
    }
    for shocks, expected in (("as_printed", as_printed), ("as_variances", as_variances)):
        scenario = model(**case, **{"income.shocks": shocks})
        figures = welfare.figures(scenario.solver, scenario.related(NO_BOND).solver)
        assert figures["gain_dollars"] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(("shocks", "share"), [("as_printed", 0.17), ("as_variances", 1.0)])
def test_retirement_and_wealth_at_65(shocks, share):
    scenario = model(**{"income.shocks": shocks, "bond.available": False})
    lives = simulated(scenario, 20_000)
    assert not lives["retired"][:36].any()
    assert lives["retired"][36].mean() == pytest.approx(share, abs=0.02)
    assert lives["retired"][41:].all()
    mean = np.average(lives["wealth"][35], weights=lives["alive"][35])
    means = workers.means(scenario.solver)
    assert means.wealth == pytest.approx(mean, rel=0.015)
    at_work = np.mean(lives["alive"] * (1 - lives["retired"]), axis=1)
    assert means.working_years == pytest.approx(at_work @ 0.98 ** np.arange(81), rel=0.002)


def child_utility(scenario, amounts, shock, age):
    """With mortality on trend, the child's life table is known exactly."""
    process, t = scenario.solver.states.process, np.arange(55, 111)
    hazard = np.exp(process.trend + (age + 1 - 55) * process.drift)
    alive = np.exp(-np.r_[0, np.cumsum(hazard[:-1])])
    wage = profile(np.minimum(t, 64)) * np.where(t < 65, 1, 0.68212)
    annuity = amounts / (alive @ 1.015 ** -(t - 55.0))
    consumed = (np.outer(shock, wage) + annuity[:, None]) * np.where(t < 65, (2 / 3) ** 0.9, 1)
    return utility(consumed, 3) @ (alive * 0.98 ** (t - 55.0))


def profile(t):
    return 1477.7 * np.exp(0.530339 + 0.16818 * t - 0.0323371 * t**2 / 10 + 0.0019704 * t**3 / 100)


def assert_lives_are_worth_the_value(scenario, bequest=None):
    lives, preferences = simulated(scenario, 20_000), scenario.parameters.preferences
    effective = lives["consumption"] * np.where(lives["retired"], 1, (2 / 3) ** 0.9)
    extra = 0
    if bequest:
        deaths = -np.diff(lives["alive"], axis=0, append=0)
        extra = 0.98 ** np.arange(1, len(deaths) + 1) @ (deaths * bequest(lives))
    equivalent = welfare.equivalent_consumption(scenario.solver)
    assert_utility_agrees(effective, lives["alive"], preferences, equivalent, 0.002, extra)


@pytest.mark.parametrize(
    "variant",
    [
        {},
        {"preferences.risk_aversion": 1},
        {"income.benefits": "stochastic"},
        {"income.longevity_correlation": 0.35, "income.shocks": "as_variances"},
        {"mortality.drift_se": 1.0},
        {"mortality.shock_scale": 0, "bond.premium": 0.01},
    ],
)
def test_mean_simulated_utility_is_the_value(variant):
    assert_lives_are_worth_the_value(model(**LATE | variant))


@pytest.mark.parametrize("mortality", ["rh_late", "cbd"])
def test_mean_simulated_utility_under_other_mortality(mortality):
    overrides = [
        f"mortality={mortality}",
        "household.age=55",
        "bond.volatility=0.03",
        "bond.premium=0",
        "numerics=draft",
    ]
    (scenario,) = compose("bond_design", overrides).scenarios
    assert_lives_are_worth_the_value(scenario.build())


def test_mean_simulated_utility_with_joy_of_giving():
    scenario = model(**LATE, **{"preferences.bequest": "joy_of_giving"})
    process = scenario.solver.states.process
    surprise = np.hstack(
        [[fate.shocks[:, 0] for fate in mortality_paths(process, b)] for b in blocks(0, 20_000)]
    )

    def bequest(lives):
        return utility(lives["savings"] * (1.015 - 0.1 * lives["bond_share"] * surprise), 3)

    assert_lives_are_worth_the_value(scenario, bequest)


def test_mean_simulated_utility_with_a_child():
    riskless = {"mortality.shock_scale": 0, "income.permanent_sd": 0, "household.wealth": 1e5}
    scenario = model(**LATE, **riskless, **{"preferences.bequest": "altruistic"})

    def bequest(lives):
        years = enumerate(1.015 * lives["savings"], 55)
        return np.array([child_utility(scenario, left, 1, age) for age, left in years])

    assert_lives_are_worth_the_value(scenario, bequest)


def test_the_budget_balances_in_every_year():
    lives = simulated(model(**LATE, **NO_BOND), 300)
    np.testing.assert_allclose(
        lives["wealth"] + lives["income"], lives["consumption"] + lives["savings"]
    )
    np.testing.assert_allclose(lives["wealth"][1:], 1.015 * lives["savings"][:-1])
    assert lives["savings"].min() >= 0
    assert lives["savings"].max() > 1000


def test_an_extra_option_never_lowers_the_value():
    both = model(**LATE).value()
    assert both > model(**LATE, **NO_BOND).value()
    assert both > model(**LATE, **{"income.latest_retirement": 65}).value()
    assert both > model(**LATE, **{"income.earliest_retirement": 70}).value()


def test_a_bond_that_hedges_nothing_and_earns_nothing_is_worthless():
    """The retirement age is fixed: with a choice of it, even a fair gamble can have a value."""
    scenario = model(**{"mortality.shock_scale": 0, "income.latest_retirement": 65})
    assert abs(scenario.welfare().consumption_gain) < 1e-8


@pytest.mark.parametrize("bequest", ["none", "joy_of_giving", "altruistic"])
def test_every_output_at_log_utility(bequest):
    overrides = [
        "outputs=[welfare,profiles,solution,panel]",
        "preferences.risk_aversion=1",
        f"preferences.bequest={bequest}",
        "household.age=60",
        "household.last_age=90",
        "simulation.lives=500",
        "numerics=draft",
    ]
    results = lifesweep.solve("longevity_bond", overrides)
    assert results["diagnostics"].euler_mean < -3.5
    assert results["welfare"].consumption_gain >= 0
    worker = results["solution"].to_dataset().sel(employment="working", mortality_1=0, age=66)
    assert worker.last_working_year.sel(cash=[0.5, 50]).values.tolist() == [0, 1]
    xr.testing.assert_allclose(
        results["panel"].consumption.sel(age=60).mean().astype(float),
        results["profiles"].consumption.sel(age=60).sel(statistic="mean", drop=True),
    )


@pytest.mark.slow
def test_the_premium_at_which_two_bonds_are_equally_good():
    search = ["break_even.parameter=bond.premium", "break_even.benchmark.bond.volatility=0.03"]
    overrides = ["outputs=[break_even]", "bond.volatility=0.1", "household.age=55", *search]
    root = lifesweep.solve("longevity_bond", overrides)["break_even"].break_even.item()
    at_root = model(**{"household.age": 55, "bond.volatility": 0.1, "bond.premium": root})
    assert abs(root) > 1e-4
    assert at_root.value() == pytest.approx(model(**{"household.age": 55}).value(), abs=1e-6)


def premium_search(benchmark):
    search = ["outputs=[break_even]", "break_even.parameter=bond.premium", *benchmark]
    settings = [f"{key}={value}" for key, value in LATE.items()]
    return lifesweep.solve("longevity_bond", [*settings, "numerics=draft", *search])["break_even"]


def test_the_premium_at_which_the_bond_is_worth_a_given_sum():
    benchmark = {"bond.available": False, "household.wealth": 100}
    found = premium_search(f"break_even.benchmark.{k}={v}" for k, v in benchmark.items())
    root, error, target = found.break_even.item(), found.error.item(), model(**LATE | benchmark)
    below, above = (model(**LATE | {"bond.premium": root + step}) for step in (-error, error))
    assert error < 0.1 * abs(root)
    assert below.value() < target.value() < above.value()


def test_no_single_premium_makes_the_bond_worth_nothing():
    """Nobody has to hold it, so it is worth nothing at every premium below some level."""
    found = premium_search(["break_even.benchmark.bond.available=false"])
    assert found.status.item() == "indeterminate"


def test_wealth_at_65_when_some_mortality_paths_leave_no_survivors():
    wild = {"mortality.projection": "uk_gad", "mortality.shock_scale": 2}
    draft = model(**wild, **{"numerics.level": "draft"}).welfare()
    standard = model(**wild).welfare()
    share = standard.gain_share_of_wealth.item()
    assert standard.gain_dollars_error < 0.02 * standard.gain_dollars
    assert abs(draft.gain_share_of_wealth - share) < draft.gain_share_of_wealth_error < share / 2


def test_a_share_of_wealth_is_never_given_without_its_error(monkeypatch):
    scenario, means = model(**LATE, **{"numerics.level": "draft"}), workers.means
    coarse = scenario.coarser().related(NO_BOND).solver
    monkeypatch.setattr(
        workers, "means", lambda s: means(s)._replace(wealth=0.0 if s is coarse else 30_000.0)
    )
    figures = scenario.welfare()
    assert figures.gain_dollars > 0
    for name in ("gain_share_of_wealth", "gain_share_of_wealth_error"):
        assert figures[name].isnull()
        assert "nan_means" in figures[name].attrs


def test_there_is_no_share_of_wealth_if_nobody_saves():
    figures = model(**LATE, **{"preferences.discount": 0.3, "numerics.level": "draft"}).welfare()
    assert np.isnan(figures.gain_share_of_wealth)
    assert figures.gain_dollars == pytest.approx(0, abs=1e-3)
