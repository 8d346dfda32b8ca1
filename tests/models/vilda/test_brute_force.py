"""The solver against brute force, on short lives in which mortality risk is large."""

from dataclasses import fields, replace

import numpy as np
import pytest
import shared_risk
from brute_force_vilda import Problem, log_equivalent_consumption
from scipy.optimize import brentq

from lifesweep.models.evaluate import evaluate
from lifesweep.models.vilda.model import Vilda
from lifesweep.models.vilda.parameters import Parameters

# A short life leaves the borrowing limit's kink unsmoothed, so it needs more than the usual grid.
REFINED = {
    "numerics.level": "fine",
    "numerics.wealth_points": 80,
    "numerics.holding_points": 48,
    "numerics.shock_points": 15,
    "numerics.mortality_points": 5,
    "numerics.second_mortality_points": 3,
    "numerics.max_wealth": 40,
}


def model(problem, cells, **changes):
    ages, wealth, holding = (sorted(set(axis)) for axis in zip(*cells, strict=True))
    settings = {
        "household.age": problem.first_age,
        "household.last_age": problem.last_age,
        "income.retirement_age": problem.retirement_age,
        "annuity.kind": problem.kind,
        "annuity.loading": problem.loading,
        "annuity.air": problem.air,
        "preferences.risk_aversion": problem.risk_aversion,
        "mortality.shock_scale": problem.shock_scale,
        "preferences.eis": problem.eis,
        "preferences.bequest": "joy_of_giving" if problem.bequest else "none",
        "preferences.bequest_weight": problem.bequest or 1,
        "preferences.bequest_threshold": problem.threshold,
        "household.hazard_scale": problem.hazard_scale,
        "household.stock_share": problem.stock_share,
        "annuity.fund_share": problem.fund_share,
        "annuity.payout_age": problem.payout_age,
        "annuity.first_purchase_age": problem.purchase_ages and problem.purchase_ages[0],
        "annuity.last_purchase_age": problem.purchase_ages and problem.purchase_ages[-1],
        "annuity.fee": problem.fee,
        "income.stock_correlation": problem.correlation,
        "break_even.ages": ages,
        "break_even.wealth": wealth,
        "break_even.holding": holding,
    }
    if problem.passed_on < 1:
        own = {"annuity.kind": "own", "passed_on": problem.passed_on}
        return shared_risk.Model(shared_risk.Parameters().replace(settings | changes | own))
    return Vilda(Parameters().replace(settings | changes))


def assert_values_agree(problem, cells, tolerance):
    """In log consumption: access to annuities is worth about 0.2, and their kind about 0.003."""
    expected = [log_equivalent_consumption(problem, *cell) for cell in cells]
    for numerics, allowed in ((REFINED, tolerance), ({}, 1e-3)):
        table = model(problem, cells, **numerics).value()
        found = [table.sel(age=a, wealth=w, holding=h).item() for a, w, h in cells]
        np.testing.assert_allclose(found, expected, atol=allowed, rtol=0)


@pytest.mark.parametrize("risk_aversion", [1, 5])
@pytest.mark.parametrize(
    ("kind", "loading"),
    [
        ("none", 0),
        ("participating", 0),
        pytest.param("non_participating", 0, marks=pytest.mark.slow),
        ("non_participating", 0.3),
    ],
)
def test_two_working_years_and_two_retired(kind, loading, risk_aversion):
    cells = [(100, 3.0, 0.0), (101, 2.0, 0.0), (102, 3.0, 0.0)]
    if kind != "none":
        cells += [(100, 2.0, 0.5), (101, 3.0, 0.5), (102, 2.0, 0.5)]
    assert_values_agree(Problem(100, 102, 103, kind, risk_aversion, loading), cells, 6e-5)


@pytest.mark.parametrize("air", [0.0, 0.06])
@pytest.mark.parametrize("kind", ["participating", "non_participating"])
def test_one_working_year_and_three_retired(kind, air):
    cells = [(age, w, h) for age in (100, 101) for w in (1.0, 5.0) for h in (0.0, 0.5)]
    assert_values_agree(Problem(100, 101, 103, kind, loading=0.05, air=air), cells, 2e-5)


RETIRED, WORKING = (100, 101, 103), (100, 102, 102)
HOUSEHOLDS = {
    "impatient giver": Problem(
        *RETIRED, "participating", eis=0.5, bequest=2, hazard_scale=1.5, fee=0.02
    ),
    "unit elasticity, buying in retirement": Problem(
        *RETIRED, "non_participating", 3, 0.1, eis=1, purchase_ages=(101, 102), fund_share=0.8
    ),
    "log risk aversion, a luxury bequest": Problem(
        *RETIRED, "participating", 1, eis=0.3, bequest=0.5, threshold=0.5, purchase_ages=(100, 101)
    ),
    "longevity insurance under rules": Problem(
        *RETIRED,
        "participating",
        eis=1.5,
        hazard_scale=0.6,
        stock_share=((100, 0.9), (102, 0.1)),
        fund_share=((99, 0), (101, 0.6)),
        payout_age=103,
    ),
    "stock-like wages": Problem(
        *WORKING, "participating", 4, eis=0.6, bequest=3, threshold=1, correlation=0.6
    ),
    "payouts at work": Problem(
        *WORKING, "non_participating", payout_age=101, correlation=-0.5, stock_share=0.7, fee=0.03
    ),
    "a contract of her own": Problem(
        *RETIRED, "participating", eis=0.5, passed_on=0.4, bequest=0.3, fee=0.01
    ),
}


@pytest.mark.parametrize("problem", HOUSEHOLDS.values(), ids=HOUSEHOLDS)
def test_the_wider_household_with_several_keys_at_once(problem):
    cells, tolerance = [(100, 4.0, 0.0), (100, 2.0, 0.5), (101, 3.0, 0.5)], 4e-5
    assert_values_agree(problem, cells, tolerance)

    # Each key matters by far more than that, so none can have been ignored.
    table = model(problem, cells).value()
    for field in fields(problem)[8:]:
        if getattr(problem, field.name) != field.default:
            plainer = model(replace(problem, **{field.name: field.default}), cells).value()
            assert abs(plainer - table).max() > 5 * tolerance, field.name


@pytest.mark.parametrize("cell", [(100, 4.0, 0.0), (100, 4.0, 0.5)])
def test_break_even_loading(cell):
    target = log_equivalent_consumption(Problem(100, 101, 103, "participating"), *cell)

    def gap(loading):
        problem = Problem(100, 101, 103, "non_participating", loading=loading)
        return log_equivalent_consumption(problem, *cell) - target

    expected = brentq(gap, -0.1, 0.1, xtol=1e-7)
    search = {
        "break_even.parameter": "annuity.loading",
        "break_even.benchmark": {"annuity.kind": "participating"},
    }
    scenario = model(Problem(100, 101, 103, "non_participating"), [cell], **search)
    found = evaluate(scenario, ["break_even"])["break_even"]
    assert abs(expected) > 1e-3
    assert abs(found.break_even.item() - expected) < min(found.error.item(), 1e-4)
