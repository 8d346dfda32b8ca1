"""Files in each publisher's layout, made from made-up numbers, and the ways that they go wrong."""

import math
import zipfile

import openpyxl
import pytest

from lifesweep.errors import InputError
from lifesweep.mortality.life_table import LifeTable
from lifesweep.mortality.readers.dav import read_dav
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.options import Options

Q = (0.01, 0.02, 0.5)
ROWS = "60,0.01\n61,0.02\n62,0.5\n"


@pytest.fixture
def save(tmp_path):
    def save(text, name="table.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def table(file, first_age=60, **keys):
    return tuple(LifeTable(file=file, **keys).death_probabilities(first_age))


def hmd(title, female, male="9"):
    rows = [f" {t} {x} {female} {male} 7" for t in (2000, 2001) for x in (109, "110+")]
    return "\n".join([title, "", " Year Age Female Male Total", *rows, ""])


def xtbml(values, axes="<AxisDef id='Age'/>", content="Annuitant Mortality", tables=1):
    one = f"<Table><MetaData>{axes}</MetaData><Values>{values}</Values></Table>"
    return (
        f"<XTbML><ContentClassification><ContentType>{content}</ContentType><TableName>Utopia - "
        f"Female</TableName></ContentClassification>{one * tables}</XTbML>"
    )


def axis(pairs):
    return "<Axis>" + "".join(f'<Y t="{t}">{q}</Y>' for t, q in pairs) + "</Axis>"


BY_AGE = axis(enumerate(Q, 60))
DESTATIS = (
    "Tabelle: 12621-0001\n;männlich;;;;weiblich;;;\n"
    + ";Sterbewahrscheinlichkeit [q(x)];;Überlebende [l(x)];" * 2
    + "\n2010/12;;;;;;;;\n60 Jahre;0,1;e;9;e;0,3;e;9;e\n2020/22;;;;;;;;\n"
    + "".join(f"{x} Jahre;0,4;e;9;e;{q};e;9;e\n".replace(".", ",") for x, q in enumerate(Q, 60))
    + '____\n"q(x) = Sterbewahrscheinlichkeit\nvon x bis x+1"\nStand: 01.02.2023\n'
)
SSA = "At 2.3 percent interest\nMales\n,,,,(12)\nYear,x,q(x),l(x),L(x)\n" + "".join(
    f"{t},{x},{q if t == x + 1940 else 0.3},9,8\n"
    for t in (2000, 2001, 2002)
    for x, q in enumerate(Q, 60)
)


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (ROWS, {"measure": "q"}),
        ("Age,qx (per 1000)\n60,10\n61,20\n62,500", {}),
        ("Rates per mille\nx,q\n60,10\n61,20\n62,500\nSource: us", {}),
        ("age;q\n;%\n60;1\n61;2,0\n62;50", {}),
        ("age;q\n60;1 %\n61;2%\n62;50,0%", {}),
        ("age,q\n62,50\n61,2\n60,1", {"unit": "percent"}),
        ('age,lx\n60,"100,000"\n61,"99,000"\n62,"97,020"\n63,"48,510"', {"decimal": "point"}),
        ("age,m\n" + "".join(f"{x},{-math.log(1 - q)}\n" for x, q in enumerate(Q, 60)), {}),
        ("age,sex,q\n60,F,0.3\n" + ROWS.replace(",", ",M,"), {"sex": "male"}),
        ("age,M,F\n" + ROWS.replace(",", ",0.3,"), {"sex": "female", "measure": "q"}),
        ("age,2000,2001\n" + ROWS.replace(",", ",0.3,"), {"year": 2001, "measure": "q"}),
        ("age,low,high\n" + ROWS.replace(",", ",0.3,"), {"column": "High", "measure": "q"}),
        (SSA, {"cohort": 1940, "sex": "male"}),
        (DESTATIS, {"sex": "female", "year": 2021}),
        (xtbml(BY_AGE), {"sex": "female"}),
        (xtbml(BY_AGE, tables=2), {"sheet": 2}),
        (
            xtbml(
                "".join(
                    f'<Axis t="{x}">{axis([(2000, 0.3), (2001, q)])}</Axis>'
                    for x, q in enumerate(Q, 60)
                ),
                "<AxisDef id='Age'/><AxisDef id='Duration'/>",
            ),
            {"year": 2001},
        ),
    ],
)
def test_every_layout_gives_the_same_table(save, text, keys):
    assert table(save(text), **keys) == pytest.approx(Q, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (ROWS, {}, "mortality.measure=q or mortality.measure=m"),
        ("age,q\n" + ROWS, {"measure": "m"}, "does not agree"),
        ("age,q\n60,10\n61,20", {}, "mortality.unit=per_mille"),
        ("age,q\n30,0.4\n31,0.5", {}, "mortality.unit=per_mille"),
        ("age,m\n90,15\n91,17", {}, "mortality.unit=percent"),
        ("Lives per 1000\nage,q\n" + ROWS, {}, "Check the unit"),
        ("age,q %\n60,1", {"unit": "per_mille"}, "does not agree"),
        ("age;l\n60;1.250\n61;1", {}, "mortality.decimal=point"),
        ("age,l\n60,90\n61,95", {}, "survivors rise"),
        ("age,q,q\n60,0.1,0.2", {}, "mortality.column=2"),
        ("age,q\n" + ROWS, {"sex": "female"}, "would do nothing"),
        ("age,q\n" + ROWS, {"year": 2000}, "names no years"),
        ("age,q\n60,0.1\n62,0.2", {}, "no row for age 61"),
        ("age,q\n60,0.1\n60,0.1", {}, "line 3: age 60 is repeated"),
        ("age,q\n60-64,0.1\n70-74,0.2", {}, "no row for age 65"),
        ("age,q\n60,0.1\n6l,0.2", {}, "line 3"),
        ("age,q\n60,0.1\n61", {}, "cut off"),
        ("age,q\n60,-0.1", {}, "not a number of 0 or more"),
        ("age q e\n60 0.1 9\n61 8\n62 0.2 7", {}, "line 3 has 2 cells"),
        (SSA, {}, "mortality.year=2002"),
        (SSA, {"year": 1990}, "2000 to 2002"),
        (SSA, {"year": 2000, "sex": "female"}, "no female rates"),
        (SSA[: SSA.index("2002,62")], {"year": 2000}, "cut off"),
        (DESTATIS, {"year": 2021}, "mortality.sex=female or mortality.sex=male"),
        (DESTATIS[: DESTATIS.index("0,5") + 3], {"sex": "female"}, "cut off"),
        (DESTATIS.replace("62 Jahre", "zuletzt"), {"sex": "female"}, "not one whole age"),
        ("age,q,q_female\n60,0.1,0.2", {}, "which column"),
        (hmd("Utopia, Exposure to risk (period 1x1)", 0.5), {"sex": "male"}, "mortality.exposures"),
        (xtbml(BY_AGE)[:-30], {}, "cut off"),
        (xtbml(BY_AGE, tables=2), {}, "mortality.sheet=1 or mortality.sheet=2"),
        (xtbml(BY_AGE, content="Projection Scale"), {}, "not death rates"),
        (xtbml(BY_AGE, "<AxisDef id='Duration'/>"), {}, "select rates"),
        ('<!DOCTYPE x [<!ENTITY a "b">]>' + xtbml(BY_AGE), {}, "entity declarations"),
    ],
)
def test_a_doubt_is_named_with_its_remedy(save, text, keys, message):
    with pytest.raises(ValueError, match=message):
        table(save(text), **keys)


