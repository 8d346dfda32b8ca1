"""The solver against brute force on three periods, with every feature exaggerated."""

import numpy as np
import pytest
from brute_force_pla import Problem, solve

from lifesweep.models.pla.model import Pla
from lifesweep.models.pla.parameters import Annuity, Market, Parameters

CASH, GUARANTEED = np.array([2.0, 5.0, 3.0]), np.array([0.0, 0.0, 1.0])


def model(problem, folder):
    table = folder / "q.csv"
    table.write_text("age,q\n98,{}\n99,{}\n".format(*problem.assumed_q))
    given = problem._asdict()
    settings = {
        "household": {"age": 98, **{key: given[key] for key in ("hazard_scale", "stock_share")}},
        "preferences": {key: given[key] for key in ("risk_aversion", "discount", "eis")}
        | {
            "bequest": "joy_of_giving" if problem.bequest else "none",
            "bequest_weight": problem.bequest or 1,
            "bequest_threshold": problem.threshold,
        },
        "annuity": {key: given[key] for key in Annuity.model_fields if key in given}
        | {"table": table, "payout_age": 100 if problem.deferred else None}
        | {"last_purchase_age": 98 + problem.last_purchase},
        "market": {key: given[key] for key in Market.model_fields},
        "income": {"indexation": problem.indexation},
        "mortality": {"kind": "life_table", "first_age": 98, "q": [*problem.actual_q, 1]},
        "numerics": {"level": "fine", "wealth_points": 100, "holding_points": 80, "max_wealth": 40},
    }
    return Pla(Parameters.model_validate(settings))


@pytest.mark.parametrize("surplus", ["annuitized", "lump_sum"])
@pytest.mark.parametrize(
    ("risk_aversion", "actual_q"),
    [(5, (0.3, 0.4)), (1, (0.3, 0.2))],  # in the second, the insurer bears a mortality loss at 99
)
def test_values_and_consumption(surplus, risk_aversion, actual_q, tmp_path):
    assert_agrees(Problem(actual_q, (0.12, 0.25), surplus, risk_aversion), tmp_path)


@pytest.mark.parametrize(
    "keys",
    [
        {"eis": 0.6, "bequest": 0.5, "threshold": 0.4, "hazard_scale": 0.7, "fee": 0.02},
        {"eis": 1, "hazard_scale": 0.8, "stock_share": 0.9, "deferred": True, "last_purchase": 0},
    ],
)
def test_the_wider_household_with_several_keys_at_once(keys, tmp_path):
    assert_agrees(Problem((0.3, 0.4), (0.12, 0.25), "annuitized", 4, **keys), tmp_path)


def assert_agrees(problem, tmp_path):
    values, controls = solve(problem, CASH, GUARANTEED)
    solver = model(problem, tmp_path).solver
    choice = solver.choose(98, CASH, GUARANTEED * solver.contract.factor[98])
    assert choice.purchase.max() > 0.2
    np.testing.assert_allclose(choice.value[0], values, atol=1e-4, rtol=0)
    outlay = (choice.savings + choice.purchase)[0] / CASH
    np.testing.assert_allclose(outlay, controls[:, 0], atol=4e-3)
