"""The errors and flags of `solution`."""

import numpy as np
import pytest
import xarray as xr

from lifesweep.models.household import accuracy
from lifesweep.models.household.solution import SHARES
from lifesweep.models.pla.model import Pla
from lifesweep.models.vilda.model import Vilda

SHORT = {"household.age": 62, "household.last_age": 74, "mortality.shock_scale": 0}


def build(kind, changes):
    return kind(kind.parameter_type().replace(changes))


def toy(**changes):
    table = {"value": -1.0, "certainty_equivalent": 1.0, "consumption": 1.0, "share": 0.5}
    cells = {name: (("age", "cash"), np.zeros((3, 9)) + x) for name, x in (table | changes).items()}
    return xr.Dataset(cells, {"age": [60, 61, 62], "cash": np.arange(1.0, 10)})


def test_a_gap_is_flagged_in_its_cell_and_the_neighbours():
    at = np.eye(9)
    other = toy(consumption=1 + 0.01 * at[1], share=0.5 + 0.1 * (at[1] + at[7]))
    checked = accuracy.compare(toy(), other, ["share"], "standard", -4).sel(age=61)
    assert checked.consumption_flag.values.tolist() == [2, 2, 2, 0, 0, 0, 0, 0, 0]
    assert checked.share_flag.values.tolist() == [2, 2, 2, 0, 0, 0, 1, 1, 1]
    assert 0.1 < checked.share_error[7] < 0.15
    assert 0 < checked.share_error[4] < 0.02


def test_slack_is_indifference_even_where_resolutions_agree():
    table = toy(share_slack=0.3)
    checked = accuracy.compare(table, table, ["share"], "standard", -4)
    assert "share_slack" not in checked
    assert (checked.share_flag == accuracy.INDIFFERENT).all()
    assert (checked.share_error >= 0.3).all()


@pytest.mark.parametrize(("error", "refined"), [(1e-3, False), (2e-2, True)])
def test_a_table_that_misses_its_accuracy_is_refined(error, refined):
    def tabulate(model):
        return toy(consumption=1 + error * 33 / model.resolution().wealth_points)

    model = build(Vilda, {})
    checked = accuracy.with_errors(model, tabulate, ["share"])
    assert checked.consumption.equals(tabulate(model.finer() if refined else model).consumption)


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        (Vilda, {**SHORT, "preferences.risk_aversion": 3, "annuity.air": 0.05}),
        (Pla, {**SHORT, "household.age": 68, "preferences.risk_aversion": 10}),
    ],
)
def test_errors_cover_the_gap_to_a_finer_solution(kind, changes):
    table = build(kind, changes).solution()
    fine = build(kind, {**changes, "numerics.level": "fine"}).solution()
    for name in {"value", "consumption", "purchase", *SHARES} & set(table):
        assert (abs(table[name] - fine[name]) > table[f"{name}_error"]).mean() < 0.01, name
    assert (table.consumption_flag > 0).mean() < 0.05
    assert (table.consumption.diff("cash") > 0).all()


def test_no_stocks_are_held_when_they_pay_less_than_bonds():
    table = build(Vilda, {**SHORT, "market.stock_mean": 0.01}).solution()
    assert max(table[name].max() for name in SHARES) < 1e-3


def test_shares_are_smooth_where_only_their_sum_matters():
    """In the last year but one, the fund is as good as cash."""
    year = build(Vilda, SHORT).solution().sel(age=73, holding=1, cash=slice(10, None))
    np.testing.assert_allclose(year.fund_stock_share, year.stock_share, atol=0.02)
    assert abs(year.stock_share.diff("cash", 2)).max() < 0.005
