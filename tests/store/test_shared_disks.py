"""What NFS and Lustre do. No local disk can be made to, so the system calls are wrapped."""

import errno
import itertools
import os
import stat
from pathlib import Path

import pytest
import xarray as xr
from toy_store import CODES, crossed, run, welfare

import lifesweep
from lifesweep import store
from lifesweep.store import lock, patience


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    path = tmp_path_factory.mktemp("undisturbed")
    run(path, crossed(), ["welfare"])
    return store.open_store(path).load()


@pytest.mark.parametrize(("owner", "call"), [(os, "fsync"), (Path, "open"), (os, "listdir")])
def test_one_stale_handle_anywhere_is_ridden_out(owner, call, expected, tmp_path, monkeypatch):
    real = getattr(owner, call)
    monkeypatch.setattr(patience, "PAUSES", (0,))
    for unlucky in itertools.chain(range(12), itertools.count(12, 9)):
        path, calls = tmp_path / str(unlucky), itertools.count()
        run(path, crossed(air=[0.02]), ["welfare"])

        def stale(*args, calls=calls, unlucky=unlucky, **options):
            if next(calls) == unlucky:
                raise OSError(errno.ESTALE, "Stale file handle")
            return real(*args, **options)

        with monkeypatch.context() as patch:
            patch.setattr(owner, call, stale)
            run(path, crossed(), ["welfare"])
        xr.testing.assert_identical(store.open_store(path).load(), expected)
        assert store.status(path, verify=True).damage == []
        if next(calls) <= unlucky:
            break
    assert unlucky


def test_folders_that_cannot_be_synced(tmp_path, monkeypatch):
    def fsync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", fsync)
    run(tmp_path, crossed(), ["welfare", "solution"])
    assert store.status(tmp_path, verify=True).done == 4


@pytest.mark.parametrize("locks_reach", [False, True])
def test_a_driver_that_stalled_and_lost_the_lock_writes_nothing(
    locks_reach, expected, tmp_path, monkeypatch
):
    if not locks_reach:
        monkeypatch.setattr(lock.fcntl, "flock", lambda *_: None)
    with monkeypatch.context() as first_host:
        first_host.setattr(lock.socket, "gethostname", lambda: "node2")
        first_host.setattr(lock.Lock, "_beat", lambda self: None)
        stalled = store.Writer(tmp_path, crossed(), ["welfare"], CODES)
    monkeypatch.setattr(lock, "HEARTBEAT_SECONDS", 0.01)
    run(tmp_path, crossed(), ["welfare"])
    with store.Writer(tmp_path, crossed(), ["welfare"], CODES):
        before = {
            f: f.read_bytes() for f in tmp_path.rglob("*") if f.is_file() and f.name != "lock"
        }
        one = crossed()[0]
        with pytest.raises(store.StoreError, match="lost its lock"):
            stalled.record([store.save(tmp_path, one.id, {"welfare": welfare(one)})])
        with pytest.raises(store.StoreError, match="lost its lock"):
            stalled.close()
        assert before == {file: file.read_bytes() for file in before}
    xr.testing.assert_identical(store.open_store(tmp_path).load(), expected)


@pytest.mark.parametrize("call", ["fsync", "replace"])
def test_a_worker_writes_its_archive_again(call, tmp_path, monkeypatch):
    real, calls = getattr(os, call), itertools.count()

    def stale(file, *more):
        name = os.readlink(f"/proc/self/fd/{file}") if isinstance(file, int) else str(file)
        if ".zip" in name and next(calls) == 0:
            raise OSError(errno.ESTALE, "Stale file handle")
        return real(file, *more)

    monkeypatch.setattr(os, call, stale)
    overrides = ["model=lifesweep.models.probe:Probe", "cluster=inline"]
    tree = lifesweep.run("pooling", overrides, tmp_path)
    assert next(calls) == 2 and tree["solution"].value.values.tolist() == [1, 2]
