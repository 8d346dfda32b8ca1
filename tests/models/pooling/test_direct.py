"""Against a general optimiser, which chooses every period's consumption and knows no theory."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from lifesweep.models.pooling.model import Pooling
from lifesweep.models.pooling.parameters import Parameters

WEALTH, PENSION, RATE, LOADING = 40.0, 5.0, 0.03, 0.1
Q = [0.02, 0.0, 0.1, 0.05, *np.linspace(0.06, 0.5, 26).tolist(), 1.0]


def yearly(deaths):
    """Each period's price, its weight in utility, and the weight of all later time."""
    prices = (1 + RATE) ** -np.arange(len(deaths), dtype=float)
    return prices, prices * np.cumprod([1, *(1 - np.array(deaths[:-1]))]), 0.0


def continuous(survival, years):
    def weight(start, end):
        return quad(lambda t: np.exp(-RATE * t) * survival(t), start, end)[0]

    edges = np.linspace(0, years, 91)
    weights = np.array(list(map(weight, edges[:-1], edges[1:])))
    return -np.diff(np.exp(-RATE * edges)) / RATE, weights, weight(years, 600)


def cbd_trend():
    ages = np.arange(65, 101)
    logit = -10.1502416 + 0.0904819 * ages + (ages - 65) * (-0.0337497 + 0.0003242 * ages)
    return 1 / (1 + np.exp(-logit))


CASES = {
    "exponential": ({}, lambda: continuous(lambda t: np.exp(-0.05 * t), 45)),
    "gompertz": (
        {"mortality": {"kind": "gompertz", "makeham": 0.01}},
        lambda: continuous(
            lambda t: np.exp(-0.01 * t - np.exp(-16 / 11.5) * np.expm1(t / 11.5)), 33
        ),
    ),
    "table": ({"mortality": {"kind": "life_table", "first_age": 65, "q": Q}}, lambda: yearly(Q)),
    "trend": (
        {"mortality": {"kind": "cbd", "shock_scale": 0}, "household.last_age": 100},
        lambda: yearly(cbd_trend()),
    ),
}


def optimise(periods, risk_aversion, wealth, pension):
    """The certainty equivalent and the consumption path."""
    prices, weights, later = periods
    order, total = 1 - risk_aversion, weights.sum() + later
    spending, scale = np.tril(np.tile(prices, (len(prices), 1))), np.sqrt(prices)

    def loss(scaled):
        ratio = 1 + scaled / scale
        utility = (ratio**order - 1) / order if order else np.log(ratio)
        return -weights @ utility, -weights * ratio**-risk_aversion / scale

    solvent = {
        "type": "ineq",
        "fun": lambda scaled: wealth / pension - spending @ (scaled / scale),
        "jac": lambda scaled: -spending / scale,
    }
    with threadpool_limits(1):
        best = minimize(
            loss,
            np.zeros(len(prices)),
            jac=True,
            method="SLSQP",
            bounds=[(-0.5 * each, None) for each in scale],
            constraints=solvent,
            options={"ftol": 1e-13, "maxiter": 500},
        )
    mean = -best.fun / total
    ratio = (1 + order * mean) ** (1 / order) if order else np.exp(mean)
    return pension * ratio, pension * (1 + best.x / scale)


@pytest.mark.parametrize("risk_aversion", [0.5, 1, 2.5])
@pytest.mark.parametrize("case", CASES)
def test_the_defining_equations_hold(case, risk_aversion):
    settings, periods = CASES[case][0], CASES[case][1]()
    settings = settings | {
        "preferences.risk_aversion": risk_aversion,
        "market.rate": RATE,
        "annuity.loading": LOADING,
        "household.wealth": WEALTH,
        "household.pension": PENSION,
    }
    model = Pooling(Parameters().replace(settings))
    ours = {name: figure.item() for name, figure in model.welfare().items()}
    price = (1 + LOADING) * (periods[1].sum() + periods[2])
    is_yearly = case in ("table", "trend")

    def worth(wealth, pension=PENSION):
        return optimise(periods, risk_aversion, wealth, pension)[0]

    # Under a law, the optimiser loses a little by holding consumption constant within a period.
    tolerance = 1e-9 if is_yearly else 1e-4
    large = worth(WEALTH * (1 + ours["pooling_value"]))
    assert large == pytest.approx(PENSION + WEALTH / price, rel=tolerance)
    small = worth(WEALTH + ours["marginal_value"])
    assert small == pytest.approx(worth(WEALTH - 1, PENSION + 1 / price), rel=tolerance / 30)
    if is_yearly:
        path = optimise(periods, risk_aversion, WEALTH, PENSION)[1]
        np.testing.assert_allclose(model.profiles()["consumption"], path, rtol=1e-4)
        assert ours["depletion_years"] == np.sum(path > PENSION * (1 + 1e-4))
