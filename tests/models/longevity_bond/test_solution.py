"""The stored policies against direct calculations, and their errors against a finer solve."""

import numpy as np
import pytest
from scipy.optimize import minimize

import lifesweep
from lifesweep.models.longevity_bond import solution
from lifesweep.models.longevity_bond.model import LongevityBond
from lifesweep.models.longevity_bond.parameters import Parameters

SHORT = {"household.age": 62, "household.last_age": 76}


def model(changes):
    return LongevityBond(Parameters().replace(SHORT | changes))


def riskless_mortality(changes):
    scenario = model({"mortality.shock_scale": 0} | changes)
    table = scenario.solution().squeeze()
    return table, [scenario.solver.states.survival(age).item() for age in scenario.ages]


@pytest.mark.parametrize(("premium", "share"), [(0.04, 1), (0, 0), (-1e-6, 0), (1e-6, 1)])
def test_a_riskless_bond_is_all_or_nothing(premium, share):
    """A rich and patient retiree, whose wealth grows far past the stored cash, never runs out."""
    changes = {"market.rate": 0.2, "preferences.discount": 1.05, "preferences.risk_aversion": 0.7}
    table, survival = riskless_mortality(changes | {"bond.volatility": 0, "bond.premium": premium})
    assert table.bond_share.min() == table.bond_share.max() == share
    gross, years = 1.2 + share * premium, np.arange(11)
    growth = np.cumprod([1, *(1.05 * gross * np.array(survival[4:-1])) ** (1 / 0.7)])
    expected = (100 + 0.68212 * np.sum(gross ** -years[1:])) / (growth @ gross**-years)
    stored = table.consumption.sel(age=66, employment="retired", cash=100)
    assert stored.item() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("premium", [0, 0.004])
def test_the_last_choice_against_a_direct_search(premium):
    table, survival = riskless_mortality({"bond.volatility": 0.1, "bond.premium": premium})
    shocks, weights = np.polynomial.hermite_e.hermegauss(15)
    weights *= 0.98 * survival[-2] / weights.sum()
    for cash in (0.8, 2, 100):

        def loss(choice, cash=cash):
            later = cash * choice[0] * (1.015 + choice[1] * (premium - 0.1 * shocks)) + 0.68212
            return 1e4 * ((1 - choice[0]) ** -2 + weights @ (later / cash) ** -2)

        bounds = [(0, 0.9), (0, 1)]
        saved, share = minimize(loss, [0.3, 0.5], bounds=bounds, method="Powell", tol=1e-12).x
        stored = table.sel(age=75, employment="retired", cash=cash)
        assert stored.consumption.item() == pytest.approx(cash * (1 - saved), rel=3e-4)
        assert stored.bond_share.item() == pytest.approx(share, abs=0.002)


def test_cells_without_a_flag_have_the_promised_accuracy():
    changes = {"mortality.projection": "uk_gad", "bond.volatility": 0.1, "bond.premium": 0.001}
    table = model(changes).solution()
    finer = solution._table(model(changes | {"numerics.level": "fine"}).taller(4))
    accuracy = {"consumption": 0.003 * table.consumption, "bond_share": 0.02}
    for name in ("consumption", "bond_share", "last_working_year"):
        gap, flagged = abs(table[name] - finer[name].values), table[f"{name}_flag"] > 0
        assert not (gap > accuracy.get(name, 0)).where(~flagged, False).any()
        assert (gap > table[f"{name}_error"]).mean() < 0.002
        assert flagged.mean() < 0.05


def test_a_state_beside_the_jump_to_retirement_is_flagged(monkeypatch):
    scenario = model({"mortality.shock_scale": 0})
    solver, cash = scenario._solver_for(200), np.linspace(0.5, 20, 40_000)
    plans = solver.worker(65, cash, solver.origin(65))
    threshold = cash[np.argmax(plans[False].values > plans[True].values)]
    monkeypatch.setattr(solution.solution, "CASH", np.array([0.5, threshold * 1.001, 50, 70, 100]))
    worker = scenario.solution().squeeze().sel(age=65, employment="working")
    for name in ("consumption_flag", "last_working_year_flag"):
        assert worker[name][1] > 0
        assert worker[name][-1] == 0


def test_the_stored_variables():
    overrides = ["outputs=[solution]", "mortality=static", "numerics=draft", "household.age=64"]
    table = lifesweep.solve("longevity_bond", overrides)["solution"].to_dataset()
    assert set(table.coords) == {"age", "employment", "cash"}
    assert (table.bond_share.isnull() == table.bond_share_error.isnull()).all()
