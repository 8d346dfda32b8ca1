"""Scenarios that strain a solver, at `standard` with no further setting.

The right values are from a solver that shares no code with ours, with mortality on its trend:

    python tests/support/direct_search_vilda.py defaults,generous_pension,patient 12
    python tests/support/direct_search_vilda.py transitory,permanent 8 12 18
"""

import functools

import joint_scenarios as joint
import numpy as np
import pytest

import lifesweep
from lifesweep.errors import InputError
from lifesweep.models.vilda.model import Vilda

each_mortality = pytest.mark.parametrize(
    "mortality", ["trend", pytest.param("baseline", marks=pytest.mark.slow)]
)


@functools.cache
def solved(output, *overrides, model="vilda"):
    return lifesweep.solve(model, [f"outputs=[{output}]", *overrides])[output].to_dataset()


def consumption_rises_with_cash(solution):
    return bool((solution.consumption.diff("cash") > 0).all())


def assert_policies(solution, right):
    on_trend = {axis: 0 for axis in solution.dims if axis.startswith("mortality")}
    for (age, cash, holding), (consumption, fund_share) in right.items():
        cell = solution.sel(age=age, cash=cash, holding=holding, **on_trend)
        assert cell.consumption.item() == pytest.approx(consumption, rel=0.003), (age, cash)
        assert cell.fund_stock_share.item() == pytest.approx(fund_share, abs=0.02), (age, cash)


def test_a_holding_worth_far_more_than_cash_has_the_right_policy():
    assert_policies(solved("solution"), {(40, 1, 1): (0.8094, 0.265)})


def test_policies_on_trend_are_right_across_ages_and_wealth():
    right = {(30, 2, 0): (0.8613, 1.0), (66, 5, 0.5): (1.1873, 0.346), (90, 20, 2): (4.5737, 0.270)}
    assert_policies(solved("solution", "mortality=trend"), right)


@each_mortality
def test_no_stocks_are_held_when_they_pay_less_than_bonds(mortality):
    solution = solved("solution", "market.stock_mean=0.01", f"mortality={mortality}")
    assert solution.stock_share.max() <= 0.02
    assert solution.fund_stock_share.max() <= 0.02


def test_consumption_is_smooth_at_high_cash_and_old_ages():
    solution = solved("solution")
    assert consumption_rises_with_cash(solution)
    # It is concave in cash, so no point lies below its neighbours' chord by more than the accuracy.
    for part in solution.sel(cash=slice(10, None)), solution.sel(age=slice(90, None)):
        cash, consumption = part.cash.values, part.consumption.transpose(..., "cash").values
        weight = (cash[1:-1] - cash[:-2]) / (cash[2:] - cash[:-2])
        chord = (1 - weight) * consumption[..., :-2] + weight * consumption[..., 2:]
        below, flag = chord / consumption[..., 1:-1] - 1, part.consumption_flag
        assert below[flag.transpose(..., "cash").values[..., 1:-1] == 0].max() < 0.003
        assert below.max() < 0.006


def test_the_fund_share_does_not_overshoot_where_its_split_stops_mattering():
    """More cash makes the pension a smaller part of wealth, so the share falls to Merton's."""
    old = solved("solution").fund_stock_share.sel(age=slice(100, 119), holding=slice(0.1, None))
    share = old.transpose(..., "cash").values
    assert (share - np.minimum.accumulate(share, axis=-1)).max() < 0.03
    assert share.min() > 0.21


@pytest.mark.parametrize("name", ["stock_share", "fund_stock_share"])
def test_shares_do_not_zigzag_at_high_cash_and_old_ages_unless_flagged(name):
    solution = solved("solution")
    for part in solution.sel(cash=slice(10, None)), solution.sel(age=slice(90, None)):
        share = part[name].where(part[f"{name}_flag"] == 0)
        steps = np.diff(share.transpose(..., "cash").values)
        turns = steps[..., 1:] * steps[..., :-1] < 0
        heights = np.minimum(abs(steps[..., 1:]), abs(steps[..., :-1]))
        # Two neighbours that are each within 0.02 can be 0.04 apart, but hardly any may be.
        assert heights[turns].max(initial=0) < 0.04
        assert (heights[turns] > 0.02).sum() < 1e-4 * heights.size
        assert share.count() > 0.5 * part[name].count()


@pytest.mark.parametrize(
    ("overrides", "right"),
    [
        (
            "preferences.risk_aversion=2 preferences.discount=0.98 income.replacement=0.7 "
            "annuity.kind=non_participating",
            {
                (40, 1, 1): (0.8019, 0.749),
                (66, 5, 0.5): (1.4384, 1.0),
                (90, 20, 2): (5.9058, 0.766),
            },
        ),
        (
            "preferences.risk_aversion=2.5 preferences.discount=0.99 annuity.air=0.02",
            {
                (40, 1, 1): (0.7822, 0.543),
                (66, 5, 0.5): (1.1549, 0.675),
                (90, 20, 2): (5.2678, 0.528),
            },
        ),
    ],
    ids=["generous_pension", "patient"],
)
@each_mortality
def test_a_flat_choice_in_the_last_working_year_is_found(mortality, overrides, right):
    solution = solved.__wrapped__("solution", *overrides.split(), f"mortality={mortality}")
    assert consumption_rises_with_cash(solution)
    if mortality == "trend":
        assert_policies(solution, right)


