"""A store that was copied carelessly."""

import random
import shutil

import pytest
import xarray as xr
from toy_store import crossed, run

import lifesweep
from lifesweep import store
from lifesweep.cli import main

OUTPUTS = ("welfare", "solution")
PLA = ["numerics=draft", "household.last_age=68", "outputs=[welfare,solution]", "cluster=inline"]


def archives(path):
    return {file.name: file.read_bytes() for file in path.rglob("*.zip")}


def everything(path):
    return store.open_store(path).load(), xr.open_zarr(path, group="welfare").load()


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("original")
    for aversions in (2,), (2, 5), (2, 5, 8):
        run(path, crossed(aversions, [0.02]), OUTPUTS)
    return path


@pytest.mark.parametrize("fault", ["lose", "truncate", "duplicate"])
def test_any_one_file(original, tmp_path, fault):
    chance, scenarios = random.Random(fault), crossed((2, 5, 8), [0.02])
    tree, plain = everything(original)
    files = sorted(file.relative_to(original) for file in original.rglob("*") if file.is_file())
    for number, name in enumerate(files):
        path = shutil.copytree(original, tmp_path / str(number))
        file, intact = path / name, archives(path)
        if fault == "duplicate":
            form = chance.choice(["{} copy{}", "{} (1){}", "._{}{}", "{}{}.bak"])
            shutil.copy(file, file.with_name(form.format(file.stem, file.suffix)))
        else:
            intact.pop(file.name, None)
            data = file.read_bytes()
            file.unlink()
            if fault == "truncate":
                file.write_bytes(data[: int(chance.random() * len(data))])

        # Half of the users run again without checking first.
        checks = chance.random() < 0.5 or name.parts[0] == "_records"
        if checks and not store.status(path, verify=True).damage:
            xr.testing.assert_identical(store.open_store(path).load(), tree)
            xr.testing.assert_identical(xr.open_zarr(path, group="welfare").load(), plain)
        run(path, scenarios, OUTPUTS)
        for found, expected in zip(everything(path), (tree, plain), strict=True):
            xr.testing.assert_identical(found, expected)
        assert store.status(path, verify=True).damage == [], name
        assert intact.items() <= archives(path).items(), name


def test_a_lost_log_is_missed_by_the_next_one_too(original, tmp_path):
    path = shutil.copytree(original, tmp_path / "store")
    log = min(path.glob("_records/*.log"))
    for file in log, log.with_suffix(".data"), path / "_records/groups.json":
        file.unlink()
    assert log.name in store.status(path).damage[0]


@pytest.fixture(scope="module")
def pla(tmp_path_factory):
    path = tmp_path_factory.mktemp("pla")
    return path, lifesweep.run("pla_welfare", PLA, path).load()


@pytest.mark.parametrize(
    ("pattern", "most", "redone"), [("_records/*.log", None, 2), ("_arrays/*.zip", 1, 1)]
)
def test_lost_logs_or_a_lost_archive(pla, tmp_path, capsys, pattern, most, redone):
    path = shutil.copytree(pla[0], tmp_path / "store")
    for file in sorted(path.glob(pattern))[:most]:
        file.unlink()
    intact = archives(path)
    for options in ["--verify"], []:
        copy = shutil.copytree(path, tmp_path / f"copy{len(options)}")
        assert main(["status", str(copy), *options]) == 1
        assert file.name in capsys.readouterr().out

    xr.testing.assert_identical(lifesweep.run("pla_welfare", PLA, path).load(), pla[1])
    said = capsys.readouterr().err
    assert f"Solving {redone} scenario" in said
    assert intact.items() <= archives(path).items()
    if most is None:
        assert str(path / "_set_aside") in said
        (kept,) = path.glob("_set_aside/*/welfare")
        assert xr.open_zarr(kept, consolidated=False).wealth_forgone.notnull().all()


def test_only_an_unfinished_write_is_deleted(original, tmp_path):
    path = shutil.copytree(original, tmp_path / "store")
    whole = min(path.glob("_arrays/*"))
    for name in "unfinished.zip.partial", "unrecorded.zip":
        shutil.copy(whole, whole.with_name(name))
    run(path, crossed((2,), [0.02]), OUTPUTS)
    assert [file.name for file in path.glob("_set_aside/*/*")] == ["unrecorded.zip"]
    assert len(list(path.glob("_arrays/*"))) == 3
