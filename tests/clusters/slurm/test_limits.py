"""Limits of accounts, held jobs and jobs that are slow to leave.

The private SLURM keeps no accounts, so a wrapper around sbatch gives SLURM's words for those.
"""

import pytest
from slurm_workers import run_here, wrap

from lifesweep.clusters.slurm import fleet
from lifesweep.clusters.slurm.commands import QueueFull, Slurm, SlurmError
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.script import JobSpec
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.clusters.slurm.sizing import JobSize

POLICY = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
HELD = "#!/bin/sh\n#SBATCH --hold --output=/dev/null --job-name={}\nsleep 600\n"


def refusal(*lines):
    return "".join(f'echo "sbatch: error: {line}" >&2; ' for line in lines) + "exit 1"


@pytest.mark.parametrize(
    ("lines", "other_jobs"),
    [
        (["Invalid account or account/partition combination specified"], 1),
        (["Invalid qos specification"], 1),
        (["QOSMaxWallDurationPerJobLimit", POLICY], 1),
        (["AssocMaxSubmitJobLimit", POLICY], 0),
        (["AssocGrpSubmitJobsLimit", POLICY], 0),
        ([POLICY], 0),
    ],
)
def test_a_refusal_that_cannot_pass_is_given_once(
    slurm, tmp_path, monkeypatch, capsys, lines, other_jobs
):
    others = [Slurm().submit(HELD.format("other")) for _ in range(other_jobs)]
    wrap("sbatch", f"echo >>calls; {refusal(*lines)}", tmp_path, monkeypatch)
    assert run_here(slurm, tmp_path, "cluster.outage_seconds=1", others=others) == 2
    assert capsys.readouterr().err.count(lines[0]) == 1
    assert (tmp_path / "calls").read_text() == "\n"


def test_a_full_queue_is_waited_out(slurm, tmp_path, monkeypatch, capsys):
    other = Slurm().submit(HELD.format("other"))
    full = refusal("QOSMaxSubmitJobPerUserLimit", POLICY)
    lines = f"echo >>calls; if [ $(wc -l <calls) -lt 6 ]; then {full}; fi; scancel {other}"
    wrap("sbatch", lines, tmp_path, monkeypatch)
    assert run_here(slurm, tmp_path) == 0
    assert capsys.readouterr().err.count("until others have ended") == 1


def test_a_driver_does_not_wait_for_itself_to_make_room(slurm, tmp_path, monkeypatch):
    driver, _standby = (Slurm().submit(HELD.format("driver")) for _ in range(2))
    wrap("sbatch", refusal("QOSMaxSubmitJobPerUserLimit", POLICY), tmp_path, monkeypatch)
    with pytest.raises(QueueFull):
        Slurm().submit(HELD.format("worker"))
    monkeypatch.setenv("SLURM_JOB_ID", driver)
    with pytest.raises(SlurmError, match="driver's job counts too"):
        Slurm().submit(HELD.format("worker"))


def test_a_job_that_is_requeued_and_held_counts_as_waiting(slurm):
    job = Slurm().submit(HELD.format("worker").replace("--hold ", ""))
    slurm.wait_for(lambda: slurm.jobs("--states=RUNNING"))
    slurm.run("scontrol", "requeuehold", "State=SpecialExit", job)
    slurm.wait_for(lambda: Slurm().jobs(["worker"])[0].reason == "SPECIAL_EXIT", 30)
    assert Slurm().jobs(["worker"])[0].state == "PENDING"


@pytest.mark.parametrize("leaves", [True, False])
def test_a_name_is_kept_until_its_jobs_have_left(slurm, tmp_path, monkeypatch, leaves):
    records, settings = JobRecords(tmp_path / "store"), SlurmSettings()
    earlier, own = records.new_name("worker"), records.new_name("worker")
    for name in (earlier, own):
        Slurm().submit(HELD.format(name))
    jobs = fleet.Fleet(
        JobSpec(settings, JobSize(1, 1, 1e9, "01:00:00"), records.store, own), "", print
    )
    with monkeypatch.context() as patch:
        if not leaves:
            patch.setattr(fleet, "_LEAVING_SECONDS", 1.0)
            wrap("scancel", "exit 0", tmp_path, patch)
        jobs.close()
    assert (earlier in records.names(), jobs.jobs_may_remain) == (not leaves, not leaves)
