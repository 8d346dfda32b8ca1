"""Searches for optima and targets that are known in closed form."""

import io
import json
import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from distributed import Client
from study_models import solves

import lifesweep
from lifesweep import InputError
from lifesweep.cli import main
from lifesweep.report.page import page
from lifesweep.scenarios.compose import compose
from lifesweep.store import provenance, status
from lifesweep.studies.optimum import locate

X, XY = {"x": (-3, 3)}, {"x": (-3, 3), "y": (-3, 2)}
PEAK = ["curves.yaml", "--vary", "x=-3:3", "--vary", "y=-3:2", "--maximise", "welfare.peak"]


def search(*overrides, out="store", **question):
    return lifesweep.search("curves.yaml", overrides, out, progress=False, **question)


def one(*overrides, **question):
    (row,) = search(*overrides, **question).to_dict("records")
    return row


def test_an_optimum_in_two_keys_for_each_cell(capsys):
    assert main(["search", *PEAK, "centre=0.3,1.234", "log=log", "--format", "csv"]) == 0
    found = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert found["status"].tolist() == ["ok", "ok"]
    expected = [[0.3, 0.3, -1.2, 1], [1.234, 1.234, -1.2, 1]]
    np.testing.assert_allclose(found[["centre", "x", "y", "peak"]], expected, atol=1e-5)
    assert len(solves("log")) == found["trials"].sum() == status("runs/curves-search.zarr").done

    # Trials are ordinary scenarios, and asking again solves none.
    trials = lifesweep.open("runs/curves-search.zarr")["welfare"]
    assert trials["peak"].dims == ("centre", "trial") and trials["x"].dims == ("trial",)
    typed = compose("curves.yaml", [f"x={found.x[0]}", f"y={found.y[0]}", "log=log"])
    assert typed.scenarios[0].id in set(provenance("runs/curves-search.zarr")["id"])
    assert main(["search", *PEAK, "centre=0.3,1.234", "log=log", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)[1]["x"] == pytest.approx(found.x[1], abs=1e-14)
    assert len(solves("log")) == found["trials"].sum()


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ({"vary": XY, "minimise": "welfare.valley"}, {"x": 0.8, "y": 0.64}),
        ({"vary": X, "minimise": "welfare.two_wells"}, {"x": 1.7}),
        ({"vary": X, "minimise": "welfare.kink"}, {"x": 0.3}),
        ({"vary": XY, "match": {"welfare.total": 1, "welfare.cube": 3.125}}, {"x": 1.5}),
        ({"vary": XY, "match": {"by_age.mix[age=60]": 1, "by_age.mix[age=61.0]": 0}}, {"y": -0.5}),
    ],
)
def test_harder_shapes(question, expected):
    row = one(**question)
    assert row["status"] == "ok"
    assert {key: row[key] for key in expected} == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("override", "question", "verdict", "note"),
    [
        ("centre=3.5", {"vary": XY, "maximise": "welfare.peak"}, "on_bound", "bound: x=3."),
        ("y=0", {"vary": X, "match": {"welfare.square": 20}}, "unmet", "on a bound"),
        ("y=0", {"vary": X, "match": {"welfare.total": 1, "welfare.cube": 2}}, "unmet", "nearest"),
        ("error=0.3", {"vary": XY, "maximise": "welfare.peak"}, "flat", "to place x, y."),
        ("error=1", {"vary": X, "match": {"welfare.total": 1}}, "flat", "to place x."),
        ("z=0", {"vary": XY, "minimise": "welfare.ridge"}, "flat", "x, y"),
        ("z=0", {"vary": XY, "minimise": "welfare.kink"}, "flat", "to place y."),
        ("z=0", {"vary": XY, "match": {"welfare.total": 1}}, "flat", "x, y"),
        ("y=0", {"vary": X, "match": {"welfare.square": 2}}, "not_unique", "1.41421"),
        ("y=0", {"vary": {"x": (2.5, 3)}, "minimise": "by_age.mix[age=62]"}, "no_value", "9 of 9"),
    ],
)
def test_doubts_are_stated(override, question, verdict, note):
    row = one(override, **question)
    assert row["status"] == verdict
    assert note in row["note"]


