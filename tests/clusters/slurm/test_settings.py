"""Settings, plans and job scripts, none of which needs SLURM."""

import shutil

import pytest

from lifesweep.cli import main
from lifesweep.clusters.kinds import site_of
from lifesweep.clusters.slurm.commands import environment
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
