"""The solver against closed forms, HARK, a separately computed table, and identities."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq
from scipy.stats import lognorm

import lifesweep
from lifesweep.models.evaluate import evaluate
from lifesweep.models.household.solution import CASH
from lifesweep.models.vilda.model import Vilda
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.numerics import threads
from lifesweep.scenarios.compose import compose

# Percent, by age and wealth, from a slow solver that maximises directly; good to about 0.005.
REFERENCE = [
    [0.461, 0.477, 0.490, 0.502],
    [0.329, 0.348, 0.364, 0.377],
    [0.166, 0.185, 0.202, 0.217],
    [0.072, 0.089, 0.105, 0.121],
]
STATIC = {"mortality.trend_scale": 0, "mortality.shock_scale": 0}


def model(**changes):
    return Vilda(Parameters().replace(changes))


def break_even(*overrides):
    (scenario,) = compose("break_even", list(overrides)).scenarios
    return evaluate(scenario.build(), ["break_even"])["break_even"]


def test_break_even_table_matches_the_reference():
    table = break_even().squeeze("holding")
    assert (table.status == "ok").all()
    np.testing.assert_allclose(100 * table.break_even, REFERENCE, atol=0.005)
    assert (table.error < 1.5e-4).all()


def test_lent_threads_change_no_bit():
    alone = model().solver().year(60)
    assert alone.values.size >= 3 * threads._LEAST_POINTS
    with threads.using(3):
        shared = model().solver().year(60)
    for name in ("values", "fractions", "shares"):
        np.testing.assert_array_equal(getattr(shared, name), getattr(alone, name))


@pytest.mark.slow
def test_errors_cover_the_gap_to_a_finer_solution():
    hard = ("preferences.risk_aversion=10", "break_even.ages=[50,65]")
    fine = break_even(*hard, "numerics=fine").break_even
    for level, promised in (("draft", 5e-4), ("standard", np.maximum(1e-4, 0.02 * fine))):
        table = break_even(*hard, f"numerics={level}")
        miss = abs(table.break_even - fine)
        assert (miss < promised).all()
        assert (miss < table.error).all()


def test_without_mortality_shocks_the_annuities_are_worth_the_same():
    assert abs(break_even("mortality.shock_scale=0").break_even).max() < 1e-7


def test_a_loading_makes_no_difference_to_the_retired():
    table = break_even("break_even.ages=[65,70]", "numerics=draft")
    assert (table.status.sel(age=65) == "ok").all()
    assert (table.status.sel(age=70) == "indeterminate").all()


def test_policy_matches_hark():
    hark = pd.read_csv(Path(__file__).parent / "data/hark_no_annuity.csv")
    solution = model(**STATIC, **{"annuity.kind": "none", "income.mean_one": True}).solution()
    ours = solution.sel(age=hark.age.to_xarray(), cash=hark.cash.to_xarray(), holding=0)
    np.testing.assert_allclose(ours.consumption, hark.consumption, rtol=0.003)
    np.testing.assert_allclose(ours.stock_share, hark.stock_share, atol=0.005)


@pytest.mark.parametrize("risk_aversion", [2, 4.3, 10])
def test_a_retiree_with_no_pension_holds_the_constant_share(risk_aversion):
    """Merton's and Samuelson's share solves E[excess x portfolio return^-risk aversion] = 0."""
    log_sd = np.sqrt(np.log(1 + (0.2 / 1.06) ** 2))
    stock = lognorm(log_sd, scale=1.06 * np.exp(-(log_sd**2) / 2))

    def condition(share):
        return stock.expect(lambda r: (r - 1.02) * (1.02 + share * (r - 1.02)) ** -risk_aversion)

    changes = {"income.replacement": 1e-4, "preferences.risk_aversion": risk_aversion}
    solution = model(**STATIC, **changes, **{"annuity.kind": "none"}).solution()
    shares = solution.stock_share.sel(age=[70, 90], cash=[20, 50])
    np.testing.assert_allclose(shares, brentq(condition, 0.01, 0.99), atol=1e-3)


def test_purchases_rise_with_cash_where_the_choice_has_local_maxima():
    solution = model(**STATIC).solution().sel(age=[45, 55], holding=0, cash=slice(1, 40))
    assert (solution.purchase.diff("cash") > 0).all()


def test_an_annuity_that_nobody_buys_is_worth_nothing():
    gain = model(**STATIC, **{"annuity.loading": 2}).welfare().consumption_gain
    assert abs(gain) < 2e-5


def test_the_top_follows_a_rich_household_and_the_error_covers_the_rest():
    rich = STATIC | {"preferences.risk_aversion": 0.5, "household.wealth": 20}
    low, high = (model(**rich, **{"numerics.max_wealth": top}).welfare() for top in (150, 3000))
    gap = abs(low.consumption_gain - high.consumption_gain)
    assert gap < min(0.01 * high.consumption_gain, low.error)


def test_an_extra_option_never_lowers_the_value():
    dear, cheap = (
        model(**{"annuity.loading": loading, "mortality.shock_scale": 0}).value()
        for loading in (0.3, 0)
    )
    none = model(**{"annuity.kind": "none", "mortality.shock_scale": 0}).value()
    assert (cheap > dear).all()
    assert (dear > none).all()


def test_log_utility_is_the_limit_of_its_neighbours():
    below, log, above = (
        model(**STATIC, **{"preferences.risk_aversion": r}).value() for r in (0.999, 1, 1.001)
    )
    np.testing.assert_allclose(log, (below + above) / 2, atol=1e-6)


def test_welfare_error_covers_the_gap_to_a_finer_solution():
    standard, fine = (
        model(**STATIC, **{"numerics.level": level}).welfare() for level in ("standard", "fine")
    )
    assert abs(standard.consumption_gain - fine.consumption_gain) < standard.error
    assert standard.error < 0.02 * fine.consumption_gain


def test_diagnostics_show_a_coarse_grid():
    def euler(points):
        overrides = ["annuity.kind=none", "mortality=static", f"numerics.wealth_points={points}"]
        return lifesweep.solve("vilda", overrides)["diagnostics"].euler_mean.item()

    assert euler(60) < -4.5
    assert euler(10) > euler(60) + 1


def test_the_grid_grows_to_cover_the_states_that_are_valued():
    table = {**STATIC, "break_even.wealth": [2, 400], "break_even.holding": [0, 3]}
    found = model(**table, **{"numerics.max_wealth": 5}).value()
    tall = model(**table, **{"numerics.max_wealth": 1e5}).value()
    np.testing.assert_allclose(found, tall, atol=3e-3)


@pytest.mark.parametrize(("risk_aversion", "air"), [(2, 0.02), (1, 0.04), (3, 0.06)])
def test_the_solution_is_found_where_almost_nothing_is_saved(risk_aversion, air):
    """In each case a search at age 66 follows a narrow ridge next to zero savings."""
    changes = {"preferences.risk_aversion": risk_aversion, "annuity.air": air}
    solver = model(**changes, **{"annuity.kind": "non_participating"}).solver()
    choice = solver.choose_best(66, CASH, np.zeros(1))
    assert (np.diff(choice.value) > 0).all()
    assert (np.diff(CASH - choice.savings - choice.purchase) > 0).all()
