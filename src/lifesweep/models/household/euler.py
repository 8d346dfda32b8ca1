"""Euler-equation errors of an annuitant's solution: a check that the solver never aims at.

Wherever something is saved,  u'(c) = discount x survival x E[return on savings x u'(c')].
The error is the relative gap between c and the consumption that the right side implies.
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


def euler_errors(solver: Annuitant) -> Array:
    """The errors at test states spread over the solved ages, where no constraint binds."""
    ages = np.linspace(min(solver.solved), solver.last_age - 1, _AGES).round().astype(int)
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

    # 3. Next year's consumption, with the mortality shock as a new first axis.
    cash = x.ravel() + solver.least_cash(age + 1, holding)
    later = solver.choose(age + 1, cash, holding)
    logs = states.transition(age)[node] @ np.log(cash - later.savings - later.purchase)
    logs = logs.reshape(-1, *x.shape) + np.log(unit)

    # 4. The consumption that the Euler equation implies.
    weights = np.einsum(
        "m,sr,r,p,t->msrpt",
        states.weights * solver.discount * states.survival(age)[node],
        earned,
        returns[portfolio.WEIGHT],
        growth.weights,
        income.weights,
    )
    risk_aversion = 1 - solver.order
    implied = logsumexp(-risk_aversion * logs, b=weights, axis=(0, 2, 3, 4)) / -risk_aversion
    return np.abs(np.exp(implied) / consumption - 1)[savings[:, 0] > 1e-6]
