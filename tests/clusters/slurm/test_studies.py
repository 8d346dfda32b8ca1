"""Samples and searches on the three-host site, with the driver on the login node or in a job."""

import io
import os
import signal

import pandas as pd
import pytest
from study_models import ISHIGAMI, SWEEP, solves
from toy_models import begun

import lifesweep
from lifesweep.store import provenance

SITE = ["cluster.cores=1", "cluster.max_jobs=1", "cluster.poll_seconds=1"]
WAYS = {
    "slurm": ["cluster=slurm", *SITE, "cluster.driver_memory=1GB"],
    "allocation": ["cluster=allocation", "cluster.cores=1", "cluster.successors=1"],
}
QUESTION = ["--vary", "x=-3:3", "--vary", "y=-3:2", "--maximise", "welfare.peak"]


def answer(said):
    """The CSV, which follows the messages."""
    return pd.read_csv(io.StringIO(said[said.index("x,x_error") :])).iloc[0]


@pytest.mark.slow
def test_a_submitted_saltelli_sweep_has_the_indices_of_a_local_one(hosts, tmp_path):
    (tmp_path / "s.yaml").write_text(ISHIGAMI)
    hosts.lifesweep("submit", "s.yaml", *WAYS["slurm"], "--out", "there")
    hosts.assert_empty_queue(180)
    assert set(provenance(tmp_path / "there")["host"]) <= {"n1", "n2"}
    lifesweep.run(tmp_path / "s.yaml", out=tmp_path / "here", progress=False)
    pd.testing.assert_frame_equal(*(lifesweep.sensitivity(tmp_path / x) for x in ("there", "here")))


def test_a_search_keeps_its_job_for_all_rounds(hosts, tmp_path):
    (tmp_path / "s.yaml").write_text(SWEEP)
    words = ["s.yaml", "cluster=slurm", *SITE, f"log={tmp_path}/log", *QUESTION]
    found = answer(hosts.lifesweep("search", *words, "--format", "csv"))
    assert (found["x"], found["y"]) == pytest.approx((0.3, -1.2), abs=1e-5)
    assert len({process for _, process in solves(tmp_path / "log")}) == 1
    assert set(provenance(tmp_path / "runs/s-search.zarr")["host"]) <= {"n1", "n2"}
    hosts.assert_empty_queue()


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
def test_a_submitted_search_outlives_a_killed_worker(hosts, tmp_path, way):
    (tmp_path / "s.yaml").write_text(SWEEP)
    words = ["s.yaml", *WAYS[way], f"log={tmp_path}/log", "dies_after=30", *QUESTION]
    assert "Results   lifesweep search s.yaml" in hosts.lifesweep("submit", *words)
    hosts.assert_empty_queue(240)
    said = hosts.lifesweep("search", *words, "--format", "csv")
    assert "Nothing to solve" in said, hosts.logs()
    assert (answer(said)["x"], answer(said)["y"]) == pytest.approx((0.3, -1.2), abs=1e-5)
    assert len(solves(tmp_path / "log")) == answer(said)["trials"]
    assert "Nothing to solve" in hosts.lifesweep("submit", *words)


@pytest.mark.slow
def test_a_standby_driver_takes_a_search_on(hosts, tmp_path):
    (tmp_path / "s.yaml").write_text("settings: {model: 'toy_models:Toy', sleep: 1}")
    question = ["--vary", "x=0:1", "--match", "welfare.gain=3.3"]
    words = ["s.yaml", *WAYS["slurm"], f"log={tmp_path}/log", *question]
    hosts.lifesweep("submit", *words)
    hosts.wait_for(lambda: len(begun(tmp_path / "log")) > 12)
    driver = (tmp_path / "runs/s-search.zarr/_records/lock").read_text().split()[1]
    os.kill(int(driver), signal.SIGKILL)
    hosts.assert_empty_queue(240)
    said = hosts.lifesweep("search", *words, "--format", "csv")
    assert "This is restart 1" in hosts.logs() and "Nothing to solve" in said, hosts.logs()
    assert answer(said)["x"] == pytest.approx(0.33)
    assert len(begun(tmp_path / "log")) == answer(said)["trials"]
