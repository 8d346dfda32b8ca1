"""Euler-equation errors of an annuitant's solution: a check that the solver never aims at.

Wherever something is saved, the marginal value of consuming equals that of saving. With CRRA and no
bequest that is  u'(C) = discount x survival x E[return on savings x u'(C')].  The error is the
relative gap between C and the consumption that the right side implies.
"""

import numpy as np
from scipy.special import logsumexp

from lifesweep.models.household import portfolio
from lifesweep.models.household.annuitant import Annuitant
from lifesweep.numerics.quadrature import Array

# Test states, in years of permanent income: cash on hand, and the yearly payout held.
_CASH = np.array([1.7, 3.3, 7.1, 13.0])
_PAYOUTS = np.array([0.0, 0.23, 0.0, 0.57])
_AGES = 6
_LEAST = 1e-6  # with less saved, the borrowing limit binds


def euler_errors(solver: Annuitant) -> Array:
    """The errors at test states spread over the solved ages, where no constraint binds."""
    ages = (
        np.linspace(min(*solver.solved, solver.last_age - 1), solver.last_age - 1, _AGES)
        .round()
        .astype(int)
    )
    return np.concatenate([_errors(solver, int(age)) for age in np.unique(ages)])


def summarise(errors: Array) -> dict[str, float]:
    """The mean and the worst, in log10."""
    logs = np.log10(np.maximum(errors, 1e-16)) if len(errors) else np.array([np.nan])
    return {"euler_mean": float(logs.mean()), "euler_worst": float(logs.max())}


def _errors(solver: Annuitant, age: int) -> Array:
    states, terms = solver.states, solver.terms(age)
    node = int(np.argmax(states.on_trend(age)))

    # 1. This year's choices.
    holding = terms.worth[:, None] * _PAYOUTS
    choice = solver.choose(age, _CASH, holding)
    holding = holding + choice.purchase * terms.units[:, None]
    liquid, fund = solver.invest(age, choice.savings, holding)[node].T[:, :, None]
    savings, holding = choice.savings[node, :, None], holding[node, :, None]
    consumption = _CASH - choice.savings[node] - choice.purchase[node]

    # 2. Next year's states, by test state, return, permanent and transitory shock.
    returns = solver.returns(age)[node].T
    growth, income = solver.growth(age + 1), solver.income(age + 1)
    earned = returns[portfolio.SAFE] + liquid * returns[portfolio.EXCESS]
    x = savings * earned + holding * returns[portfolio.PAYOUT]
    holding = holding * (returns[portfolio.GROWTH] + fund * returns[portfolio.FUND_EXCESS])
    unit = growth.points[:, None]
    x = x[..., None, None] / unit + income.points - income.points[0]
    holding = np.broadcast_to(holding[..., None, None] / unit, x.shape).ravel()
    earned, gain = earned * np.exp(returns[portfolio.GAIN]), returns[portfolio.GAIN, :, None, None]

    # 3. The logs of next year's consumption and value, with the mortality shock as a first axis.
    transition, surprise = states.transition(age)[node], solver.offer.surprise(age)
    if surprise is None:
        logs = transition @ _next_year(solver, age + 1, x.ravel(), holding)
    else:
        each = [_next_year(solver, age + 1, x.ravel(), holding * np.exp(d)) for d in surprise[node]]
        logs = np.einsum("mn,mqnp->qmp", transition, each)
    consumed, value = logs.reshape(2, -1, *x.shape) + np.log(unit) + gain

    # 4. The marginal value of saving, to a survivor and to heirs.
    preferences, alive = solver.preferences, states.survival(age)[node] ** solver.hazard_scale
    risk, time = preferences.risk_order, preferences.time_order
    shocks = states.weights, returns[portfolio.WEIGHT], growth.weights, income.weights
    living = alive * np.einsum("m,r,p,t->mrpt", *shocks)[:, None]
    dying = (1 - alive) * preferences.death_weight * returns[portfolio.WEIGHT]
    estate = np.log(preferences.bequest_threshold + np.maximum(savings, _LEAST) * earned)

    def log_sum(of_living: Array, of_dead: Array, weights: Array) -> Array:
        terms = logsumexp(of_living, b=weights, axis=(0, 2, 3, 4))
        return np.logaddexp(terms, logsumexp(of_dead, b=dying, axis=1)) if dying.any() else terms

    slopes = (time - 1) * consumed + (risk - time) * value + np.log(earned)[..., None, None]
    marginal = log_sum(slopes, (risk - 1) * estate + np.log(earned), living)
    if time != risk:
        years = living * np.exp(transition @ np.log(solver.years(age + 1))).reshape(-1, 1, 1, 1, 1)
        order = risk or 1e-6  # as good as the geometric mean
        mean = log_sum(order * value, order * estate, years) - np.log(years.sum() + dying.sum())
        marginal += (time - risk) * mean / order
    implied = (np.log(preferences.discount) + marginal) / (time - 1)
    return np.abs(np.exp(implied) / consumption - 1)[savings[:, 0] > _LEAST]


def _next_year(solver: Annuitant, age: int, x: Array, holding: Array) -> Array:
    """Log consumption and the log value, by mortality node and state."""
    cash = x + solver.least_cash(age, holding)
    later = solver.choose(age, cash, holding)
    return np.stack([np.log(cash - later.savings - later.purchase), later.value])
