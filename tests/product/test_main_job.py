"""The main job as a user types it, on short vilda lives: sweep, open, kill, resume, mistype."""

import os
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr
from toy_runs import assert_same_results, wait_until

import lifesweep
from lifesweep import store
from lifesweep.cli import main

SMALL = [
    "numerics=draft",
    "household.age=63",
    "household.last_age=68",
    "break_even.ages=[64,65]",
    "break_even.wealth=[3,5]",
    "simulation.lives=50",
    "outputs=[break_even,solution,panel]",
]
SWEEP = ["preferences.risk_aversion=2,5,8", "annuity.air=0.02,0.04"]


def command(out, *overrides):
    run = [sys.executable, "-m", "lifesweep", "run", "break_even"]
    return [*run, *SMALL, *overrides, "--out", str(out)]


def run(out, *overrides):
    done = subprocess.run(command(out, *overrides), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def archives(out):
    return {path.name: path.stat().st_mtime_ns for path in (out / "_arrays").iterdir()}


def solved(out):
    try:
        return store.status(out).done
    except lifesweep.InputError:
        return 0


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    out = tmp_path_factory.mktemp("main_job") / "first"
    printed = run(out, *SWEEP, "cluster.workers=2").stdout
    assert "Break-even annuity loading, in percent (risk_aversion=8, air=0.04" in printed
    return out


def test_the_store_opens_with_and_without_lifesweep(unbroken):
    plain = xr.open_zarr(unbroken, group="break_even").load()
    assert plain.break_even.dims == ("risk_aversion", "air", "age", "wealth", "holding")
    assert (plain.scenario_status == "done").all()
    tree = lifesweep.open(unbroken)
    alone = lifesweep.solve(
        "vilda",
        [
            *SMALL,
            "preferences.risk_aversion=8",
            "annuity.air=0.02",
            "annuity.kind=non_participating",
            "break_even.parameter=annuity.loading",
            "break_even.benchmark.annuity.kind=participating",
        ],
    )
    assert np.isfinite(alone["break_even"].break_even).all()
    for stored, output, name in [
        (plain, "break_even", "break_even"),
        (tree["solution"], "solution", "value"),
        (tree["panel"], "panel", "consumption"),
    ]:
        found = stored[name].sel(risk_aversion=8, air=0.02)
        np.testing.assert_array_equal(found, alone[output][name])


def test_one_worker_killed_resumed_and_extended_matches_two_unbroken(unbroken, tmp_path):
    out = tmp_path / "broken"
    part = ["preferences.risk_aversion=2,8", SWEEP[1], "cluster.workers=1"]
    with subprocess.Popen(command(out, *part), stderr=subprocess.DEVNULL) as driver:
        wait_until(lambda: solved(out) or driver.poll() is not None)
        driver.kill()
    done = solved(out)
    assert 0 < done < 4
    assert f"Solving {4 - done} scenario" in run(out, *part).stderr

    before = archives(out)
    assert "Solving 2 scenarios" in run(out, *SWEEP, "cluster.workers=1").stderr
    assert before.items() < archives(out).items()
    assert_same_results(out, unbroken)
    xr.testing.assert_identical(*(xr.open_zarr(s, group="break_even") for s in (out, unbroken)))


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("preferences.risk_aversoin=2", "Did you mean preferences.risk_aversion?"),
        ("preferences.risk_aversion=5,-2", "preferences.risk_aversion=-2"),
        ("annuity.air=3", "0.03"),
        ("annuity.air=range(0.04,0.02,0.01)", "range(0.04,0.02,0.01)"),
    ],
)
def test_a_mistake_gets_one_message_and_writes_nothing(override, words, tmp_path, capsys):
    assert main(["run", "break_even", override, "--out", str(tmp_path / "runs/x")]) == 2
    printed, message = capsys.readouterr()
    assert words in message and message.count("\n") == 1
    assert not printed and not os.listdir(tmp_path)


def test_a_folder_that_is_not_a_store_is_left_alone(tmp_path, capsys):
    (tmp_path / "thesis.tex").touch()
    assert main(["run", "break_even", "--out", str(tmp_path)]) == 2
    assert "is not a lifesweep store" in capsys.readouterr().err
    assert os.listdir(tmp_path) == ["thesis.tex"]
