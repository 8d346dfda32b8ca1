"""Sobol's indices against closed forms, and what is said of draws that are missing."""

import io
import math

import numpy as np
import pandas as pd
import pytest
from study_models import solves

import lifesweep
from lifesweep import InputError
from lifesweep.cli import main
from lifesweep.mortality.cbd import CBD
from lifesweep.report.page import page
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.sampling import taken_from_b
from lifesweep.studies.indices import estimate

FIRST, TOTAL = np.array([0.3139, 0.4424, 0]), np.array([0.5576, 0.4424, 0.2437])


def run(*overrides, **options):
    return lifesweep.run("ishigami.yaml", overrides, "store", progress=False, **options)


def indices(variable, *arguments, **options):
    table = lifesweep.sensitivity("store", *arguments, **options)
    return table[table["variable"] == variable]


def test_the_ishigami_function_and_twice_the_draws(capsys):
    run("sampled.draws=512", "log=log")
    results = run("sampled.draws=1024", "log=log")
    assert len(solves("log")) == len(set(solves("log"))) == 1024 * 5
    assert results["welfare"]["ishigami"].dims == results["welfare"]["z"].dims == ("draw",)
    assert main(["sensitivity", "store", "--format", "csv"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    found = table[table["variable"] == "ishigami"]
    assert found["key"].tolist() == ["x", "y", "z"]
    for name, truth in ("first_order", FIRST), ("total", TOTAL):
        assert (found[f"{name}_low"] < truth).all() and (truth < found[f"{name}_high"]).all()
        assert (found[f"{name}_high"] - found[f"{name}_low"] < 0.2).all()
    assert found["mean"].tolist() == pytest.approx([3.5] * 3, abs=0.05)
    assert set(table[table["variable"] == "constant"]["status"]) == {"constant"}
    assert "peak_error" not in set(table["variable"])
    assert main(["sensitivity", "store"]) == 0
    assert "raise sampled.draws" not in capsys.readouterr().out


def test_run_names_the_next_command_and_that_says_when_draws_are_too_few(capsys):
    assert main(["run", "ishigami.yaml", "sampled.draws=4", "--out", "store"]) == 0
    command = capsys.readouterr().out.splitlines()[-1].split()
    assert command[:2] == ["lifesweep", "sensitivity"] and main(command[1:]) == 0
    assert "raise sampled.draws" in capsys.readouterr().out
    assert main(["run", "ishigami.yaml", "sampled.method=sobol", "--out", "plain"]) == 0
    assert "lifesweep sensitivity" not in capsys.readouterr().out


def test_intervals_cover_as_often_as_they_claim_under_plain_random_draws():
    a, b = np.random.default_rng(0).uniform(-math.pi, math.pi, (2, 512, 1, 600, 3))
    x, y, z = np.moveaxis(np.where(np.array(taken_from_b(3))[:, None], b, a), -1, 0)
    found = estimate(1e3 + np.sin(x) * (1 + 0.1 * z**4) + 7 * np.sin(y) ** 2)
    first = (found.first_order_low < FIRST) & (found.first_order_high > FIRST)
    total = (found.total_low < TOTAL) & (found.total_high > TOTAL)
    np.testing.assert_allclose([first.mean(axis=0), total.mean(axis=0)], 0.95, atol=0.03)


def test_each_cell_and_each_other_axis_has_its_indices():
    run("outputs=[by_age,welfare]", "centre=1,2", "~sampled.keys.z", "sampled.draws=64")
    found = indices("mix").set_index(["centre", "age", "key"]).loc[2]
    assert found.loc[60, "total"].tolist() == pytest.approx([1, 0], abs=0.05)
    assert found.loc[61, "total"].tolist() == pytest.approx([0.2, 0.8], abs=0.05)
    assert found.loc[62, "total"].isna().all() and set(found.loc[62, "status"]) == {"no_value"}


def test_one_key_and_a_figure_that_moves_less_than_its_error():
    run("y=0", "z=0", "error=5")
    (row,) = indices("total").to_dict("records")
    assert (row["key"], row["status"]) == ("x", "within_error")
    assert row["total_low"] < 1 < row["total_high"]


def test_failed_draws_leave_no_indices_and_are_named(capsys):
    with pytest.warns(RuntimeWarning, match="scenarios failed"):
        run("fails_above=2.5,9")
    assert main(["sensitivity", "store"]) == 1
    out, err = capsys.readouterr()
    assert "failed: a scenario failed" in out
    assert "at fails_above=2.5:" in err and "failed. There are no indices" in err
    with pytest.warns(RuntimeWarning, match="failed"):
        found = indices("ishigami")
    assert found["total"].isna().tolist() == [True] * 3 + [False] * 3


def test_an_unfinished_sweep_uses_its_first_draws():
    run("sampled.draws=8")
    whole = indices("ishigami")
    run("draw=range(0,70)")
    with pytest.warns(RuntimeWarning, match="10 absent. Indices use the first 8 of 16 draws"):
        pd.testing.assert_frame_equal(indices("ishigami"), whole)


def test_another_seed_is_a_revision():
    run()
    first = indices("ishigami")
    assert run("sampled.seed=1")["welfare"]["x"].dims == ("draw", "revision")
    with pytest.warns(RuntimeWarning, match="newest revision"):
        assert (indices("ishigami")["total"] != first["total"]).all()
    assert indices("ishigami", revision=1)["total"].tolist() == first["total"].tolist()
    assert "What drives ishigami" in page("store")


def test_other_samples_and_outputs_are_refused():
    run(sampled={"method": "sobol", "draws": 80})
    with pytest.raises(InputError, match="no saltelli sample"):
        lifesweep.sensitivity("store")
    with pytest.raises(InputError, match="Name one of: diagnostics, welfare"):
        lifesweep.sensitivity("store", "by_age")
    report = page("store")
    assert "What drives" not in report and report.count('<img alt="Ishigami"') == 3  # one a key


def test_the_plot_draws_the_indices():
    run("centre=1,2")
    found = indices("total")
    ax = lifesweep.plot.sensitivity(found[found["centre"] == 1]).axes[0]
    assert [tick.get_text() for tick in ax.get_yticklabels()] == ["y", "x", "z"]
    assert [bar.get_width() for bar in ax.patches[:3]] == found["total"].iloc[[1, 0, 2]].tolist()
    mesh = lifesweep.plot.sensitivity(found).axes[0].collections[0]
    assert mesh.get_array()[0].tolist() == found[found["key"] == "y"]["total"].tolist()
    with pytest.raises(InputError, match="one variable"):
        lifesweep.plot.sensitivity(lifesweep.sensitivity("store"))


@pytest.mark.parametrize("name", ["rounding", "sensitivity"])
def test_shipped_sweeps_span_the_rounding_of_each_printed_parameter(name):
    scenarios = compose(name, ["sampled.draws=8"]).scenarios
    drawn = pd.DataFrame([scenario.parameters["mortality"] for scenario in scenarios])
    printed = "level slope level_drift slope_drift level_variance covariance slope_variance"
    for key in printed.split():
        gaps = drawn[key] - getattr(CBD(), key)
        assert -5.001e-8 < gaps.min() < -3.7e-8 and 3.7e-8 < gaps.max() < 5.001e-8
