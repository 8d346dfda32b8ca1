"""Survival, life expectancy and annuity factors, against closed forms and simulation."""

import numpy as np
import pytest
from scipy.special import ndtri

from lifesweep.mortality.cbd import CBD
from lifesweep.mortality.laws import Exponential
from lifesweep.mortality.lee_carter import LeeCarter, RenshawHaberman
from lifesweep.mortality.life_table import LifeTable
from lifesweep.mortality.states import MortalityStates
from lifesweep.mortality.survival import (
    annuity_factor,
    from_age,
    life_expectancy,
    period_table,
    survival_curve,
)


def test_a_constant_hazard_gives_a_geometric_sum():
    ratio = np.exp(-0.05) / 1.03
    factor = annuity_factor(Exponential().process(65, 104), 0.03, deferral=10)
    assert factor == pytest.approx((ratio**10 - ratio**40) / (1 - ratio))


@pytest.mark.parametrize(("sex", "price"), [("male", 13.64645), ("female", 15.58935)])
def test_the_annuity_factors_of_milevsky_and_huang(sex, price):
    process = LifeTable(sex=sex).process(65, 115)
    assert annuity_factor(process, 0.03) == pytest.approx(price, abs=1e-5)


@pytest.mark.parametrize(
    "mortality", [CBD(shock_scale=3), RenshawHaberman(projection="uk_gad", drift_se=0.5)]
)
def test_the_curve_is_the_mean_over_simulated_paths(mortality):
    process, random = mortality.process(60, 105), np.random.default_rng(1)
    factors, alive = np.zeros((40_000, process.factors)), np.ones(40_000)
    for year, expected in enumerate(survival_curve(process)):
        assert abs(alive.mean() - expected) < 4 * alive.std() / 200 + 1e-12
        alive = alive * process.survival(60 + year, factors)
        factors += process.step_sd[year] * random.standard_normal(factors.shape)


@pytest.mark.parametrize("mortality", [CBD(), LeeCarter()])
def test_the_solvers_nodes_give_the_same_annuity_factor(mortality):
    process = mortality.process(65, 110)
    states = MortalityStates(process, (7, 5), (7, 5))
    price = states.on_trend(65) @ states.annuity_due(1 / 1.03)[0]
    assert annuity_factor(process, 0.03) == pytest.approx(price, rel=1e-5)


def test_a_period_table_holds_one_year_of_the_trend():
    cbd = CBD()
    level, slope = cbd.level + 47 * cbd.level_drift, cbd.slope + 47 * cbd.slope_drift
    table = period_table(cbd.process(20, 120), 67)
    np.testing.assert_allclose(table.trend, level + slope * np.arange(20, 121), atol=1e-12)


@pytest.mark.parametrize(
    ("sex", "projection", "rises"),
    [
        ("male", "historical", [1.7, 2.4, 3.2]),
        ("male", "us_ssa", [0.4, 2.4, 4.2]),
        ("male", "uk_gad", [-0.8, 3.4, 6.7]),
        ("female", "us_ssa", [-0.5, 1.6, 3.6]),
    ],
)
def test_quartiles_of_the_rise_in_life_expectancy_at_67(sex, projection, rises):
    process = LeeCarter(sex=sex, projection=projection).process(30, 110)

    def at_67(age, factor):
        return life_expectancy(from_age(period_table(process, age, factor), 67))

    quartiles = ndtri([0.75, 0.5, 0.25]) * np.sqrt(process.variance(67))
    assert [at_67(67, z) - at_67(30, 0) for z in quartiles] == pytest.approx(rises, abs=0.05)
