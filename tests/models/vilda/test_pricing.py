"""The output `pricing`, against published figures and plain Monte Carlo."""

import numpy as np
import pytest

from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.pricing import pool_years, pricing

TAILS = [0.05, 0.95]


@pytest.fixture(scope="module")
def default():
    return pricing(Parameters())


@pytest.fixture(scope="module")
def figure_1():
    changes = {"income.retirement_age": 65, "annuity.air": 0.04, "mortality.shock_scale": 0}
    return pricing(Parameters().replace(changes))


def simulate_survival(age, years_of_trend, paths):
    """By age and path, the chance of living from `age`, straight from the paper's equations."""
    random = np.random.default_rng(1)
    drift = np.array([-0.0337497, 0.0003242])
    root = np.linalg.cholesky([[0.0019766, -0.0000291], [-0.0000291, 0.0000006]])
    a = np.tile([-10.1502416, 0.0904819] + years_of_trend * drift, (paths, 1))
    alive = [np.ones(paths)]
    for t in range(age, 120):
        alive.append(alive[-1] / (1 + np.exp(a[:, 0] + a[:, 1] * t)))
        a += drift + random.standard_normal((paths, 2)) @ root.T
    return np.array(alive)


@pytest.mark.parametrize(
    ("trend", "to_70", "to_100", "years"),
    [(0, 0.79563, 0.03837, 59.677), (1, 0.87459, 0.08724, 64.478)],
)
def test_survival_without_shocks(trend, to_70, to_100, years):
    found = pricing(
        Parameters().replace({"mortality.shock_scale": 0, "mortality.trend_scale": trend})
    )
    np.testing.assert_allclose(found.survival_mean.sel(age=[70, 100]), [to_70, to_100], atol=5e-6)
    assert found.years_left_mean == pytest.approx(years, abs=5e-4)
    np.testing.assert_allclose(found.cumulated_adjustment_factor, 1, atol=1e-9)
    np.testing.assert_allclose(found.implied_loading.sel(age=slice(66)), 0, atol=1e-12)


def test_survival_with_shocks(default):
    medians = default.sel(quantile=0.5)
    np.testing.assert_allclose(medians.survival.sel(age=[70, 100]), [0.87, 0.09], atol=0.005)
    assert medians.years_left == pytest.approx(64.5, abs=0.1)
    extremes = default.survival.sel(age=70, quantile=[0.01, 0.99])
    np.testing.assert_allclose(extremes, [0.828, 0.908], atol=0.002)


def test_fair_prices(default):
    prices = default.fair_price.sel(mortality_state="trend", age=[20, 66])
    np.testing.assert_allclose(prices, [14.025, 15.404], atol=5e-4)


@pytest.mark.parametrize(
    ("state", "age", "extreme", "solvency"),
    [("initial", 20, 0.312, 0.211), ("initial", 66, 0.134, 0.088), ("trend", 66, 0.122, 0.081)],
)
def test_implied_loadings(default, state, age, extreme, solvency):
    loading = default.implied_loading.sel(mortality_state=state, age=age)
    assert loading.sel(confidence=0.995) == pytest.approx(solvency, abs=0.0006)
    # A simulated 99.99% quantile rests on a few dozen draws, so the reference is less sharp.
    assert loading.sel(confidence=0.9999) == pytest.approx(extreme, abs=0.002)


@pytest.mark.parametrize(("state", "age"), [("initial", 20), ("initial", 50), ("trend", 66)])
def test_prices_against_plain_monte_carlo(default, state, age):
    paths = 60_000
    alive = simulate_survival(age, age - 20 if state == "trend" else 0, paths)
    values = 1.03 ** -np.arange(54) @ alive[67 - age :]
    found = default.sel(mortality_state=state, age=age)
    assert found.fair_price == pytest.approx(values.mean(), abs=3.5 * values.std() / paths**0.5)
    for confidence in (0.95, 0.995):
        price = float(found.fair_price * (1 + found.implied_loading.sel(confidence=confidence)))
        noise = np.sqrt(confidence * (1 - confidence) / paths)
        assert np.mean(values < price) == pytest.approx(confidence, abs=3.5 * noise)


