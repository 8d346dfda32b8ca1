"""Euler-equation errors of `longevity_bond`."""

import numpy as np
from scipy.interpolate import CubicSpline

from lifesweep.models.longevity_bond import motion
from lifesweep.models.longevity_bond.bequest import Worth
from lifesweep.models.longevity_bond.solver import Plan, Solver
from lifesweep.numerics.quadrature import Array

_TEST_CASH = np.array([1.3, 2.1, 3.7, 7.1, 13.0])  # years of permanent income


def euler_errors(solver: Solver) -> Array:
    """Relative errors in consumption at test states, in a few years of work and of retirement."""
    income, errors = solver.parameters.income, []
    for age in np.unique(
        np.linspace(solver.first_age, solver.last_age - 1, 7).astype(int)
    ).tolist():
        if age < income.earliest_retirement:
            errors.append(_errors(solver, age, solver.working(age)[True], works_on=True))
        elif age > income.earliest_retirement:
            plan = solver.retired(age, income.earliest_retirement)
            errors.append(_errors(solver, age, plan, works_on=False))
    return np.concatenate([[], *errors])


def _errors(solver: Solver, age: int, plan: Plan, works_on: bool) -> Array:
    """u'(c) = discount x E[return x (survival x u'(c') + death x the marginal bequest)]."""
    assert plan.portfolio is not None
    parameters, node = solver.parameters, int(np.argmax(solver.states.on_trend(age)))
    savings = solver.choose(plan.spending, plan.log_leisure, _TEST_CASH)[1]
    later, shares = solver.invest(plan.portfolio, savings)
    share = shares[node, :, None]
    surprise, weights = solver.surprise
    gross = 1 + parameters.market.rate + share * motion.excess_return(parameters, surprise)
    wealth, transition = savings[node, :, None] * gross, solver.transition(age)[node]
    survival, preferences = solver.survival(age)[node], parameters.preferences

    marginal = survival * _marginal_utility(solver, age + 1, wealth, transition, works_on)
    if solver.bequest:
        worth = solver.bequest.worth(
            age, age if works_on else parameters.income.earliest_retirement
        )
        marginal += (1 - survival) * _marginal_bequest(solver, worth, wealth, transition)
    expected, time = preferences.discount * (gross * marginal) @ weights, preferences.time_order
    if time != solver.order:
        # Epstein-Zin utility weighs next year by its value against its certainty equivalent.
        expected *= np.exp((time - solver.order) * later[node])
    implied = (expected / np.exp(time * plan.log_leisure)) ** (1 / (time - 1))
    return np.abs(implied / (_TEST_CASH - savings[node]) - 1)[savings[node] > 1e-6]


def _marginal_utility(
    solver: Solver, age: int, wealth: Array, transition: Array, working: bool
) -> Array:
    """Its mean over income shocks, by test state and mortality shock."""
    income = solver.parameters.income
    if working:
        plans, growth, wage = list(solver.working(age).values()), solver.growth(age), solver.wage
        unit = np.outer(motion.shared_growth(income, solver.surprise.points), growth.points)[
            ..., None
        ]
        extra, weights = wage.points, np.outer(growth.weights, wage.weights)
        pension = np.zeros((1, 1))
    else:
        plans, unit = [solver.retired(age, income.earliest_retirement)], np.ones((1, 1, 1))
        extra, weights = np.zeros(1), np.ones((1, 1))
        pension = solver.pensions[age - solver.first_age, :, None]
    amounts = wealth[..., None, None] / unit + extra
    rising, places = np.unique(amounts, return_inverse=True)
    cash = rising + pension
    values, savings = np.swapaxes(
        [solver.choose(p.spending, p.log_leisure, cash) for p in plans], 0, 1
    )
    savings = np.take_along_axis(savings, values.argmax(axis=0)[None], axis=0)[0]
    risk, time = solver.order, solver.parameters.preferences.time_order
    logs = (time - 1) * np.log(cash - savings) + (risk - time) * values.max(axis=0)
    logs = np.einsum("mn,nsmpt->smpt", transition, logs[:, places.reshape(amounts.shape)])
    marginal = np.exp(logs + (risk - 1) * np.log(unit) + time * plans[0].log_leisure)
    return np.sum(marginal * weights, axis=(2, 3))


def _marginal_bequest(solver: Solver, worth: Worth, wealth: Array, transition: Array) -> Array:
    marginal, years = np.empty_like(wealth), np.exp(transition @ np.log(worth.years))
    for shock, values in enumerate(transition @ worth.values):
        value, left = CubicSpline(solver.x[0], values), wealth[:, shock]
        marginal[:, shock] = years[shock] * np.exp(solver.order * value(left)) * value(left, 1)
    return marginal