@pytest.mark.parametrize("cell", ["", ".", "n/a", "0"])
def test_a_hole_matters_only_to_a_household_that_meets_it(save, cell):
    mortality = LifeTable(file=save(f"age,q\n60,0.1\n61,0.2\n62,{cell}\n63,1\n"))
    assert mortality.process(60, 61).survival(60, []) == pytest.approx(0.9)
    with pytest.raises(ValueError, match="missing or zero rate at age 62"):
        mortality.check(60, 63)
    with pytest.raises(ValueError, match="covers the ages 60 to 63"):
        mortality.check(60, 64)


@pytest.mark.parametrize("titles", [True, False])
def test_deaths_and_exposures_come_in_either_order(save, titles):
    deaths = save(hmd("Utopia, Deaths (period 1x1)" * titles, 10, male=0), "a")
    lives = save(hmd("Utopia, Exposure to risk (period 1x1)" * titles, 40, male=0), "b")
    for pair in ([deaths, lives], [lives, deaths]):
        assert read_mortality(pair, Options("female")).rates().m.tolist() == [[0.25] * 2] * 2
    found = table(deaths, 109, exposures=lives, sex="female", year=2000)
    assert found == pytest.approx([1 - math.exp(-0.25)] * 2)
    with pytest.raises(InputError, match="not one file of deaths and one of exposures"):
        read_mortality([deaths, deaths], Options("female"))