def test_monte_carlo_errors_have_the_right_size(default):
    years_left = simulate_survival(20, 0, 100_000)[1:].sum(axis=0)
    levels = default["quantile"].values
    assert (
        abs(default.years_left - np.quantile(years_left, levels)) < 4 * default.years_left_error
    ).all()
    batches = np.quantile(years_left.reshape(100, 1000), levels, axis=1)
    np.testing.assert_allclose(default.years_left_error, batches.std(axis=1) / 20**0.5, rtol=0.35)


def test_adjustment_factors(default):
    yearly = default.adjustment_factor.sel(quantile=TAILS)
    assert (abs(yearly.sel(age=slice(21, 66)) - [0.98, 1.02]) < 0.006).all()
    np.testing.assert_allclose(yearly.sel(age=105), [0.93, 1.01], atol=0.005)
    cumulated = default.cumulated_adjustment_factor.sel(quantile=TAILS, age=[67, 100, 119]) - 1
    np.testing.assert_allclose(cumulated, [[-0.11, 0.14], [-0.18, 0.25], [-0.23, 0.3]], atol=0.008)


def test_a_participating_pool_stays_exactly_funded(default):
    pool = list(pool_years(Parameters(), np.random.default_rng(2), 200))
    paid = sum(year.survival * year.units for year in pool[67 - 20 :])
    premium = default.fair_price.sel(mortality_state="trend", age=20).item()
    np.testing.assert_allclose(paid, premium, rtol=1e-11)


def test_first_payout_per_premium(figure_1):
    immediate = figure_1.sel(deferral=0, age=65)
    assert immediate.payout_frozen_mean == pytest.approx(0.0690, abs=5e-5)
    assert immediate.payout_mean == pytest.approx(0.0676, abs=5e-5)


def test_payouts_against_plain_monte_carlo(figure_1):
    stocks = np.random.default_rng(3).lognormal(
        np.log(1.06) - 0.18703**2 / 2, 0.18703, (25, 80_000)
    )
    growth = np.prod(0.51 + stocks / 2, axis=0) / 1.04**15
    years = np.arange(55, 120)
    alive = np.cumprod(1 / (1 + np.exp(-11.6689781 + 0.1050709 * years)))
    price = 1.04 ** -np.arange(56) @ alive[9:]
    found = figure_1.sel(deferral=10, age=80)
    expected = np.quantile(growth / price, found["quantile"])
    assert (abs(found.payout_frozen - expected) < 4 * found.payout_frozen_error).all()


def test_payout_ranges_are_wider_than_the_papers_by_about_a_tenth(figure_1):
    """The paper's Figure 1 fits a stock volatility near 18%, not the 20% that it states."""
    for deferral, age, low, high in [(0, 80, 3.8, 11.3), (5, 65, 6.2, 11.6), (10, 65, 6.5, 15.9)]:
        ours = 100 * figure_1.payout_frozen.sel(deferral=deferral, age=age, quantile=TAILS).values
        assert np.sqrt(ours.prod()) == pytest.approx(np.sqrt(low * high), rel=0.02)
        assert np.log(ours[1] / ours[0]) / np.log(high / low) == pytest.approx(20 / 18, abs=0.03)


def test_labels_and_seed():
    short = Parameters().replace({"household.age": 64, "household.last_age": 70})
    found = pricing(short)
    assert all({"units", "description"} <= set(each.attrs) for each in found.variables.values())
    assert all("nan_means" in each.attrs or np.isfinite(each).all() for each in found.values())
    assert found.identical(pricing(short))
    assert not found.survival.equals(pricing(short.replace({"simulation.seed": 1})).survival)
