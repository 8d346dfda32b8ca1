"""The pricing table, and bad input."""

from pathlib import Path

import numpy as np
import pytest

from lifesweep import InputError
from lifesweep.models.pla.contract import Guaranteed
from lifesweep.models.pla.parameters import Parameters
from lifesweep.scenarios.compose import compose

# DAV 2004 R is not ours to ship.
REAL = Path(__file__).parents[4] / "shared/data/samples/dav2004r.csv"
HEADER = "age,q_male,q_female,trend_male\n"
ROWS = "".join(f"{age},0.1,0.5,0.02\n" for age in range(60, 105))


def factors(**annuity):
    factor = Guaranteed(Parameters.model_validate({"annuity": annuity})).factor
    return np.array([factor[age] for age in range(65, 100)])


def scenario(*overrides):
    return compose("pla_welfare", overrides).scenarios[0]


@pytest.mark.parametrize(("gir", "expected"), [(0.035, 15.413), (0.023, 17.745), (0, 24.032)])
def test_the_shipped_curve_gives_the_real_tables_price_at_65(gir, expected):
    assert factors(gir=gir)[0] == pytest.approx(expected, rel=2e-4)


@pytest.mark.skipif(not REAL.exists(), reason="needs the DAV 2004 R table")
@pytest.mark.parametrize(("gir", "expected"), [(0.035, 15.413), (0.023, 17.745), (0, 24.032)])
def test_the_shipped_curve_follows_the_real_table_at_every_age(gir, expected):
    real = factors(gir=gir, table=REAL)
    assert real[0] == pytest.approx(expected, abs=5e-4)
    np.testing.assert_allclose(factors(gir=gir), real, rtol=3e-4)


def test_a_trend_table_gives_a_cohort_or_a_period(tmp_path):
    file = tmp_path / "dav.csv"
    file.write_text(HEADER + ROWS, encoding="utf-16")
    cohort = scenario(f"annuity.table={file}").build().parameters
    np.testing.assert_allclose(cohort.pricing_table(), 0.1 * np.exp(-0.02 * np.arange(14, 49)))
    period = cohort.replace({"annuity.table_year": 2009})
    np.testing.assert_allclose(period.pricing_table(), 0.1 * np.exp(-0.2))


def test_an_edited_table_is_another_scenario(tmp_path):
    file, ids = tmp_path / "q.csv", set()
    for q in (0.1, 0.2):
        file.write_text("age,q\n" + "".join(f"{age},{q}\n" for age in range(65, 100)))
        ids.add(scenario(f"annuity.table={file}").id)
        assert factors(gir=0, table=file)[0] == pytest.approx((1 - q) * (1 - (1 - q) ** 35) / q)
    assert len(ids) == 2


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("annuity.table_year=2013", "needs the trend of the real DAV"),
        ("annuity.table=absent.csv", "absent.csv"),
        ("household.age=60", "covers the ages 65 to 99"),
        ("household.last_age=101", "covers the ages 65 to 99"),
        ("household.last_age=65", "must be above household.age"),
        ("annuity.gir=3.5", "annuity.gir"),
        ("annuity.surplus=cash", "lump_sum"),
        ("annuity.asset_share=92", "annuity.asset_share"),
    ],
)
def test_bad_settings_are_refused(override, message):
    with pytest.raises(InputError, match=message):
        scenario(override)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "header age,q"),
        (HEADER, "one row for each age"),
        (HEADER + ROWS.replace("70,0.1", "70,x"), "line 12"),
        (HEADER + ROWS.replace("70,0.1,", "70,"), "line 12"),
        (HEADER + ROWS.replace("70,0.1", "70,nan"), "must be a probability"),
        (HEADER + ROWS.replace("0.02", "2"), "must be a fraction"),
        (HEADER + ROWS.replace("70,", "71,"), "age 71 follows 69"),
        (HEADER + ROWS.replace("70,0.1,0.5,0.02", "70,1,1,0"), "nobody outlive the age 70"),
        ("age,q\n65,0.1\n", "covers the ages 65 to 65"),
    ],
)
def test_bad_tables_are_refused(text, message, tmp_path):
    (tmp_path / "table.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        scenario(f"annuity.table={tmp_path / 'table.csv'}")


def test_a_multiplier_on_mortality_reaches_the_pricing_table():
    plain, lighter = (Parameters().replace({"mortality.multiplier": x}) for x in (1, 0.8))
    assert 1 - lighter.pricing_table() == pytest.approx((1 - plain.pricing_table()) ** 0.8)