# `on_trend` extrapolates the three densities, and `doubt` is about the size of that step.
# Mortality shocks lower the gain by `shift`: ours with them less ours without, on the same grid.
@pytest.mark.parametrize(
    ("shock", "on_trend", "doubt", "shift"),
    [
        ("income.transitory_sd=0.45", 0.04516, 0.0001, 0.00055),
        ("income.permanent_sd=0.2", 0.0813, 0.0006, 0.0024),
    ],
)
@each_mortality
def test_welfare_is_right_when_it_depends_on_a_far_tail(mortality, shock, on_trend, doubt, shift):
    welfare = solved("welfare", "preferences.risk_aversion=10", shock, f"mortality={mortality}")
    right = on_trend - shift * (mortality == "baseline")
    gap = abs(welfare.consumption_gain.item() - right)
    assert gap <= 0.01 * right + doubt
    assert gap <= welfare.error.item() + doubt
    assert welfare.error.item() <= 0.02 * right
    if "transitory" in shock:
        assert welfare.far_tail.item()


@pytest.mark.slow
def test_lives_with_log_utility_stay_on_the_grid():
    results = lifesweep.solve("vilda", ["outputs=[profiles]", "preferences.risk_aversion=1"])
    profiles = results["profiles"].to_dataset()
    assert results["diagnostics"]["outside_share"].item() < 1e-4
    assert (profiles.consumption.sel(statistic="q05") > 0).all()
    # Merton's share is 1.1, and a pension only raises it.
    assert profiles.fund_bond_share.sel(age=slice(67, 110), statistic="mean").max() < 0.02


def test_a_survival_of_zero_gives_a_figure():
    cohort = "mortality=rh_late", "mortality.projection=uk_gad", "household.age=30"
    welfare, shorter = (solved("welfare", *cohort, f"household.last_age={n}") for n in (110, 105))
    gain = welfare.consumption_gain.item()
    assert 0 < welfare.error.item() <= 0.02 * gain  # twice a shift that is within the accuracy
    assert solved("pricing", *cohort, "household.last_age=110").survival_mean[-1] < 1e-3
    # Next to nobody lives through the last five years.
    assert gain == pytest.approx(shorter.consumption_gain.item(), rel=0.02)


@pytest.mark.slow
def test_a_profiles_numerical_error_covers_the_gap_to_a_finer_solve():
    settings = joint.Settings()
    found = joint.check("vilda", ["simulation.lives=2000"], settings, ["profiles"])["profiles"]
    assert "failure" not in found
    assert found["covered_with_sampling"] >= 0.98 * found["figures"], found
    assert found["misleading"] <= 0.001 * found["promised"], found


@pytest.mark.slow
def test_pla_consumption_rises_with_cash_at_high_risk_aversion():
    solution = solved("solution", "preferences.risk_aversion=10", model="pla")
    assert consumption_rises_with_cash(solution)


def test_an_absurd_panel_is_refused():
    with pytest.raises(InputError, match=r"simulation\.keep"):
        lifesweep.solve("vilda", ["outputs=[panel]", "simulation.keep=1e12"])


def test_running_out_of_memory_is_explained(monkeypatch):
    monkeypatch.setattr(Vilda, "welfare", lambda self: np.empty(2**58))
    with pytest.raises(InputError, match="memory"):
        lifesweep.solve("vilda", ["outputs=[welfare]"])


def test_a_search_that_steps_to_no_consumption_is_made_again():
    """One grid point of this scenario's refined solve starts at the bottom of a ripple."""
    overrides = """
        preferences.risk_aversion=3.9536 preferences.eis=1.2301 preferences.bequest=joy_of_giving
        preferences.bequest_threshold=0.7163 preferences.bequest_weight=6.5116
        mortality.shock_scale=0.8213 mortality.trend_scale=0.3486 household.hazard_scale=0.7467
        household.wealth=7.0442 household.age=111 household.last_age=115 household.stock_share=1
        income.permanent_sd=0.0931 income.transitory_sd=0.0997 income.mean_one=true
        income.retirement_age=113 market.rate=0.0186 market.stock_mean=0.0807 market.stock_sd=0.2907
        annuity.pricing=fair annuity.fee=0.0103 annuity.payout_age=115 break_even.ages=[112]
        annuity.first_purchase_age=111 annuity.last_purchase_age=112 simulation.lives=500
    """
    profiles = solved("profiles", *overrides.split())
    assert (profiles.consumption.sel(statistic="mean") > 0).all()
