"""The paper's figures, each to one unit of its last digit."""

import csv
import math
from importlib.resources import files

import pytest

import lifesweep

ROWS = list(
    csv.DictReader(
        (files("lifesweep.replication") / "published/pooling_exponential.csv")
        .read_text()
        .splitlines()
    )
)


def printed(text):
    return pytest.approx(float(text), abs=10.0 ** -len(text.partition(".")[2]))


def run(sweep, folder, *overrides):
    return lifesweep.run(sweep, ["cluster=inline", *overrides], folder / "store", progress=False)


def test_table_1(tmp_path):
    welfare = run("pooling_exponential", tmp_path)["welfare"].to_dataset().load()
    for case in "AB":
        for number, row in enumerate((row for row in ROWS if row["case"] == case), 1):
            ours = welfare.sel(row=f"{case}{number}")
            assert 100 * ours["pooling_value"].item() == printed(row["pooling_value_pct"])
            for name in ("depletion_years", "initial_consumption", "marginal_value"):
                assert ours[name].item() == printed(row[name])
    penniless = welfare.sel(row=["A9", "B8"])
    assert penniless["initial_consumption"].values.tolist() == [7.5, 5.625]
    assert (penniless["depletion_years"] == 0).all()
    assert penniless["pooling_value"].isnull().all()
    assert len(ROWS) == 15


def test_depletion_times(tmp_path):
    results = run("pooling", tmp_path, "market.rate=0.03", "household.pension=10,20")
    years = results["welfare"]["depletion_years"].values.tolist()
    assert years == [printed("28.247"), printed("20.08")]


def test_the_square_root_of_e():
    results = lifesweep.solve("pooling", ["mortality.hazard=0.025", "preferences.risk_aversion=1"])
    assert results["welfare"]["pooling_value"].item() == pytest.approx(math.e**0.5 - 1, abs=1e-14)


def test_table_2(tmp_path):
    ours = 1 + run("pooling_gompertz", tmp_path)["welfare"]["pooling_value"].values
    # The paper prints 2.050 for the last, which its own equation 33 does not give.
    assert ours.tolist() == [printed(text) for text in ("1.4985", "1.6500", "1.8723", "2.0463")]


def test_the_1983_table(tmp_path):
    results = run("pooling_life_table", tmp_path, "method=scaled_q")
    for output, name, risk_aversion, rate, male, female in [
        ("pricing", "annuity_factor", 2, 0.03, "13.64645", "15.58935"),
        ("pricing", "adjusted_annuity_factor", 2, 0.03, "16.81724", "18.39907"),
        ("pricing", "adjusted_annuity_factor", 0.5, 0.03, "10.53740", "12.72198"),
        ("welfare", "pooling_value", 2, 0.03, "0.5187", "0.3930"),
        ("welfare", "pooling_value", 0.5, 0.03, "0.295", "0.2254"),
        ("welfare", "pooling_value", 0.5, 0.015, "0.3393", "0.2639"),
    ]:
        ours = results[output][name].sel(risk_aversion=risk_aversion, rate=rate).load()
        assert ours.sel(sex="male").item() == printed(male)
        assert ours.sel(sex="female").item() == printed(female)
