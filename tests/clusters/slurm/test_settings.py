"""Settings, plans and job scripts, none of which needs SLURM."""

import shutil
import subprocess
import sys

import pytest

from lifesweep.cli import main
from lifesweep.clusters.kinds import site_of
from lifesweep.clusters.slurm.commands import environment
from lifesweep.clusters.slurm.directives import options_of
from lifesweep.clusters.slurm.driver.script import driver_script
from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.errors import InputError
from lifesweep.scenarios.folders import SHIPPED
from lifesweep.scenarios.yaml_file import read_yaml


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "toy.yaml").write_text("settings: {model: 'toy_models:Toy'}")

    def command(name, *overrides):
        return main([name, "toy.yaml", *overrides]), "".join(capsys.readouterr())

    return command


@pytest.mark.parametrize(
    ("given", "meant"),
    [("12:00:00", "12:00:00"), ("90m", "01:30:00"), ("36h", "1-12:00:00"), ("2-6", "2-06:00:00")],
)
def test_walltimes(given, meant):
    settings = site_of({"kind": "slurm", "walltime": given}).settings.model_dump(mode="json")
    assert settings["walltime"] == meant
    assert site_of(settings).settings.model_dump(mode="json") == settings


@pytest.mark.parametrize(
    ("key", "value", "remedy"),
    [
        ("walltime", 43200, "such as 12:00:00"),
        ("walltime", "12:00", "such as 12:00:00"),
        ("walltime", "00:00:00", "one minute"),
        ("memory", 16, "with its unit"),
        ("partition", "a\nreboot", "without spaces"),
        ("extra_directives", ["--x\nreboot"], "one sbatch option"),
        ("extra_directives", ["--job-name=mine"], "keep track"),
        ("extra_directives", ["--wait"], "keep track"),
        *(
            ("extra_directives", [option], "keep track")
            for option in ("--job=a", "--j a", "--ar=1-3", "-HJa", "--hold --wr=a", "--test", "-vW")
        ),
        *(
            (key, [option], "set cluster.clusters")
            for key in ("extra_directives", "driver_directives")
            for option in ("--cluster=b", "--clusters b", "-Mb", "-M b", "-HMb", "--clu=b")
        ),
        ("clusters", "a,b", "name one cluster"),
        ("worker_ports", "20100:20000", "first and last port"),
        ("worker_ports", 20000, "first and last port"),
        ("python", "run 'python", "close its quotes"),
        ("partiton", "a", "Did you mean cluster.partition"),
    ],
)
def test_mistakes_are_named(key, value, remedy):
    with pytest.raises(InputError, match=f"(?s)cluster.{key}=.*{remedy}"):
        site_of({"kind": "slurm", key: value})


def test_the_shipped_file_states_the_defaults():
    shipped = read_yaml(SHIPPED / "conf/cluster/slurm.yaml")
    assert SlurmSettings.model_validate(shipped) == SlurmSettings()


def test_plan_shows_the_script_of_a_site_file_and_writes_nothing(command, tmp_path):
    (tmp_path / "conf/cluster").mkdir(parents=True)
    (tmp_path / "conf/cluster/site.yaml").write_text(
        "kind: slurm\npartition: long\naccount: 1234\nwalltime: 12:00:00\ncores: 8\nmemory: 16G\n"
        "setup: [module load python]\nskip_directives: [--nodes]\n"
        "extra_directives: [--constraint=avx2]\n"
    )
    status, text = command("plan", "x=range(1,21)", "cluster=site", "cluster.qos=low")
    assert status == 0
    for option in ("partition=long", "account=1234", "qos=low", "time=12:00:00", "mem=16384M"):
        assert f"\n#SBATCH --{option}\n" in text
    for words in ("Core-hours", "Disk", "3 SLURM jobs of 8 cores", "avx2", "\nmodule load python"):
        assert words in text
    assert "--nodes" not in text
    assert not (tmp_path / "runs").exists()


