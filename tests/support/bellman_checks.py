"""Checks that apply to the simulator of any Bellman model."""

import numpy as np

from lifesweep.models.household.lives import blocks


def simulated(model, lives, seed=0):
    """Each quantity, and the chance of being alive, by age and life."""
    parts = []
    for block in blocks(seed, lives):
        years = [
            {**year.quantities, "alive": year.survival * np.ones(block.size)}
            for year in model.simulate(block)
        ]
        parts.append({name: np.array([year[name] for year in years]) for name in years[0]})
    return {name: np.hstack([part[name] for part in parts]) for name in parts[0]}


def utility(consumption, risk_aversion):
    if risk_aversion == 1:
        return np.log(consumption)
    return consumption ** (1 - risk_aversion) / (1 - risk_aversion)


def assert_utility_agrees(consumption, alive, preferences, equivalent, precision, extra=0):
    """Mean lifetime utility equals that of consuming `equivalent` for life.

    `precision` bounds the sampling error, as a share of consumption, so that the check has power.
    """
    weights = alive * preferences.discount ** np.arange(len(alive))[:, None]
    risk_aversion = preferences.risk_aversion
    gaps = utility(consumption, risk_aversion) - utility(equivalent, risk_aversion)
    scale = weights.sum(axis=0).mean() * equivalent ** (1 - risk_aversion)
    gaps = ((weights * gaps).sum(axis=0) + extra) / scale
    error = gaps.std() / np.sqrt(len(gaps))
    assert error < precision
    assert abs(gaps.mean()) < 3.5 * error + 2e-4
