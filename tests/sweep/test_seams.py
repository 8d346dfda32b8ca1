"""What a killed run leaves for plain xarray, and where and how scenarios are solved."""

import stat

import numpy as np
import threadpoolctl
import xarray as xr
from toy_models import begun, most_threads
from toy_runs import ONE, run_on_site, start_driver, toy_sweep, wait_until

from lifesweep.cli import main


def test_after_a_kill_earlier_groups_do_not_pass_for_the_new_run(tmp_path, monkeypatch):
    out, log, scratch = tmp_path / "store", tmp_path / "log", tmp_path / "tmp"
    settings = {"log": str(log), "fault": {"kind": "hang", "at": [3], "gate": "never"}}
    run_on_site(toy_sweep([1], **settings), out, progress=False)
    scratch.mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    with start_driver(tmp_path, [3], ONE, **settings) as driver:
        wait_until(lambda: 3 in begun(log) or driver.poll() is not None)
        driver.kill()

    plain = xr.open_zarr(out, group="welfare")
    assert plain.scenario_status.to_series().to_dict() == {1: "done", 3: "pending"}
    np.testing.assert_array_equal(plain.gain, [10, np.nan])
    # The worker's pickles are where nobody else can replace them.
    (journal,) = tmp_path.rglob("batch-*")
    assert journal.parent.parent == scratch
    assert stat.S_IMODE(journal.parent.stat().st_mode) == 0o700


def test_status_says_when_the_plain_groups_lag(tmp_path, capsys):
    out, log = tmp_path / "store", tmp_path / "log"
    fault = {"kind": "hang", "gate": str(tmp_path / "gate")}
    with start_driver(tmp_path, [1], log=str(log), fault=fault) as driver:
        wait_until(lambda: begun(log) or driver.poll() is not None)
        main(["status", str(out)])
        (tmp_path / "gate").touch()
        driver.communicate()
    assert "lags behind" in capsys.readouterr().out
    main(["status", str(out)])
    assert "lags behind" not in capsys.readouterr().out


def test_inline_solves_on_one_thread_and_gives_the_others_back(tmp_path):
    with threadpoolctl.threadpool_limits(2):
        run_on_site(toy_sweep([1], model="toy_models:Threads"), tmp_path, progress=False)
        assert most_threads() == 2
    assert xr.open_zarr(tmp_path, group="welfare").threads == 1


def test_a_repeated_run_prints_its_own_output_and_not_the_latest_sweeps(tmp_path, capsys):
    sweep = tmp_path / "toy.yaml"
    sweep.write_text("settings: {model: 'toy_models:Toy', cluster: inline}")
    for overrides in [["x=1"], ["x=2", "outputs=[profiles]"], ["x=1"]]:
        capsys.readouterr()
        assert main(["run", str(sweep), *overrides, "--out", str(tmp_path / "store")]) == 0
    assert capsys.readouterr().out.split() == ["welfare", "x", "gain", "1", "10"]
