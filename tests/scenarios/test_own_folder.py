"""Group files, models and input files that users keep in a folder of their own."""

import shutil
import sys

import hydra
import pytest

import lifesweep
from lifesweep.errors import InputError
from lifesweep.scenarios.compose import compose

MODULE = """
from pathlib import Path
from typing import Literal

import xarray as xr
from pydantic import Field

from lifesweep.models import parameters
from lifesweep.models.interface import Model
from lifesweep.inputs.section import Section

class Law(Section):
    kind: Literal["law"] = "law"
    rate: float = 0.01
    scale: float = 1.0

class Table(Section):
    kind: Literal["table"] = "table"
    file: Path
    scale: float = 1.0

class Parameters(parameters.Parameters):
    mortality: Law | Table = Field(Law(scale=2), discriminator="kind")
    size: int = 1

class Mine(Model):
    parameter_type = Parameters
    outputs = ("welfare",)

    def welfare(self):
        return xr.Dataset({"gain": float(self.parameters.size)})
"""
FILES = {
    "own_model.py": MODULE,
    "study.yaml": "settings: {model: mine}",
    "conf/model/mine.yaml": "class: own_model:Mine\nsize: 3",
    "conf/mortality/steep.yaml": "rate: 5e-2",
    "conf/mortality/steeper.yaml": "defaults: [steep, _self_]\nscale: 4",
    "conf/cluster/two.yaml": "defaults: [local, _self_]\nworkers: 2",
    "fits/été.yaml": "kind: table\nfile: table.csv",
    "fits/table.csv": "65,0.01",
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "Ann's project"
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-16" if "conf" in name else "utf-8")
    monkeypatch.chdir(folder)
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield folder
    sys.modules.pop("own_model", None)


def only(*overrides, sweep="study.yaml"):
    (scenario,) = compose(sweep, overrides).scenarios
    return scenario


def test_group_files_merge_over_the_defaults(folder):
    assert only().parameters["size"] == 3
    steep = {"kind": "law", "rate": 0.05, "scale": 2}
    assert only("mortality=steep").parameters["mortality"] == steep
    assert only("mortality=steeper").parameters["mortality"] == steep | {"scale": 4}
    assert compose("study.yaml", ["cluster=two"]).cluster["workers"] == 2


def test_the_sweep_files_folder_is_searched(folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    assert only("mortality=steep", sweep=folder / "study.yaml").build().parameters.size == 3


def test_another_kind_replaces_the_section(folder):
    table = {"kind": "table", "file": str(folder / "fits/table.csv"), "scale": 1}
    assert only("mortality=fits/été.yaml").parameters["mortality"] == table
    typed = only("mortality=steep", "mortality.kind=table", "mortality.file=fits/table.csv")
    assert typed.parameters["mortality"] == table


def test_the_id_follows_an_input_files_contents(folder):
    shutil.copytree(folder / "fits", folder / "copy")
    original = only("mortality=fits/été.yaml").id
    assert only("mortality=copy/été.yaml").id == original
    (folder / "copy/table.csv").write_text("65,0.02")
    assert only("mortality=copy/été.yaml").id != original


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ("mortality=static", "mortality=static does not suit"),
        ("mortality=absent.yaml", "Cannot read"),
        ("mortality.kind=tabel", "Did you mean table?"),
        ("mortality.kind=table", "mortality.file has no default"),
        ("mortality.kind=table mortality.file=absent.csv", "absent.csv cannot be read"),
        ("mortality=fits/été.yaml mortality.rate=1", "does not apply when mortality.kind=table"),
    ],
)
def test_a_mistake_gets_its_remedy(folder, overrides, words):
    with pytest.raises(InputError) as raised:
        only(*overrides.split())
    assert words in str(raised.value)


@pytest.mark.parametrize(
    ("text", "words"), [("rate: 1\nrate: 2", "line 2"), ("defaults: [absent]", "absent")]
)
def test_a_broken_group_file_is_explained(folder, text, words):
    (folder / "conf/mortality/steep.yaml").write_text(text)
    with pytest.raises(InputError, match=words):
        only("mortality=steep")


def test_the_callers_own_hydra_is_left_alone(folder):
    with hydra.initialize_config_dir(str(folder / "fits"), version_base="1.3"):
        only()
        assert hydra.compose("été").kind == "table"


def test_workers_import_a_model_from_beside_the_sweep_file(folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    results = lifesweep.run(folder / "study.yaml", ["size=4,5", "cluster=two"])
    assert results["welfare"]["gain"].values.tolist() == [4, 5]
