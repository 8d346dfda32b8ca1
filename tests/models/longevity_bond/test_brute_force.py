"""The solver against brute force, on a life of four years in which mortality risk is large."""

from dataclasses import replace
from functools import cache

import brute_force_longevity_bond as brute_force
import numpy as np
import pytest
from brute_force_longevity_bond import Problem

from lifesweep.models.longevity_bond.model import LongevityBond
from lifesweep.models.longevity_bond.parameters import Parameters

TOLERANCE = 1e-4  # in log consumption
BASE, LOG = Problem(), Problem(risk_aversion=1)
# Each problem, and the one from which it must differ by far more than the tolerance.
VARIANTS = {
    "base": (BASE, Problem(bond=False)),
    "log_utility": (LOG, BASE),
    "stochastic_benefits": (Problem(benefits="stochastic"), BASE),
    "joy_of_giving": (Problem(bequest="joy_of_giving", bequest_weight=2), BASE),
    "altruistic": (Problem(bequest="altruistic"), BASE),
    "child_at_log_utility": (Problem(1, bequest="altruistic", bequest_weight=0.5), LOG),
    "correlated_income": (Problem(correlation=-0.35), BASE),
    "uncertain_drift": (Problem(drift_se=3), BASE),
    "renshaw_haberman": (Problem(cohort_effect=-0.5), BASE),
    "no_early_retirement": (Problem(last_working_years=(66,)), BASE),
    "wider_household": (
        Problem(
            eis=0.6, bequest="joy_of_giving", bequest_weight=3, threshold=0.5, hazard_scale=1.4
        ),
        Problem(bequest="joy_of_giving", bequest_weight=3, threshold=0.5, hazard_scale=1.4),
    ),
    "no_late_retirement": (Problem(last_working_years=(65,)), BASE),
}

solve = cache(brute_force.solve)


def model(problem):
    """Both sides take five Gauss-Hermite nodes a shock, so they solve the same problem."""
    mortality = {
        "first_age": brute_force.FIRST_AGE,
        "a": brute_force.A,
        "b": brute_force.B,
        "k": brute_force.K,
        "drift": brute_force.DRIFT,
        "sd": brute_force.SD,
        "drift_se": problem.drift_se,
        "kind": "lee_carter",
    }
    if problem.cohort_effect:
        mortality |= {"kind": "renshaw_haberman", "cohort_effect": problem.cohort_effect}
    settings = {
        "mortality": mortality,
        "household": {
            "age": brute_force.FIRST_AGE,
            "last_age": brute_force.LAST_AGE,
            "wealth": brute_force.WEALTH,
            "hazard_scale": problem.hazard_scale,
        },
        "preferences": {
            "risk_aversion": problem.risk_aversion,
            "bequest": problem.bequest,
            "bequest_weight": problem.bequest_weight,
            "bequest_threshold": problem.threshold,
            "eis": problem.eis,
        },
        "income": {
            "permanent_sd": brute_force.PERMANENT_SD,
            "transitory_sd": brute_force.TRANSITORY_SD,
            "replacement": brute_force.REPLACEMENT,
            "benefits": problem.benefits,
            "longevity_correlation": problem.correlation,
            "earliest_retirement": min(problem.last_working_years),
            "latest_retirement": max(problem.last_working_years),
        },
        "bond": {"premium": brute_force.PREMIUM, "volatility": brute_force.VOLATILITY},
        "numerics": {"level": "fine", "shock_points": len(brute_force.NORMAL)},
    }
    return LongevityBond(Parameters.model_validate(settings))


@pytest.mark.parametrize(("problem", "neighbour"), VARIANTS.values(), ids=VARIANTS)
def test_value_and_gain(problem, neighbour):
    expected, without = solve(problem), solve(replace(problem, bond=False))
    figures = model(problem).welfare()
    assert abs(np.log(expected.consumption / solve(neighbour).consumption)) > 10 * TOLERANCE
    assert abs(np.log(figures.certainty_equivalent.item() / expected.consumption)) < TOLERANCE

    rise = expected.consumption - without.consumption
    assert figures.consumption_gain.item() == pytest.approx(rise / without.consumption, rel=0.01)
    assert figures.gain_dollars.item() == pytest.approx(rise * expected.annuity, rel=0.01)


def test_gain_as_a_share_of_wealth_at_65():
    """A year of interest is in both the gain and the wealth."""
    expected, without = solve(BASE), solve(Problem(bond=False))
    share = (expected.consumption - without.consumption) * expected.annuity / without.savings
    assert model(BASE).welfare().gain_share_of_wealth.item() == pytest.approx(share, rel=0.01)