def test_a_scenario_too_large_for_its_job_is_refused(command):
    status, text = command("plan", "x=1,2,3,4", "memory=3e9", "cluster=slurm", "cluster.memory=8GB")
    assert status == 2
    assert "Raise cluster.memory" in text
    assert "cluster.cores=2" in text


def test_a_scenario_that_looks_too_slow_gets_a_warning(command):
    assert "Raise cluster.walltime" in command("plan", "sleep=9000", "cluster=slurm")[1]


def test_running_without_slurm_says_so(command):
    status, text = command("run", "cluster=slurm")
    assert status == 2
    assert "needs sbatch" in text


def test_jobs_do_not_inherit_the_drivers_allocation(monkeypatch):
    dropped = {"SLURM_JOB_ID", "SLURM_MEM_PER_CPU", "SBATCH_PARTITION", "SQUEUE_STATES", "TMPDIR"}
    dropped |= {"SINFO_PARTITION", "SCANCEL_STATE", "SLURM_CLUSTERS"}
    for name in (*dropped, "SLURM_CONF"):
        monkeypatch.setenv(name, "1")
    assert not dropped & environment().keys()
    assert "SLURM_CONF" in environment()


def test_a_copy_of_a_store_does_not_own_its_jobs(tmp_path):
    name = JobRecords(tmp_path / "a").new_name("worker")
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    assert JobRecords(tmp_path / "a").names() == [name]
    assert JobRecords(tmp_path / "b").names() == []


def test_options_that_only_resemble_untrackable_ones_pass():
    options = ("--cluster-constraint=a", "--wait-all-nodes=1", "--comment='-J a'", "-AJM", "-pW")
    assert SlurmSettings(extra_directives=options).extra_directives == options


@pytest.mark.parametrize(
    ("python", "words"),
    [
        ("/only on/the nodes/bin/python", None),
        ("/nodes/apptainer exec images/a.sif python", str.split),
        ("/nodes/apptainer exec a.sif bin/python", str.split),
        ("/usr/bin/env venv/bin/python", str.split),
        (
            "apptainer exec 'my image.sif' python",
            lambda _: ["apptainer", "exec", "my image.sif", "python"],
        ),
    ],
)
def test_python_is_a_path_or_a_command(python, words):
    assert SlurmSettings(python=python).python_command() == (words(python) if words else [python])


def test_the_drivers_job_has_its_own_account_qos_and_directives(tmp_path):
    def options(**settings):
        shared = {"account": "a", "extra_directives": ["--qo=q", "--gres=gpu:1"]}
        script = driver_script(SlurmSettings(**shared, **settings), Submission(tmp_path, "n", "d"))
        return [options_of(script).get(name) for name in ("--account", "--qos", "--gres", "--tmp")]

    assert options() == ["a", "q", "gpu:1", None]
    assert options(driver_account="b", driver_qos="r") == ["b", "r", "gpu:1", None]
    assert options(driver_directives=["--tmp=1"]) == ["a", None, None, "1"]


OPEN_FILES = """
import resource, sys
from lifesweep.cli import main
resource.setrlimit(resource.RLIMIT_NOFILE, (256, {hard}))
main(["plan", "toy.yaml", "x=range(1,2001)", "cluster=slurm", "cluster.max_jobs=100"])
print("soft", resource.getrlimit(resource.RLIMIT_NOFILE)[0])
"""


@pytest.mark.parametrize(("hard", "jobs"), [(1024, 56), (2048, 100)])
def test_open_files_are_raised_and_bound_the_jobs(command, hard, jobs):
    program = [sys.executable, "-c", OPEN_FILES.format(hard=hard)]
    said = subprocess.run(program, capture_output=True, text=True, check=True).stdout
    assert f"{jobs} SLURM jobs of 4 cores" in said
    assert ("limit of open files" in said) == (jobs < 100)
    assert f"soft {hard}" in said
