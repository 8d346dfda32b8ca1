"""A contract of the user's own."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import shared_risk

import lifesweep

SHORT = [
    *("household.age=78", "income.retirement_age=82", "household.last_age=90"),
    *("household.wealth=5", "mortality.shock_scale=3", "simulation.lives=2000"),
]
WIDER = ["preferences.eis=0.5", "annuity.fee=0.01", "annuity.last_purchase_age=85"]
EXAMPLE = Path(shared_risk.__file__)


def solve(model, outputs, *overrides):
    return lifesweep.solve(model, [f"outputs=[{outputs}]", *SHORT, *overrides])


def model_with(**methods):
    """The example, with these methods in its contract."""
    Changed.contract = type("Mine", (shared_risk.SharedRisk,), methods)
    return Changed


class Changed(shared_risk.Model):
    pass


class Empty(lifesweep.AnnuityModel):
    pass


class Abstract(lifesweep.AnnuityModel):
    contract = lifesweep.Contract


@pytest.mark.parametrize(("passed_on", "kind"), [(1, "participating"), (0, "non_participating")])
def test_the_example_is_each_built_in_annuity_at_its_ends(passed_on, kind):
    outputs = "welfare,profiles,solution"
    own = solve(shared_risk.Model, outputs, f"passed_on={passed_on}", *WIDER)
    built_in = solve("vilda", outputs, f"annuity.kind={kind}", *WIDER)
    for output, name, tolerance in [
        ("welfare", "consumption_gain", 3e-4),
        ("solution", "certainty_equivalent", 2e-3),
        ("solution", "consumption", 1e-2),
    ]:
        rtol = 1e-6 if passed_on else tolerance
        np.testing.assert_allclose(own[output][name], built_in[output][name], rtol=rtol)
    for name in ("consumption", "payouts", "annuity_wealth"):
        means = (tree["profiles"][name].sel(statistic="mean") for tree in (own, built_in))
        np.testing.assert_allclose(*means, rtol=5e-3, atol=1e-9)
    assert own["diagnostics"].euler_mean < -4


def test_the_example_runs_from_another_folder_on_workers(tmp_path):
    for suffix in (".py", ".yaml"):
        shutil.copy(EXAMPLE.with_suffix(suffix), tmp_path)
    table = ["break_even.ages=[78]"]
    command = ["run", "shared_risk.yaml", *SHORT, *table, "passed_on=0,0.5,1", "cluster.workers=2"]
    subprocess.run([sys.executable, "-m", "lifesweep", *command], cwd=tmp_path, check=True)
    tree = lifesweep.open(tmp_path / "runs/shared_risk.zarr")
    none, half, whole = tree["break_even"].break_even.values.ravel()
    search = (
        "break_even.parameter=annuity.loading",
        "break_even.benchmark.annuity.kind=participating",
    )
    built_in = solve(
        "vilda",
        "break_even",
        *table,
        *search,
        "break_even.wealth=[3]",
        "annuity.kind=non_participating",
    )["break_even"]
    assert none == pytest.approx(built_in.break_even.item(), abs=built_in.error.item())
    assert abs(whole) < 1e-6 < 1e-4 < half < none
    assert len(EXAMPLE.read_text().splitlines()) < 60


def test_a_dividend_at_the_years_end_is_next_years_payout():
    def dividend(self, year, returns):
        return self.growth(year, returns) * (year.age + 1 >= 82)

    late = model_with(payout=lambda self, year: 0, dividend=dividend)
    keys = "passed_on=0", "annuity.fund_share=0.5"
    mine, usual = (solve(model, "welfare,profiles", *keys) for model in (late, shared_risk.Model))
    gains = (tree["welfare"].consumption_gain for tree in (mine, usual))
    np.testing.assert_allclose(*gains, rtol=2e-3)
    means = (tree["profiles"].consumption.sel(statistic="mean") for tree in (mine, usual))
    np.testing.assert_allclose(*means, rtol=2e-3)


def guaranteed(self, year, returns):
    return np.maximum(returns.fund, 1)


def test_a_guarantee_needs_a_rule_for_the_fund_and_is_then_worth_something():
    with pytest.raises(lifesweep.InputError, match=r"not linear .* set annuity.fund_share"):
        solve(model_with(growth=guaranteed), "welfare")
    with_it, without = (
        solve(model, "welfare", "annuity.fund_share=1", "annuity.air=0")["welfare"].consumption_gain
        for model in (model_with(growth=guaranteed), shared_risk.Model)
    )
    assert with_it > 1.2 * without > 0


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({"price": lambda self, year: 0}, "Mine.price gives 0 at age"),
        ({"payout": lambda self, year: None}, "Mine.payout gives nan"),
        (Empty, "needs `contract`"),
        (Abstract, "needs the methods growth, payout, price"),
    ],
)
def test_a_faulty_contract_is_named(model, message):
    with pytest.raises(lifesweep.InputError, match=message):
        solve(model_with(**model) if isinstance(model, dict) else model, "welfare")
