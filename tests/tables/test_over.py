import statistics

import numpy as np
import pytest
import xarray as xr
from toy_store import break_even, run, scenario

import lifesweep

AVERSIONS = np.random.default_rng(0).uniform(2, 8, 50).tolist()


def draws(air):
    return [scenario({"preferences.risk_aversion": r, "annuity.air": air}) for r in AVERSIONS]


def interval(values):
    cuts = statistics.quantiles(values, n=40, method="inclusive")
    return pytest.approx([statistics.fmean(values), cuts[0], cuts[-1]], rel=1e-12)


def figures(row, name="break_even"):
    return [row[f"{name}_{end}"] for end in ("mean", "low", "high")]


@pytest.mark.filterwarnings("error")
def test_the_mean_and_percentiles_of_each_cell(store, table):
    run(store, draws(0.02) + draws(0.04))
    found = lifesweep.table(store, over="risk_aversion")
    assert len(found) == 8 and set(found.status) == {"ok"} and set(found.break_even_count) == {50}
    for _, row in found.iterrows():
        assert figures(row) == interval([(r + row.air) / row.age / row.wealth for r in AVERSIONS])
        assert row.error == pytest.approx(row.break_even_mean / 1000)
    mean, low, high = (100 * x for x in figures(found.iloc[0]))
    text = table("--over risk_aversion --rows age --columns air").out
    assert f"{mean:.1f} [{low:.1f}, {high:.1f}]" in text and "*" not in text


def test_draws_that_are_left_out_are_counted_everywhere(store, table):
    def one_without_root(s):
        found = break_even(s)
        if s == some[3]:
            found["status"] = found.status.astype(object)
            found.status[1, 1], found.break_even[1, 1] = "no_root", np.nan
        return found

    some, lost = draws(0.02), draws(0.05)
    scenarios = some + draws(0.04) + lost
    run(store, scenarios, fail=some[:2] + lost, skip=some[2:3], break_even=one_without_root)
    with pytest.warns(UserWarning) as caught:
        found = lifesweep.table(store, over="risk_aversion")
    assert "53 of 150 scenarios have no result" in " ".join(str(w.message) for w in caught)
    usual = {"2 of 50 failed", "1 of 50 pending"}
    expected = [usual] * 3 + [usual | {"1 of 50 no_root"}] + [{"ok"}] * 4 + [{"50 of 50 failed"}]
    assert [set(status.split("; ")) for status in found.status] == expected
    assert found.break_even_count.tolist()[:5] == [47, 47, 47, 46, 50]
    assert figures(found.iloc[3]) == interval([(r + 0.02) / 60 / 3 for r in AVERSIONS[4:]])

    for layout in "", "--rows age --columns air":
        options = f"--over risk_aversion {layout}"
        assert table(options).out.count("]*") == 4
        for format in "--format markdown", "--format latex", "--caption Loadings":
            assert "52 failed" in table(f"{options} {format}").out
        out, err = table(f"{options} --format csv --variables break_even")
        assert "2 of 50 failed" in out and "50 of 50 failed" in out and "52 failed" in err
        for file in "t.tex", "t.xlsx":
            assert "52 failed" in table(f"{options} --out {file}").err


def test_nan_infinity_and_text(store):
    def welfare(s):
        r = s.choices["preferences.risk_aversion"]
        values = {"gain": np.nan if r == 1 else r, "years": np.inf if r == 3 else r}
        return xr.Dataset({**values, "never": np.nan, "word": "text"})

    scenarios = [scenario({"preferences.risk_aversion": r}) for r in (1, 2, 3)]
    run(store, scenarios, ["welfare"], welfare=welfare)
    with pytest.warns(UserWarning) as caught:
        (row,) = lifesweep.table(store, over="risk_aversion").to_dict("records")
    said = " ".join(str(warning.message) for warning in caught)
    assert "can be taken of word" in said and "rough" in said
    assert row["status"] == "1 of 3 NaN in gain" and row["gain_mean"] == 2.5
    assert figures(row, "years") == [np.inf, 1.05, np.inf]


@pytest.mark.filterwarnings("ignore:With only")
def test_another_sweeps_scenario_is_no_draw(store):
    run(store, [scenario({"annuity.air": 0.5})], ["welfare"])
    cases = [scenario({"case": c, "annuity.air": 0.5}, salt=c) for c in "ab"]
    run(store, cases, ["welfare"])
    with pytest.warns(UserWarning, match="no case are left out: 1"):
        assert lifesweep.table(store, over="case").gain_count.tolist() == [2]


@pytest.mark.filterwarnings("ignore:With only")
def test_a_cell_that_some_scenarios_lack(store):
    run(store, [scenario({"break_even.ages": ages}) for ages in ([40], [40, 60])])
    with pytest.warns(UserWarning, match="left out of 2 cells"):
        found = lifesweep.table(store, over="ages")
    assert found.status.tolist() == ["ok"] * 2 + ["1 of 2 without this cell"] * 2


@pytest.mark.filterwarnings("ignore:With only")
def test_across_an_outputs_own_dimension(store):
    scenarios = [scenario({"annuity.air": air}) for air in (0.0, 1.0)]
    run(store, scenarios, ["panel"], fail=scenarios[1:])
    found = lifesweep.table(store, "panel", over="life", variables="consumption")
    assert figures(found.iloc[0], "consumption") == interval(range(5, 15))
    assert found.status.tolist() == ["ok"] * 6 + ["failed"]
