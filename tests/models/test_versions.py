"""An output's figures may move only when its version rises."""

import subprocess
import sys
from functools import cache

import pinned_figures as pinned
import pytest

from lifesweep.models import break_even, versions
from lifesweep.models.evaluate import available_outputs
from lifesweep.models.interface import Model
from lifesweep.models.pooling.model import Pooling
from lifesweep.models.versions import HISTORIES, Correction, History, corrections

POOLING = pinned.CLASSES["pooling"]
measured = cache(pinned.measure)


@pytest.mark.parametrize("model", pinned.CLASSES)
def test_figures_keep_to_their_version(model):
    if faults := pinned.check(model, pinned.read(model), measured(model)):
        pytest.fail("\n".join(faults), pytrace=False)


@pytest.mark.parametrize("path", pinned.CLASSES.values())
def test_every_output_declares_a_version_and_every_correction_a_reason(path):
    module, name = path.split(":")
    model = getattr(__import__(module, fromlist=[name]), name)
    assert issubclass(model, Model) and set(corrections(path)) == set(available_outputs(model))
    for outputs, reason in HISTORIES[path].corrections:
        assert outputs and set(outputs) <= set(HISTORIES[path].outputs)
        assert 0 < len(reason.strip()) <= 200


def test_versions_are_read_without_the_numerical_libraries():
    code = """
import sys
from lifesweep.models.versions import corrections
assert corrections("mine:Model") == {}
assert not {"numba", "numpy", "pydantic", "xarray"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def correct(monkeypatch, output):
    history = HISTORIES[POOLING]
    added = (*history.corrections, Correction((output,), "a slip was mended"))
    monkeypatch.setitem(versions.HISTORIES, POOLING, History(history.outputs, added))


def with_prices_raised(monkeypatch, share, pricing=Pooling.pricing):
    monkeypatch.setattr(Pooling, "pricing", lambda self: pricing(self) * (1 + share))
    return pinned.measure("pooling")


def test_a_move_needs_a_correction_and_then_new_figures(monkeypatch):
    recorded, moved = pinned.read("pooling"), with_prices_raised(monkeypatch, 0.002)
    [fault] = pinned.check("pooling", recorded, moved)
    assert "figures of pooling pricing moved" in fault
    with pytest.raises(pinned.Refused, match="pooling pricing moved"):
        pinned.record("pooling", recorded, moved)

    correct(monkeypatch, "pricing")
    [fault] = pinned.check("pooling", recorded, moved)
    assert "pooling pricing has no figures for version" in fault
    renewed = pinned.record("pooling", recorded, moved)
    assert not pinned.check("pooling", renewed, moved)
    assert [name for name in recorded if renewed[name] != recorded[name]] == ["pricing"]

    monkeypatch.undo()
    with pytest.raises(pinned.Refused, match="fell from version"):
        pinned.record("pooling", renewed, moved)


def test_small_moves_pass_but_cannot_add_up(monkeypatch):
    recorded = pinned.record("pooling", {}, measured("pooling"))
    nudged = with_prices_raised(monkeypatch, 0.0007)
    assert not pinned.check("pooling", recorded, nudged)
    renewed = pinned.record("pooling", recorded, nudged)
    assert pinned.check("pooling", renewed, with_prices_raised(monkeypatch, 0.0014))


@pytest.mark.parametrize(("errors", "trips"), [(0.08, False), (0.12, True)])
@pytest.mark.slow
def test_the_limit_is_a_tenth_of_the_stated_error(monkeypatch, errors, trips):
    def shifted(cells, key, root, error, status, table=break_even._table):
        return table(cells, key, root + errors * error, error, status)

    monkeypatch.setitem(pinned.SCENARIOS, "pla", {"lump_sum": pinned.SCENARIOS["pla"]["lump_sum"]})
    recorded = pinned.record("pla", {}, pinned.measure("pla"))
    monkeypatch.setattr(break_even, "_table", shifted)
    faults = pinned.check("pla", recorded, pinned.measure("pla"))
    assert ["pla break_even moved" in fault for fault in faults] == [True] * trips


def test_a_new_output_or_variable_must_be_recorded():
    recorded = pinned.read("pooling")
    del recorded["profiles"], recorded["pricing"]["scenarios"]["gompertz"]["figures"]["price"]
    variable, output = pinned.check("pooling", recorded, measured("pooling"))
    assert "pricing has new scenarios or variables" in variable
    assert "profiles has no figures" in output
    [fault] = pinned.check("pooling", pinned.read("pooling"), measured("pooling") | {"pricing": {}})
    assert "No scenario computes pooling pricing" in fault


def test_the_command_leaves_a_refused_file_as_it_was(tmp_path, monkeypatch):
    monkeypatch.setattr(pinned, "FOLDER", tmp_path)
    pinned.main(["pooling"])
    before = (tmp_path / "pooling.yaml").read_text()
    with_prices_raised(monkeypatch, 0.01)
    with pytest.raises(SystemExit, match="Nothing was recorded for pooling"):
        pinned.main(["pooling"])
    assert (tmp_path / "pooling.yaml").read_text() == before
