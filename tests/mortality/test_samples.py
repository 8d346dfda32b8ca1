"""The publishers' own files, against cells that are cut out of them here by position."""

import math
import re
from pathlib import Path

import pytest
import yaml

from lifesweep.cli import main
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.options import Options

SAMPLES = Path(__file__).parents[3] / "shared/data/samples"
pytestmark = pytest.mark.skipif(not SAMPLES.exists(), reason="publishers' files are not shipped")


def read(*names, sex=None):
    cells = read_mortality([SAMPLES / name for name in names], Options(sex)).cells
    return {key: value for key, value in cells.items() if not math.isnan(value)}


def lines(name):
    return (SAMPLES / name).read_text("utf-8").splitlines()


def cut(name, column, skip=3, separator=None):
    rows = [line.split(separator) for line in lines(name)[skip:]]
    return {(int(r[1].strip("+")), int(r[0])): float(r[column]) for r in rows if r[column] != "."}


@pytest.mark.parametrize(
    ("name", "sex", "place"),
    [
        ("DEUTW.Mx_1x1.txt", "male", (3,)),
        ("USA.Mx_1x1.txt", "total", (4,)),
        ("USA.fltper_1x1.2012.txt", "female", (3,)),
        ("PerLifeTables_M_Hist_TR2020.csv", "male", (2, 5, ",")),
    ],
)
def test_rates_by_year_and_age(name, sex, place):
    assert read(name, sex=sex) == cut(name, *place)


def test_deaths_with_exposures():
    names = "GBR_NP.Exposures_1x1.txt", "GBR_NP.Deaths_1x1.txt"
    lived, deaths = (cut(name, 2) for name in names)
    assert read(*names, sex="female") == {k: deaths[k] / lived[k] for k in lived if lived[k]}


@pytest.mark.parametrize(("name", "count"), [("t824.xml", 111), ("t1501.xml", 120 * 108)])
def test_xtbml(name, count):
    expected = [float(q) for q in re.findall(r">([^<]+)</Y>", "".join(lines(name)))]
    assert [q for _, q in sorted(read(name, sex="male").items())] == expected
    assert len(expected) == count


@pytest.mark.parametrize(("sex", "destatis", "dav"), [("male", 1, 1), ("female", 15, 2)])
def test_german_tables(sex, destatis, dav):
    name = "Destatis_12621-0001_2020-2022.csv"
    q = [float(line.split(";")[destatis].replace(",", ".")) for line in lines(name)[10:111]]
    assert read(name, sex=sex) == {(age, 2021): value for age, value in enumerate(q)}
    q = tuple(float(line.split(",")[dav]) for line in lines("dav2004r.csv")[1:])
    assert read_mortality([SAMPLES / "dav2004r.csv"], Options(sex)).table(1999) == (0, q)


def test_cbd_for_us_women(tmp_path):
    file, out = SAMPLES / "USA.fltper_1x1.2012.txt", tmp_path / "fit.yaml"
    assert (
        main(["fit", "cbd", str(file), "--ages=20-109", "--years=1933-2007", f"--out={out}"]) == 0
    )
    _, *found = yaml.safe_load(out.read_text()).values()
    expected = [-10.20533, 0.091658, -0.0324541, 0.0002956, 1.61505e-3, -2.07246e-5, 4.09097e-7]
    assert found.pop(3) == pytest.approx(expected.pop(3), abs=5e-8)
    assert found == pytest.approx(expected, rel=1e-5)
