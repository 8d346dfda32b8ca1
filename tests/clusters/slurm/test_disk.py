"""A full disk, a damaged chunk and a late write, with workers in SLURM jobs."""

import subprocess

import pytest
import xarray as xr
from slurm_drivers import Project
from toy_models import begun
from toy_runs import assert_same_results

from lifesweep.cli import main
from lifesweep.store import provenance, save, status


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=4m", "tmpfs", disk]
    if (done := subprocess.run(mount, capture_output=True, text=True)).returncode:
        pytest.skip(f"cannot mount a tmpfs: {done.stderr.strip()}")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def test_a_full_disk_loses_nothing_finished(slurm, tmp_path, small_disk):
    project = Project(tmp_path)
    (tmp_path / "runs").symlink_to(small_disk)
    with project.running() as driver:
        slurm.wait_for(project.is_stuck)
        done = status(project.store).done
        with pytest.raises(OSError, match="No space"):
            (small_disk / "ballast").write_bytes(bytes(5 * 2**20))
        project.release()
        said = driver.communicate(timeout=90)[1]
    assert driver.returncode == 1
    assert "No space left" in said and "Traceback" not in said
    slurm.assert_empty_queue()
    assert (status(project.store, verify=True).done, status(project.store).failed) == (done, 0)
    assert main(["cancel", str(project.store)]) == 0

    (small_disk / "ballast").unlink()
    assert project.run_inline().solved == 6 - done
    project.run_inline(tmp_path / "unbroken")
    assert_same_results(project.store, tmp_path / "unbroken")


def test_a_damaged_chunk_is_mended_and_a_late_write_ignored(slurm, tmp_path, capsys):
    project = Project(tmp_path)
    project.release()
    project.run_inline(tmp_path / "unbroken")
    project.run_inline()
    archive = next(project.store.glob("_arrays/*.zip"))
    content = bytearray(archive.read_bytes())
    content[len(content) // 4] ^= 1
    archive.write_bytes(content)
    assert main(["status", str(project.store), "--verify"]) == 1
    assert "5 done, 0 pending, 0 failed, 1 damaged" in capsys.readouterr().out

    project.log.unlink()
    assert project.command("run", "toy.yaml").returncode == 0
    assert len(begun(project.log, "solution")) == 1
    slurm.assert_empty_queue()

    # What a worker that was given up for dead does when it wakes, here with wrong numbers.
    wrong = {"solution": xr.Dataset({"value": ("age", [-1.0])})}
    for scenario in provenance(project.store)["id"]:
        save(project.store, scenario, wrong, 0.0)
    assert main(["status", str(project.store), "--verify"]) == 0
    assert_same_results(project.store, tmp_path / "unbroken")
