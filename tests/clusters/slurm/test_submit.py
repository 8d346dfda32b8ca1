"""`lifesweep submit`: the driver as a batch job, and what becomes of it."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from slurm_drivers import Project
from toy_models import begun
from toy_runs import assert_same_results, toy_sweep

from lifesweep.cli import main
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.errors import InputError
from lifesweep.store import status


def partition(slurm, state):
    slurm.run("scontrol", "update", "PartitionName=debug", f"State={state}")


def test_a_driver_near_its_walltime_hands_over(slurm, tmp_path):
    project = Project(tmp_path, driver_walltime="00:01:00")
    project.submit()
    slurm.wait_for(lambda: "Stopped by SIGTERM" in project.driver_log(), 120)
    project.release()
    slurm.assert_empty_queue(150)
    assert "This is restart 1 of at most 10" in project.driver_log()
    assert "TIME LIMIT" not in project.driver_log()
    assert status(project.store).done == 6


def test_a_driver_whose_node_fails_resumes_on_another(slurm, tmp_path):
    # A requeued worker job would wait two minutes for its credentials to expire.
    project = Project(tmp_path, extra_directives=["--no-requeue"])
    job = project.submit()
    slurm.wait_for(project.is_stuck)
    node = slurm.run("squeue", "--noheader", "--format=%N", f"--jobs={job}")
    slurm.run("scontrol", "update", f"NodeName={node}", "State=DOWN", "Reason=test")
    slurm.wait_for(lambda: project.is_stuck(times=2))
    project.release()
    slurm.assert_empty_queue(90)
    project.assert_finished()
    assert "The sweep is finished" in project.driver_log()


def test_status_says_when_a_driver_is_lost_with_no_standby(slurm, tmp_path, monkeypatch, capsys):
    project = Project(tmp_path, setup=["kill -KILL $$"], extra_directives=["--hold"])
    monkeypatch.chdir(tmp_path)
    assert main(["submit", "toy.yaml"]) == 0
    job, standby = sorted(slurm.jobs(), key=int)
    assert main(["status", str(project.store)]) == 0
    assert f"Driver: job {job} is pending: JobHeld" in capsys.readouterr().out
    slurm.run("scontrol", "release", f"{job},{standby}")
    slurm.assert_empty_queue()
    assert main(["status", str(project.store)]) == 1
    said = capsys.readouterr().out
    assert f"driver is gone, and no job stands by to resume it. Job {standby} failed" in said
    assert f"To resume  cd {tmp_path} && lifesweep submit toy.yaml --out " in said
    main(["cancel", str(project.store)])
    main(["status", str(project.store)])
    assert "driver is gone" not in capsys.readouterr().out


def test_extra_directives_do_not_undo_the_drivers_own(slurm, tmp_path, monkeypatch):
    other = slurm.run("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true")
    extra = ["--hold", f"--dependency=after:{other}", "--time=5", "--comment=site"]
    Project(tmp_path, driver_walltime="20m", extra_directives=extra)
    monkeypatch.chdir(tmp_path)
    assert main(["submit", "toy.yaml"]) == 0
    job = min(set(slurm.jobs()) - {other}, key=int)
    shown = slurm.run("squeue", "--noheader", f"--jobs={job}", "--format=%l %k %E")
    assert shown.startswith("20:00 site") and "after" not in shown


def test_scancel_of_the_driver_ends_the_sweep(slurm, tmp_path):
    project = Project(tmp_path)
    job = project.submit()
    slurm.wait_for(project.is_stuck)
    slurm.run("scancel", job)
    slurm.assert_empty_queue(90)
    assert f"Job {job} was cancelled" in project.driver_log()


def test_what_runs_is_what_was_submitted(slurm, tmp_path, monkeypatch):
    project = Project(tmp_path / "it's 100%j $HOME")
    project.release()
    partition(slurm, "DOWN")
    said = project.command("submit", "toy.yaml").stdout
    second = project.command("submit", project.folder / "toy.yaml", "--out", project.store, cwd="/")
    assert (second.returncode, len(slurm.jobs())) == (2, 2)
    assert re.search(r"has a driver already: job \d+ is pending", second.stderr)
    assert status(project.store).pending == 6

    original = (project.folder / "toy.yaml").read_text()
    (project.folder / "toy.yaml").write_text(original.replace("- 5", "- 50"))
    shutil.rmtree(project.folder / "conf")
    partition(slurm, "UP")
    slurm.assert_empty_queue(120)
    project.assert_finished()
    assert "The sweep is finished" in Path(re.search(r"Log +(.*)", said)[1]).read_text()

    (project.folder / "toy.yaml").write_text(original)
    project.run_inline(tmp_path / "inline")
    assert_same_results(project.store, tmp_path / "inline")
    again = project.command("submit", "toy.yaml", *slurm.overrides)
    assert (again.stdout[:16], slurm.jobs()) == ("Nothing to solve", [])


def test_a_job_runs_only_the_sweep_that_was_saved_for_it(tmp_path):
    sweep = toy_sweep(range(3))
    submission = Submission.freeze(JobRecords(tmp_path), sweep, {})
    assert submission.thaw() == sweep
    submission.file.write_text(submission.file.read_text().replace("toy_models", "other"))
    with pytest.raises(InputError, match="has changed since"):
        submission.thaw()


OWN_MODEL = """
from pathlib import Path
import toy_models
class Parameters(toy_models.Parameters):
    table: Path | None = None
