"""Stores of released code open whole, and take more scenarios."""

import shutil
import subprocess
import sys

import pytest
import xarray as xr
from old_stores import COMMANDS, FOLDER, deaths, unpack

import lifesweep
from lifesweep import store
from lifesweep.cli import main
from lifesweep.models.versions import corrections
from lifesweep.scenarios.compose import compose
from lifesweep.sweep.code import code_of

pytestmark = pytest.mark.filterwarnings("ignore:.*has since been corrected")
STORES = sorted((int(p.parent.name[-1]), p.name.split(".")[0]) for p in FOLDER.glob("format_*/*"))


def test_every_format_has_a_fixture():
    assert {version for version, _ in STORES} == set(range(1, store.FORMAT + 1))


@pytest.mark.parametrize(("version", "name"), STORES)
def test_it_opens_whole(version, name, tmp_path):
    report = store.status(unpack(name, tmp_path, version), verify=True)
    assert report.done and not report.pending and not report.damage
    tree = lifesweep.open(tmp_path).load()
    for output in report.outputs:
        assert (tree[output].scenario_status == "done").any()
        if (tmp_path / output).exists():  # as the code of the time laid it out
            plain = xr.open_zarr(tmp_path, group=output).load()
            xr.testing.assert_equal(plain, tree[output].to_dataset())
        else:
            assert any(array.notnull().any() for array in tree[output].data_vars.values())
    assert len(store.provenance(tmp_path)) >= report.done


def test_large_outputs_of_format_1_keep_their_values(tmp_path):
    one = store.open_store(unpack("toy", tmp_path)).load().sel(risk_aversion=5, air=0.02)
    assert one["break_even"].break_even.sel(age=40, wealth=2).item() == pytest.approx(0.06275)
    assert one["solution"].value.sel(age=60, cash=4).item() == pytest.approx(-1204.8)
    assert one["panel"].consumption.mean().item() == pytest.approx(9.52)
    assert store.status(tmp_path).failed == 1


@pytest.mark.parametrize("name", ["demo", "vilda", "pla", "longevity_bond", "pooling"])
def test_only_new_scenarios_and_corrected_outputs_are_missing(name, tmp_path):
    file, *overrides = COMMANDS[name]
    old = compose(file, overrides)
    overrides = [text for text in overrides if "risk_aversion" not in text]
    before = [s.parameters["preferences"]["risk_aversion"] for s in old.scenarios]
    sweep = compose(file, [*overrides, f"preferences.risk_aversion={str([*before, 3.5])[1:-1]}"])
    *kept, new = sweep.scenarios
    codes = {new.model: code_of(type(new.build()))}
    found = store.Survey(
        unpack(name, tmp_path), sweep.scenarios, sweep.outputs, codes, inputs=sweep.inputs
    ).missing
    corrected = tuple(output for output in sweep.outputs if corrections(new.model)[output])
    assert found == {new.id: sweep.outputs} | {s.id: corrected for s in kept if corrected}


def test_a_store_with_edited_files_is_extended_in_the_right_revision(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    path = unpack("edited_table", tmp_path / "store")
    before = lifesweep.open(path)["welfare"].pooling_value.load()
    (tmp_path / "deaths.csv").write_text(deaths(0.006))
    file, *overrides, _ = COMMANDS["edited_table"]
    tree = lifesweep.run(
        file, [*overrides, "preferences.risk_aversion=2,3,5", "cluster=inline"], path
    )
    assert "Solving 1 scenario" in capsys.readouterr().err
    after = tree["welfare"].pooling_value.load()
    xr.testing.assert_equal(after.sel(risk_aversion=[2, 5]), before)
    assert after.scenario_status.sel(risk_aversion=3).values.tolist() == ["done", "absent"]


def test_an_own_model_through_an_upgrade_and_edits(tmp_path):
    for file in (FOLDER.parents[1] / "examples").glob("two_periods.*"):
        shutil.copy(file, tmp_path)
    path, model = unpack("two_periods", tmp_path / "store"), tmp_path / "two_periods.py"

    def command(*words):
        done = subprocess.run(
            [sys.executable, "-Bm", "lifesweep", *words],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stderr + done.stdout

    def run(*words):
        return command("run", "two_periods.yaml", "cluster=inline", "--out", "store", *words)

    def edit(old, new):
        model.write_text(model.read_text().replace(old, new))

    assert "Solving 1 scenario" in run("survival=0.5,0.8,0.9")
    edit("    saving: Saving", "    bonus: float = 0.0\n    saving: Saving")
    assert "Solving 1 scenario" in run("--reuse", "bonus=0,1", "survival=0.5")
    assert "Nothing to solve" in run()
    assert store.status(path).axes == {"survival": [0.5, 0.8, 0.9], "bonus": [0, 1]}
    assert "--reuse accepted" in command("status", "store")
    assert all(store.provenance(path).reused_for)

    edit("self.parameters.wealth / (1", "2 * self.parameters.wealth / (1")
    said = run()
    assert "the source of two_periods:TwoPeriods has changed" in said and "Solving 2" in said
    worth = lifesweep.open(path)["welfare"].certainty_equivalent.sel(survival=0.5, bonus=0)
    assert (worth.sel(revision=2) / worth.sel(revision=1)).values == pytest.approx(2)
    assert "newest revision of `break_even`, 2" in command("table", "store")


def test_the_demo_prints_the_same_table_on_a_store_of_format_1(tmp_path, capsys):
    old = unpack("demo", tmp_path / "old")
    assert main(["status", str(old)]) == 0
    assert "`break_even` of 1 scenario has since been corrected" in capsys.readouterr().out
    tables = []
    for path in old, tmp_path / "new":
        assert main(["run", "break_even", "cluster=inline", "--out", str(path)]) == 0
        tables.append(capsys.readouterr().out)
    assert tables[0] == tables[1]
    # At the defaults the correction moves nothing.
    table = lifesweep.open(old)["break_even"].load()
    assert (abs(table.break_even.diff("revision")) < table.error.sel(revision=1) / 10).all()
