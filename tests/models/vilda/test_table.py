"""The questions that the break-even table can ask: what is held, and what bears the loading."""

import csv
import io

import numpy as np
import pytest
from brute_force_vilda import Problem, log_equivalent_consumption
from scipy.optimize import brentq

import lifesweep
from lifesweep.cli import main
from lifesweep.errors import InputError
from lifesweep.models.evaluate import evaluate
from lifesweep.models.vilda.model import Vilda
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.models.vilda.typical import typical_holdings
from lifesweep.scenarios.compose import compose
from lifesweep.tables.formats import render

SHORT = [
    "household.age=60",
    "household.last_age=85",
    "household.wealth=6",
    "mortality.shock_scale=2",
    "break_even.ages=[62,65]",
    "break_even.wealth=[3,5]",
    "numerics=draft",
    "simulation.lives=2000",
]


def solved(sweep, *overrides):
    return evaluate(compose(sweep, list(overrides)).scenarios[0].build(), ["break_even"])


def test_charging_the_holding_agrees_with_brute_force():
    def worth(kind, loading):
        problem = Problem(100, 101, 103, kind, risk_aversion=3, loading=loading, air=0.05)
        return log_equivalent_consumption(problem, 100, 4.0, 0.8 / (1 + loading))

    target = worth("participating", 0)
    expected = brentq(lambda x: worth("non_participating", x) - target, -0.1, 0.1, xtol=1e-7)
    overrides = [
        "household.age=100",
        "income.retirement_age=101",
        "household.last_age=103",
        "annuity.air=0.05",
        "preferences.risk_aversion=3",
        "mortality.shock_scale=5",
        "break_even.ages=[100]",
        "break_even.wealth=[4]",
        "break_even.holding=[0.8]",
    ]
    found = solved("break_even_all", *overrides)["break_even"]
    assert abs(found.break_even.item() - expected) < min(found.error.item(), 1e-4)
    assert abs(solved("break_even", *overrides)["break_even"].break_even.item() - expected) > 1e-3


def test_charging_the_holding_agrees_with_a_separately_written_solver():
    cells = "break_even.ages=[55,65]", "break_even.wealth=[2,5]", "break_even.holding=[0.5,1]"
    found = 100 * solved("break_even_all", *cells)["break_even"].break_even
    expected = [[[0.363, 0.476], [0.385, 0.471]], [[0.186, 0.264], [0.220, 0.287]]]
    np.testing.assert_allclose(found, expected, atol=0.01)


@pytest.mark.parametrize("kind", ["participating", "non_participating"])
def test_a_typical_holding_is_what_was_bought_before_that_age(kind):
    """With no risk, units cost their expected payouts and grow at the bond's return."""
    riskless = {"mortality.shock_scale": 0, "mortality.trend_scale": 0, "market.stock_mean": 0.02}
    settings = {"household.age": 65, "household.last_age": 90, "household.wealth": 8}
    settings |= {"annuity.kind": kind, "annuity.loading": 0.005, "simulation.lives": 2}
    model = Vilda(Parameters().replace(settings | riskless))
    bought = model.profiles().purchases.sel(age=65, statistic="mean").item()
    alive = np.cumprod(1 / (1 + np.exp(-10.1502416 + 0.0904819 * np.arange(65, 90))))[1:]
    price = 1.005 * alive @ 1.03 ** -np.arange(len(alive))
    medians, _ = typical_holdings(model, [65, 66])
    assert bought > 1
    np.testing.assert_allclose(medians, [0, 1.02 * bought / price], rtol=1e-4)


def test_the_error_covers_other_draws_of_the_typical_holding():
    few, many = (
        solved("break_even_typical", *SHORT[:-1], f"simulation.lives={lives}")["break_even"]
        for lives in (8, 5000)
    )
    assert (abs(few.break_even - many.break_even) < few.error).all()
    assert (few.error > 1.5 * many.error).any()
    held = f"break_even.holding=[{few.holding.sel(age=65).item()}]"
    given = solved("break_even", *SHORT, held)["break_even"].sel(age=65).squeeze("holding")
    np.testing.assert_allclose(few.break_even.sel(age=65), given.break_even, rtol=0.02)


def test_a_sweep_reports_each_typical_holding_and_says_whom_it_is_for(tmp_path):
    axes = "break_even.charge=purchases,all", "annuity.air=0.02,0.04"
    words = ["run", "break_even_typical", *SHORT, *axes, "cluster=inline", "--out", str(tmp_path)]
    assert main(words) == 0
    rows = list(csv.DictReader(io.StringIO(render(tmp_path, format="csv"))))
    assert ",".join(rows[0]) == "charge,air,age,wealth,holding,break_even,error,status"
    table = lifesweep.open(tmp_path)["break_even"]
    assert sorted({float(row["holding"]) for row in rows}) == np.unique(table.holding).tolist()
    assert len(np.unique(table.holding)) == 4
    for format in ("text", "markdown", "latex"):
        text = render(tmp_path, format=format)
        assert text.count("holds the typical annuities") == 4
        assert text.count("swapped free") == text.count("on that holding too") == 2
        assert f"{float(rows[0]['holding']):.3f}" in text
    assert lifesweep.plot.heat_map(table.sel(charge="all", air=0.02)).axes[0].texts


@pytest.mark.parametrize(
    ("overrides", "reason"),
    [
        ("break_even.benchmark.annuity.kind=none", "the benchmark has annuity.kind=none"),
        ("annuity.kind=none break_even.holding=[1]", "charge=all needs annuities"),
        ("break_even.parameter=annuity.air", "charges the loading that is searched for"),
        ("break_even.holding=[0,typical]", "typical alone"),
        ("break_even.holding=usual", "typical alone"),
        ("break_even.holding=0.5", "must be a list"),
        ("break_even.holding=[-1]", "at least 0"),
    ],
)
def test_a_question_without_meaning_is_refused(overrides, reason):
    with pytest.raises(InputError, match=reason):
        compose("break_even_all", overrides.split())
