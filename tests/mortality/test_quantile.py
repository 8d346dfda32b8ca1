"""Quantile prices, against a closed form and against importance sampling."""

import numpy as np
import pytest
from scipy.stats import norm

from lifesweep.mortality.cbd import CBD
from lifesweep.mortality.process import MortalityProcess
from lifesweep.mortality.quantile import quantile_price
from lifesweep.mortality.states import MortalityStates

DISCOUNT = 1 / 1.03


def one_factor(link, first_age=60, last_age=110):
    ages = np.arange(first_age, last_age + 1)
    exposure = np.linspace(0.04, 0.01, len(ages))[:, None]
    return MortalityProcess(
        first_age, link, -10 + 0.09 * ages, exposure, 0.5 + ages / 100, 0 * ages
    )


def present_values(process, age, state, shocks):
    alive, total, state = 1.0, 0.0, np.array(state, dtype=float)
    for t, shock in enumerate(shocks, age):
        alive = alive * process.survival(t, state)
        state = state + process.step_sd[t - process.first_age] * shock
        total = total + alive * DISCOUNT ** (t + 1 - 67) * (t + 1 >= 67)
    return total


@pytest.mark.parametrize("confidence", [0.5, 0.995, 0.9999])
@pytest.mark.parametrize(
    ("process", "age", "state"),
    [
        (CBD().process(20, 120), 20, [0, 0]),
        (CBD().process(20, 120), 66, [12, -7]),
        (CBD(shock_scale=2).process(20, 120), 50, [-5, 3]),
        (one_factor("log_hazard"), 62, [2]),
    ],
)
def test_against_importance_sampling(process, age, state, confidence):
    """Draw across the direction in which PV rises, and integrate along it exactly."""
    shape = (process.last_age - age, process.factors)
    bumps = 1e-3 * np.eye(np.prod(shape)).reshape(*shape, -1).transpose(0, 2, 1)
    rise = present_values(process, age, state, bumps) - present_values(process, age, state, -bumps)
    direction = (rise / np.linalg.norm(rise)).reshape(shape)[:, None]
    across = np.random.default_rng(0).standard_normal((shape[0], 1500, shape[1]))
    across -= direction * np.sum(across * direction, axis=(0, 2))[:, None]
    across = np.concatenate([across, -across], axis=1)

    price, error = quantile_price(process, age, state, DISCOUNT, 67, confidence)
    along = np.full(3000, norm.ppf(confidence))
    for _ in range(3):
        low, high = (
            present_values(process, age, state, across + direction * (along + h)[:, None])
            for h in (0, 1e-4)
        )
        slope = (high - low) / 1e-4
        along += (price - low) / slope
    shortfall = norm.sf(along).reshape(2, -1).mean(axis=0)
    density = np.mean(norm.pdf(along) / slope)
    miss = abs(shortfall.mean() - (1 - confidence)) / density
    noise = 3 * shortfall.std() / 1500**0.5 / density
    assert miss < min(error, 2e-4 * price) + noise
    assert max(error, noise) < 1.5e-3 * price


@pytest.mark.parametrize("link", ["logit", "log_hazard"])
def test_one_shock_has_a_closed_form(link):
    process = one_factor(link, 100, 102)
    adverse = -norm.ppf(0.99) * process.step_sd[0]
    expected = process.survival(100, [0]) * (1 + DISCOUNT * process.survival(101, [adverse]))
    found = quantile_price(process, 100, [0], DISCOUNT, 101, 0.99).price
    assert found == pytest.approx(expected, rel=1e-7)


def quantile_prices(states, discount, first_payment, confidence):
    terms = discount, first_payment, confidence
    ages = range(20, first_payment)
    return np.array(
        [quantile_price(states.process, x, states.nodes(x), *terms).price for x in ages]
    )


@pytest.mark.parametrize("first_payment", [67, 120])
def test_without_shocks_it_is_the_fair_price(first_payment):
    states = MortalityStates(CBD(shock_scale=0).process(20, 120), (5, 3), (5, 3))
    fair = states.annuity_due(DISCOUNT, first_payment)[: first_payment - 20]
    np.testing.assert_allclose(quantile_prices(states, DISCOUNT, first_payment, 0.9999), fair)


def test_the_nodes_interpolate_to_any_state():
    states = MortalityStates(CBD().process(20, 120), (5, 3), (5, 3))
    prices = quantile_prices(states, DISCOUNT, 67, 0.9999)
    assert (prices > states.annuity_due(DISCOUNT, 67)[:47]).all()
    direct = quantile_price(states.process, 50, [4, -3], DISCOUNT, 67, 0.9999).price
    assert np.exp(states.basis(50, [4, -3]) @ np.log(prices[30])) == pytest.approx(direct, rel=1e-4)
