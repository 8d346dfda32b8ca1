"""With no pension and no risky asset, the Bellman solver gives the exact discrete pooling value.

In `vilda` the first year's consumption comes from cash, and an annuity first pays a year after
its purchase. Together they are an annuity-due: both cost 1 + p f / (1 + rate) for 1 a year. Its
consumption gain is the pooling value, since with no income consumption is in proportion to wealth.
"""

import pytest

import lifesweep

RATE = 0.03


@pytest.mark.parametrize("risk_aversion", [1, 2, 5])
def test_the_annuity_solver_gives_the_pooling_value(risk_aversion):
    both = [
        f"preferences.risk_aversion={risk_aversion}",
        f"market.rate={RATE}",
        "household.age=65",
        "household.last_age=100",
        "household.wealth=10",
    ]
    riskless = [
        "outputs=[welfare]",
        "mortality=static",
        "income=riskless",
        "income.retirement_age=66",
        "income.replacement=1e-6",
        "market.stock_sd=0",
        f"market.stock_mean={RATE}",
        f"annuity.air={RATE}",
        f"preferences.discount={1 / (1 + RATE)}",
    ]
    static = ["mortality=cbd", "mortality.trend_scale=0", "mortality.shock_scale=0"]
    exact = lifesweep.solve("pooling", [*both, *static, "outputs=[welfare,pricing]"])
    solved = lifesweep.solve("vilda", both + riskless)["welfare"]
    # The pension adds 2e-5 to consumption.
    level = 10 / exact["pricing"]["annuity_factor"].item()
    assert solved["certainty_equivalent"].item() == pytest.approx(level, rel=3e-5)
    gap = solved["consumption_gain"].item() - exact["welfare"]["pooling_value"].item()
    assert abs(gap) < solved["error"].item() < 3e-3
