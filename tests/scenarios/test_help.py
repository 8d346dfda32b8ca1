from pathlib import Path
from typing import Annotated, Literal

import pytest
from pydantic import Field

import lifesweep
from lifesweep.inputs.fields import about
from lifesweep.inputs.units import FRACTION, is_fraction
from lifesweep.scenarios import catalogue
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.folders import group_files

MODELS = list(group_files([])["model"])


class Base(lifesweep.Section):
    fee: Annotated[float, "fraction a year"] = Field(0.0, ge=0, le=0.1)
    """Taken from
    the fund."""


class Sample(Base):
    fee: float = Field(0.01, gt=0, lt=1)
    age: Annotated[int | None, "years"] = Field(None, ge=20, le=100)
    wealth: tuple[Annotated[float, Field(gt=0), "money"], ...] | Literal["typical"] = (1.0,)
    pair: tuple[float, float] = (0.0, 1.0)
    kind: Literal["a", "b"] = "a"
    file: Path | None = None
    on: bool = True


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("fee", ("Taken from the fund.", "fraction a year", "above 0 and below 1", True)),
        ("age", ("", "years", "a whole number from 20 to 100, or null", True)),
        ("wealth", ("", "money", "a list, each above 0, or typical", True)),
        ("pair", ("", "", "a list of 2, each any number", True)),
        ("kind", ("", "", "a or b", False)),
        ("file", ("", "", "a file, or null", False)),
        ("on", ("", "", "true or false", False)),
    ],
)
def test_a_declaration_in_words(name, expected):
    assert about(Sample, name) == expected


@pytest.mark.parametrize("model", MODELS)
def test_every_key_is_listed(model):
    listed = {line.split("=")[0].strip() for line in catalogue.model_keys(model).splitlines()}
    assert set(catalogue.resolver_of(model).schema.fields) <= listed


@pytest.mark.parametrize("model", MODELS)
def test_every_key_has_a_description_a_unit_and_a_range(model):
    for name, _, (description, unit, limits, is_number), _ in catalogue.keys(model):
        assert description and "anything" not in limits and bool(unit) == is_number, name
        assert is_fraction(name) == unit.startswith(FRACTION), name


def test_a_key_of_another_kind_is_listed_under_that_kind():
    blocks = {block.split("\n")[0]: block for block in catalogue.model_keys("vilda").split("\n\n")}
    assert "mortality.mode=" in blocks["With mortality.kind=gompertz"]
    assert "mortality.mode=" not in blocks["Keys and their defaults"]
    assert "range: from -0.05 to 0.2" in blocks["Keys and their defaults"]


@pytest.mark.parametrize("model", MODELS)
def test_a_models_name_is_a_sweep_of_its_default_scenario(model):
    (scenario,) = compose(model).scenarios
    assert scenario.id == compose("pooling", [f"model={model}"]).scenarios[0].id


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        ("gamma", "preferences.risk_aversion"),
        ("preferences.CRRA", "preferences.risk_aversion"),
        ("beta", "preferences.discount"),
        ("rho", "preferences.risk_aversion or preferences.discount"),
        ("market.r", "market.rate"),
        ("\N{GREEK SMALL LETTER BETA}", "preferences.discount"),
    ],
)
def test_another_name_for_a_key_gets_a_pointer(word, meant):
    with pytest.raises(lifesweep.InputError, match=rf"Did you mean {meant}\?"):
        lifesweep.solve("vilda", settings={word: 2})


def test_the_pointer_suits_the_model():
    with pytest.raises(lifesweep.InputError, match=r"Did you mean market\.rate\?"):
        lifesweep.solve("pooling", ["beta=0.96"])