class Own(toy_models.Toy):
    parameter_type = Parameters
"""


@pytest.mark.parametrize(("file", "what"), [("own.py", "The code of"), ("table", "An input file")])
def test_edited_code_or_input_stops_a_queued_sweep(slurm, tmp_path, file, what):
    project = Project(tmp_path)
    (tmp_path / "own.py").write_text(OWN_MODEL)
    (tmp_path / "table").write_text("RATE = 1\n")
    partition(slurm, "DOWN")
    # Not in this process, which would keep the module.
    submit = [sys.executable, "-m", "lifesweep", "submit", "toy.yaml"]
    subprocess.run([*submit, "model=own:Own", "table=table"], cwd=tmp_path, check=True)
    with (tmp_path / file).open("a") as edited:
        edited.write("RATE = 2\n")
    partition(slurm, "UP")
    slurm.assert_empty_queue(90)
    assert re.search(f"{what}.* has changed since the sweep was submitted", project.driver_log())
    assert not project.log.exists()


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("cluster.partition=nowhere", "(?is)refuses 1 SLURM job.*invalid partition"),
        ("cluster.driver_partition=nowhere", "(?i)the driver's job.*invalid partition"),
        ("cluster.driver_memory=1TB", "the driver's job.*node configuration"),
        ("cluster.driver_walltime=2h", "driver_walltime=02:00:00 is over the partition's limit"),
        ("cluster.driver_walltime=2h cluster.skip_directives='--qos'", "would wait for ever"),
        ("cluster.walltime=2h cluster.driver_walltime=30m", r"cluster\.walltime"),
        ("cluster=allocation cluster.walltime=2h", "walltime=02:00:00 is over the partition's"),
        ("cluster=local", "needs a SLURM cluster"),
        ("x=-1", "x=-1"),
    ],
)
def test_a_mistake_is_refused_at_once(slurm, tmp_path, monkeypatch, capsys, override, message):
    Project(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert main(["submit", "toy.yaml", *override.split()]) == 2
    assert re.search(message, capsys.readouterr().err)
    slurm.assert_empty_queue()


def test_what_a_worker_finishes_after_its_drivers_death_is_kept(slurm, tmp_path):
    project = Project(tmp_path)
    project.submit()
    slurm.wait_for(project.is_stuck)
    partition(slurm, "DOWN")  # holds the standby back
    project.kill_driver()
    project.release()
    slurm.wait_for(lambda: 3 in begun(project.log, "solution"))
    partition(slurm, "UP")
    slurm.assert_empty_queue(120)
    project.assert_finished()
    assert begun(project.log, "welfare").count(3) == 1


@pytest.mark.slow
def test_reuse_reaches_the_submitted_driver(slurm, tmp_path):
    def command(name, *arguments):
        words = [sys.executable, "-m", "lifesweep", name, "toy.yaml", "model=own:Own", *arguments]
        subprocess.run(words, cwd=tmp_path, check=True)

    project = Project(tmp_path)
    (tmp_path / "own.py").write_text(OWN_MODEL)
    command("run", "x=1", "cluster=inline")
    (tmp_path / "own.py").write_text(f"{OWN_MODEL}RATE = 2\n")
    command("submit", "x=1,2", "--reuse")
    slurm.assert_empty_queue(90)
    assert "The sweep is finished" in project.driver_log()
    assert begun(project.log, "welfare") == [1, 2]