@pytest.mark.parametrize(
    ("old", "new", "message"), [("Utopia", "Erewhon", "one population"), ("2001", "2002", "Only")]
)
def test_deaths_and_exposures_must_belong_together(save, old, new, message):
    deaths = save(hmd("Utopia, Deaths (period 1x1)", 10), "a")
    lives = save(hmd("Utopia, Exposure to risk (period 1x1)", 40).replace(old, new), "b")
    with pytest.raises(InputError, match=message):
        read_mortality([deaths, lives], Options("female"))


def test_the_years_of_an_hmd_cohort_file_are_years_of_birth(save):
    file = save(hmd("Utopia, Death rates (cohort 1x1)", 0.5))
    assert min(read_mortality([file], Options("female")).cells) == (109, 2109)


def test_a_dav_table_follows_its_trend(save):
    file = save("Our copy\nage;q_male;trend_male\n60;0,01;0,02\n61;0,02;0,03\n")
    expected = [0.01 * math.exp(-0.02 * 11), 0.02 * math.exp(-0.03 * 12)]
    assert table(file, cohort=1950) == pytest.approx(expected)
    assert read_dav(file).cohort(1950).q == pytest.approx(expected)
    with pytest.raises(InputError, match="which year"):
        table(file)


def test_a_workbook_is_read_by_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    for name, scale in (("Base", 1), ("Half", 0.5)):
        sheet = book.create_sheet(name)
        for row in [["Title"], [], ["Age", "q (%)"], *enumerate([q * scale for q in Q], 60)]:
            sheet.append(row)
        for cell in sheet["B"]:
            cell.number_format = "0.00%"
    book.save(file := tmp_path / "book.dat")
    assert table(file, sheet="base") == Q
    with pytest.raises(InputError, match=r"mortality\.sheet=Base or mortality\.sheet=Half"):
        table(file)
    file.write_bytes(file.read_bytes()[:-200])
    with pytest.raises(InputError, match="not a whole xlsx"):
        table(file)


@pytest.mark.parametrize(
    ("part", "count", "message"),
    [(b" " * 10**6, 101, "unpacks to over 100 MB"), (b"<!ENTITY a 'b'>", 1, "entity")],
    ids=["size", "entity"],
)
def test_a_workbook_that_would_swell_is_refused(tmp_path, part, count, message):
    with zipfile.ZipFile(file := tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, True, 1) as book:
        for number in range(count):
            book.writestr(f"xl/{number}.xml", part)
    with pytest.raises(InputError, match=message):
        table(file)


def test_a_file_over_100_mb_is_refused(tmp_path):
    with (file := tmp_path / "large.csv").open("wb") as large:
        large.truncate(100_000_001)
    with pytest.raises(InputError, match="over 100 MB"):
        table(file)
