import resource
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
import xarray as xr
from toy_store import CODES, crossed, flip, run, solution, welfare

from lifesweep import store
from lifesweep.errors import InputError
from lifesweep.store import lock

OUTPUTS = ("welfare", "solution")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("original")
    run(path, crossed(), OUTPUTS)
    return path


@pytest.fixture
def path(original, tmp_path):
    return shutil.copytree(original, tmp_path / "store")


def assert_same(path, original):
    xr.testing.assert_identical(store.open_store(path).load(), store.open_store(original).load())
    plain = [xr.open_zarr(each, group="welfare").load() for each in (path, original)]
    xr.testing.assert_identical(*plain)
    assert store.status(path, verify=True).damage == []


@pytest.mark.parametrize(
    ("pattern", "position", "redone"),
    [
        ("_arrays/*", 60, 1),
        ("_arrays/*", None, 1),
        ("_records/*.data", 3, 1),
        ("_records/*.data", None, 4),
        ("_records/*.log", 30, 0),
        ("_records/*.log", -30, 4),
        ("welfare/gain/c.*", -2, 0),
        ("welfare/gain/c.*", None, 0),
        ("zarr.json", 0, 0),
    ],
)
def test_verify_finds_damage_and_a_rerun_mends_it(path, original, pattern, position, redone):
    file = min(path.glob(pattern))
    file.unlink() if position is None else flip(file, position)
    assert file.name in " ".join(store.status(path, verify=True).damage)
    assert len(run(path, crossed(), OUTPUTS).missing) == redone
    assert_same(path, original)


@pytest.mark.parametrize("output", OUTPUTS)
def test_damage_is_never_read_as_numbers(path, output):
    if output == "welfare":
        flip(min(path.glob("_records/*.data")), 3)
    else:
        file = min(path.glob("_arrays/*"))
        flip(file, file.read_bytes().rindex(b"value/c.0.0"))
    with pytest.raises(store.StoreError, match="--verify"):
        store.open_store(path)[output].load()
    assert store.status(path, verify=True).damaged == 1
    assert (store.open_store(path)[output].load().scenario_status == "damaged").sum() == 1


def test_damage_met_as_a_run_starts_is_reported_and_mended(path):
    flip(min(path.glob("_records/*.data")), 3)
    wider = crossed(risk_aversion=(2, 5, 8))
    writer = run(path, wider, OUTPUTS)
    assert len(writer.missing) == 3 and "is damaged" in writer.messages[-1]
    assert xr.open_zarr(path, group="welfare").gain.count().compute() == 6


def test_damage_during_a_run_is_reported_and_mended_by_the_next(path):
    wider = crossed(risk_aversion=(2, 5, 8))

    def spoiling(scenario):
        if scenario == wider[-1]:
            flip(min(path.glob("_records/*.data")), 3)
        return welfare(scenario)

    with pytest.raises(store.StoreError, match="damaged"):
        run(path, wider, OUTPUTS, welfare=spoiling)
    assert xr.open_zarr(path, group="welfare").gain.count().compute() == 5
    assert len(run(path, wider, OUTPUTS).missing) == 1


@pytest.mark.parametrize("kept", [0.0, 0.1, 0.9, 0.9999])
def test_a_run_cut_short_anywhere_resumes(path, original, kept):
    (log,) = path.glob("_records/*.log")
    (path / "_records/groups.json").unlink()  # a killed run has not written it
    log.write_bytes(log.read_bytes()[: int(kept * log.stat().st_size)])
    report = store.status(path)
    assert (report.done, report.damage) == (0, [])
    run(path, crossed(), OUTPUTS)
    assert_same(path, original)
    assert len(list(path.glob("_arrays/*"))) == 4


def test_a_late_write_cannot_damage_a_finished_scenario(path, original):
    first, second, *_ = crossed()
    late = store.save(path, first.id, {"solution": solution(second), "welfare": welfare(second)})
    with store.Writer(path, crossed(), OUTPUTS, CODES) as writer:
        writer.record([late])
    assert_same(path, original)


@contextmanager
def files_limited_to(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_loses_nothing_finished(tmp_path, original):
    scenarios = crossed()
    with store.Writer(tmp_path, scenarios, OUTPUTS, CODES) as writer:
        results = [
            store.save(tmp_path, s.id, {"welfare": welfare(s), "solution": solution(s)})
            for s in scenarios
        ]
        writer.record(results[:2])
        (log,) = tmp_path.glob("_records/*.log")
        with files_limited_to(log.stat().st_size + 50), pytest.raises(store.StoreError):
            writer.record(results[2:])
        with files_limited_to(100), pytest.raises(store.StoreError, match="free space"):
            store.save(tmp_path, scenarios[3].id, {"solution": solution(scenarios[3])})
        with files_limited_to(100), pytest.raises(store.StoreError):
            writer.publish()
        writer.record(results[2:3])
    assert len(run(tmp_path, scenarios, OUTPUTS).missing) == 1
    assert_same(tmp_path, original)


def test_a_second_driver_is_refused_until_the_first_is_killed(path):
    script = (
        "import sys; from lifesweep.store import Writer;"
        "writer = Writer(sys.argv[1], [], [], {}); print(flush=True); input()"
    )
    command = [sys.executable, "-c", script, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as driver:
        driver.stdout.readline()
        with pytest.raises(InputError, match=f"Another run.*process {driver.pid}"):
            run(path, crossed())
        driver.kill()
    run(path, crossed())


def test_where_locks_do_not_reach_a_heartbeat_decides(path, monkeypatch):
    monkeypatch.setattr(lock, "HEARTBEAT_SECONDS", 0.1)
    monkeypatch.setattr(lock.fcntl, "flock", lambda *_: None)
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(lock.socket, "gethostname", lambda: "node2")
        first = lock.Lock(path)
    with pytest.raises(InputError, match="on node2"):
        lock.Lock(path)
    first.release()
    (path / "_records" / "lock").write_text("process 1 on node2, beat 7")
    lock.Lock(path).release()