def test_the_error_of_a_key_follows_from_that_of_the_figure():
    assert one("error=0.01", vary={"y": (-3, 3)}, match={"welfare.total": 1})[
        "y_error"
    ] == pytest.approx(0.005)
    # With y following, 1 - peak is 7 u^2 / 64 near the top.
    row = one("error=1e-4", vary=XY, maximise="welfare.peak", out="other")
    assert row["x_error"] == pytest.approx(math.sqrt(64e-4 / 7), rel=0.02)


@pytest.mark.parametrize("noise", [0, 1e-6])
def test_an_answer_that_is_ok_is_within_its_error(noise):
    random, placed = np.random.default_rng(5), 0
    for number in range(24):
        keys, is_match = 1 + number % 3, number % 2
        truth, bend = random.uniform(0.02, 0.98, keys), random.normal(size=keys)
        mixing = np.eye(keys) + 2 * random.normal(size=(keys, keys))

        def lookup(points, truth=truth, bend=bend, mixing=mixing, is_match=is_match):
            gaps = (np.exp(bend * points) - np.exp(bend * truth)) / bend @ mixing
            figures = gaps + 3 if is_match else np.log1p((gaps**2).sum(axis=1, keepdims=True))
            figures += noise / 10 * np.sin(1e5 * np.sum(points, axis=1, keepdims=True))
            return figures, np.full(figures.shape, noise)

        answer = locate(lookup, keys, [3.0] * keys if is_match else None)
        placed += answer.status == "ok"
        assert answer.status != "ok" or (abs(answer.point - truth) <= answer.error).all()
    assert placed >= 22


def test_failed_trials_are_counted_and_tried_once(capsys):
    words = ["curves.yaml", "fails_above=2", "--vary", "x=-3:3", "--maximise", "welfare.peak"]
    assert main(["search", *words]) == 1
    out, err = capsys.readouterr()
    assert "-0.3" in out and "trials gave no value" in out
    assert "lifesweep: 2 of" in err


def test_a_killed_search_resumes_without_solving_a_trial_again():
    whole = one("log=whole", vary=XY, maximise="welfare.peak", out="whole.zarr")
    overrides = ["log=log", "dies_after=26"]
    command = [sys.executable, "-m", "lifesweep", "search", *PEAK, *overrides, "--out", "store"]
    assert subprocess.run(command, capture_output=True).returncode == -9
    assert status("store").done == 26 < whole["trials"]
    assert one(*overrides, vary=XY, maximise="welfare.peak") == whole
    assert [point for point, _ in solves("log")] == [point for point, _ in solves("whole")]


def test_one_worker_serves_every_round():
    row = one("cluster=local", "cluster.workers=1", "log=log", vary=XY, maximise="welfare.peak")
    assert (row["x"], row["y"]) == pytest.approx((0.3, -1.2), abs=1e-5)
    assert len({process for _, process in solves("log")}) == 1


def test_a_search_on_a_client():
    loopback = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with Client(n_workers=1, processes=False, set_as_default=False, **loopback) as client:
        row = one(vary=X, match={"welfare.total": 1}, client=client)
        with pytest.raises(InputError, match="together with client"):
            one(vary=X, maximise="welfare.peak", client=client, settings={"cluster": "local"})
    assert (row["x"], row["status"]) == (pytest.approx(1), "ok")


