import importlib
import json
import sys
from itertools import count
from pathlib import Path
from typing import Annotated, Literal

import pytest
from pydantic import Field

from lifesweep import Parameters, Section
from lifesweep.models import versions
from lifesweep.models.evaluate import available_outputs
from lifesweep.models.pla.model import Pla
from lifesweep.models.pooling.model import Pooling
from lifesweep.models.versions import SEARCH, Correction
from lifesweep.store.code import declared
from lifesweep.sweep.code import code_of
from lifesweep.sweep.defaults import defaults_of

PLAIN = """
import lifesweep

class Own(lifesweep.Model):
    parameter_type = lifesweep.Parameters
    outputs = ("welfare",)

    def value(self):
        return 2.0
"""
HELPED = PLAIN.replace("return 2.0", "from own_helper import RATE\n        return 2.0 * RATE")
SUBCLASS = """
from lifesweep.models.{package}.model import {base}

class Own({base}):
    outputs = (*{base}.outputs, "extra")

    def value(self):
        return 2.0 * super().value()
"""
POOLING = SUBCLASS.format(package="pooling", base="Pooling")
VILDA = SUBCLASS.format(package="vilda", base="Vilda")


@pytest.fixture
def own(tmp_path, monkeypatch):
    """The code of a user's model with this source."""
    folders = count()

    def taken(source, module="own_model", helper="RATE = 0.02\n"):
        folder = tmp_path / str(next(folders))
        folder.mkdir()
        (folder / f"{module}.py").write_text(source)
        (folder / "own_helper.py").write_text(helper)
        monkeypatch.syspath_prepend(folder)
        try:
            return code_of(importlib.import_module(module).Own)
        finally:
            del sys.modules[module]

    return taken


@pytest.fixture
def correct(monkeypatch):
    """Start every output at version 1, and offer to correct some."""
    for path, history in versions.HISTORIES.items():
        monkeypatch.setitem(versions.HISTORIES, path, history._replace(corrections=()))

    def add(path, reason, *outputs):
        history = versions.HISTORIES[path]
        added = (*history.corrections, Correction(outputs, reason))
        versions.HISTORIES[path] = history._replace(corrections=added)

    return add


def numbers(code):
    return {output: declared(version) for output, version in code.versions.items()}


def test_a_correction_raises_its_outputs_and_the_diagnostics(correct):
    code = code_of(Pooling)
    assert code.versions == dict.fromkeys(available_outputs(Pooling), "1") and code.former is None
    correct(f"{Pooling.__module__}:Pooling", "first", "profiles")
    correct(f"{Pooling.__module__}:Pooling", "second", "welfare", "profiles")
    raised = code_of(Pooling)
    assert raised.versions == code.versions | {"welfare": "2", "profiles": "3", "diagnostics": "3"}
    assert raised.corrections["welfare"] == ("second",)
    assert raised.corrections["diagnostics"] == ("first", "second")


def test_a_users_model_inherits_corrections(own, correct):
    correct(SEARCH, "the search", "break_even")
    correct(f"{Pooling.__module__}:Pooling", "prices", "pricing")
    assert numbers(own(PLAIN)) == {"break_even": 2, "welfare": 1, "diagnostics": 2}
    raised = {output for output, number in numbers(own(POOLING)).items() if number == 2}
    assert raised == {"pricing", "extra", "diagnostics"}


def test_a_users_version_follows_their_source_alone(own, correct, monkeypatch):
    code = own(HELPED)
    [version] = set(code.versions.values())
    assert version.startswith("1+")
    assert own(HELPED + "# a remark\n") == code
    for edited in (own(HELPED.replace("2.0", "3.0")), own(HELPED, helper="RATE = 0.03\n")):
        assert edited.version("welfare") != version and edited.former != code.former

    def upgraded(path, read=Path.read_bytes):
        return read(path) + b"\nADDED = 1" * path.match("models/interface.py")

    monkeypatch.setattr(Path, "read_bytes", upgraded)
    later = own(HELPED)
    assert later.fingerprint != code.fingerprint
    assert (later.versions, later.former) == (code.versions, code.former)


# As commit 27eef0c computes them.
@pytest.mark.parametrize(
    ("module", "source", "former"),
    [
        ("a_model", PLAIN, "9c81545b36d72ff5"),
        ("own_model", PLAIN, "219a64a1a4b95b9b"),
        ("own_model", HELPED, "4df138474f95d26f"),
        ("own_model", POOLING, "c1eaa3006be94d43"),
        ("a_model", VILDA, "25a036086be2ba29"),
    ],
    ids=["sorts_first", "plain", "helper", "pooling", "vilda"],
)
def test_the_fingerprint_of_format_1_is_found_again(own, module, source, former):
    assert own(source, module).former == former


class Fee(Section):
    rate: float = 0.01
    file: Path = Path("fees.csv")


class Bond(Section):
    kind: Literal["bond", "bill"] = "bond"
    years: int
    fee: Fee = Fee(rate=0.02)


class Stock(Section):
    kind: Literal["stock"] = "stock"
    moments: tuple[float, float] = (0.06, 0.2)
    fee: Fee = Fee(rate=0.03)


class Keys(Parameters):
    asset: Annotated[Bond | Stock, Field(discriminator="kind")] = Stock(moments=(0.05, 0.1))
    entry: Fee = Fee(rate=0.05)
    leaving: Fee | None = None
    others: tuple[Fee, ...] = ()


def test_defaults_cover_each_section_and_kind():
    defaults = defaults_of(Keys)
    found = {(".".join(path), kind): values for path, kind, values in defaults}
    fee = {"file": "fees.csv"}
    assert found.pop(("", None)) == Keys().model_dump(mode="json")
    del found["numerics", None], found["break_even", None]
    assert found == {
        ("asset", "bond"): {"kind": "bond", "fee": fee | {"rate": 0.02}},
        ("asset", "bill"): {"kind": "bond", "fee": fee | {"rate": 0.02}},
        ("asset", "stock"): {"kind": "stock", "moments": [0.05, 0.1], "fee": fee | {"rate": 0.03}},
        ("asset.fee", None): fee,
        ("entry", None): fee | {"rate": 0.05},
        ("leaving", None): fee | {"rate": 0.01},
    }
    depths = [len(each.path) for each in defaults]
    assert depths == sorted(depths)


def test_the_defaults_of_a_built_in_model_are_plain_json():
    values = [each.values for each in code_of(Pla).defaults]
    assert json.loads(json.dumps(values)) == values
    assert values[0] == Pla.parameter_type().model_dump(mode="json")
