"""Mortality as users choose it: by group, by key and by file."""

import math
import shutil

import pytest

from lifesweep.errors import InputError
from lifesweep.models.vilda.model import Vilda
from lifesweep.mortality import shipped
from lifesweep.mortality.cbd import CBD
from lifesweep.mortality.laws import Exponential, GompertzMakeham
from lifesweep.mortality.lee_carter import LeeCarter, RenshawHaberman
from lifesweep.mortality.life_table import LifeTable
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.sweep_file import SweepFile
from lifesweep.sweep import fingerprint


def scenario(overrides):
    settings = {"model": "vilda", "household.age": 30, "household.last_age": 110}
    (only,) = compose(SweepFile("test", settings=settings), overrides.split()).scenarios
    return only


@pytest.mark.parametrize(
    ("overrides", "mortality"),
    [
        ("mortality=cbd", CBD()),
        ("mortality=exponential mortality.hazard=0.02", Exponential(hazard=0.02)),
        ("mortality=gompertz", GompertzMakeham()),
        ("mortality=iam_1983 mortality.sex=female", LifeTable(sex="female")),
        ("mortality=lee_carter mortality.sex=female", LeeCarter(sex="female")),
        ("mortality=rh_early mortality.sex=female", RenshawHaberman(cohort=1910, sex="female")),
        ("mortality=rh_late", RenshawHaberman(cohort=1930)),
        ("mortality=trend mortality.kind=lee_carter", LeeCarter(shock_scale=0)),
    ],
)
def test_overrides_choose_the_mortality(overrides, mortality):
    assert scenario(overrides).build().parameters.mortality == mortality


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("mortality=iam_1983 household.last_age=120", "household.last_age to 115"),
        ("mortality.sex=female", "does not apply when mortality.kind=cbd"),
        ("mortality.kind=life_table mortality.file=absent.csv", "absent.csv"),
        ("mortality=rh_late mortality.cohort=1950", "cohort=1950 is not a choice"),
    ],
)
def test_unsuitable_mortality_is_refused_before_any_work(overrides, message):
    with pytest.raises(InputError, match=message):
        scenario(overrides)


def test_a_table_counts_by_its_contents(tmp_path):
    def identity(name, q):
        (tmp_path / name).write_text("age,q\n" + "".join(f"{age},{q}\n" for age in range(111)))
        return scenario(f"mortality.kind=life_table mortality.file={tmp_path / name}").id

    assert identity("a.csv", 0.01) == identity("b.csv", 0.01) != identity("a.csv", 0.02)


def test_shipped_data_count_as_numerical_code(tmp_path, monkeypatch):
    copy = shutil.copytree(shipped.FOLDER, tmp_path / "data")
    monkeypatch.setattr(shipped, "FOLDER", copy)
    monkeypatch.setattr(fingerprint, "_first_seen", {})
    fingerprint.fingerprint(Vilda)
    table = copy / "iam1983_basic.csv"
    table.write_text(table.read_text().replace("0.000419", "0.000420"))
    with pytest.raises(InputError, match="has changed"):
        fingerprint.fingerprint(Vilda)


def test_pricing_takes_a_life_table():
    pricing = scenario("mortality=exponential mortality.hazard=0.05").build().pricing()
    exact = sum(math.exp(-0.05 * (1 + year)) / 1.03**year for year in range(110 - 66))
    assert pricing.fair_price.sel(age=66).values == pytest.approx([exact, exact])
    assert abs(pricing.implied_loading).max() < 1e-12