def test_searches_share_a_store_and_take_over_an_axis(folder):
    (folder / "curves.yaml").write_text((folder / "curves.yaml").read_text() + "axes: {x: [1, 2]}")
    cases = pd.DataFrame({"case": ["a", "b"], "z": [1.0, 2.0]})
    found = search("y=1", vary=X, match={"welfare.total": 1}, cases=cases)
    assert found[["case", "z", "x"]].round(6).values.tolist() == [["a", 1, -1], ["b", 2, -1]]
    found = search("x=2", vary={"y": (-1, 1)}, match={"welfare.total": 1}, cases=cases)
    assert found["y"].tolist() == pytest.approx([-0.5, -0.5])
    assert list(status("store").axes) == ["case", "trial"]
    assert "Match welfare.total=1, over y from -1 to 1" in page("store")


def test_a_misnamed_figure_costs_one_batch():
    for figure, words in [
        ("welfare.peek", "Did you mean peak"),
        ("by_age.mix", r"still runs along age.*60, 61, 62"),
        ("by_age.mix[age=59]", "has no age=59"),
        ("by_age.mix[aeg=60]", "does not run along aeg"),
    ]:
        with pytest.raises(InputError, match=words):
            search("log=log", vary=XY, maximise=figure)
    assert len(solves("log")) <= 2


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--vary x=0:1", "one goal"),
        ("--maximise welfare.peak", "needs --vary"),
        ("--vary x=0:1 --maximise welfare.peak --match welfare.total=1", "one goal"),
        ("--vary x=1 --maximise welfare.peak", "KEY=LOW:HIGH"),
        ("--vary x=1:0 --maximise welfare.peak", "lower bound first"),
        ("--vary x=0:5% --maximise welfare.peak", "not a number"),
        ("--vary x=0:inf --maximise welfare.peak", "not a number"),
        ("--vary x=0:5 --maximise welfare.peak", "x=5 is out of range"),
        ("--vary x=0:1 --vary x=0:2 --maximise welfare.peak", "twice"),
        ("x=1 --vary x=0:1 --maximise welfare.peak", "both varied and set"),
        ("--vary center=0:1 --maximise welfare.peak", "Did you mean centre"),
        ("--vary steps=1:9 --maximise welfare.peak", "cannot be varied smoothly"),
        ("--vary x=0:1 --maximise peak", "not a figure"),
        ("--vary x=0:1 --maximise welfar.peak", "Did you mean welfare"),
        ("--vary x=0:1 --match by_age.mix[age=60]", "FIGURE=VALUE"),
        ("outputs=by_age --vary x=0:1 --maximise welfare.peak", "lacks welfare"),
    ],
)
def test_mistakes_are_refused_before_any_work(folder, capsys, words, said):
    assert main(["search", "curves.yaml", *words.split()]) == 2
    assert said in capsys.readouterr().err
    assert not (folder / "runs").exists()


def test_a_benchmark_can_be_varied():
    settings = {"model": "toy_models:Toy", "break_even.parameter": "loading"}
    vary, match = {"break_even.benchmark.bonus": (0, 1)}, {"break_even.break_even": -0.25}
    assert one(settings=settings, vary=vary, match=match)["bonus"] == pytest.approx(0.35, abs=1e-6)


@pytest.mark.slow
def test_preferences_are_recovered_from_a_simulated_profile():
    life = {"numerics": "draft", "household.age": 55, "household.last_age": 85}
    life |= {"simulation.lives": 2000, "outputs": ["profiles"]}
    truth = {"preferences.risk_aversion": 3.7, "preferences.discount": 0.953}
    means = lifesweep.solve("vilda", settings=life | truth)["profiles"].sel(statistic="mean")
    match = {
        f"profiles.{name}[age={age},statistic=mean]": means[name].sel(age=age).item()
        for name, age in [("consumption", 56), ("consumption", 80), ("liquid_wealth", 65)]
    }
    vary = {"preferences.risk_aversion": (2, 8), "preferences.discount": (0.9, 0.99)}
    row = one(settings=life | {"model": "vilda"}, vary=vary, match=match)
    assert row["status"] == "ok"
    assert (row["risk_aversion"], row["discount"]) == pytest.approx((3.7, 0.953), rel=1e-4)
