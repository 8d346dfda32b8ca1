"""Invented tables, laid out as publishers and their users lay them out."""

import csv
import math
import re
import shlex
from pathlib import Path

import pytest

from lifesweep.cli import main
from lifesweep.errors import InputError
from lifesweep.mortality.readers.account import account
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.options import Options

FOLDER = Path(__file__).with_name("layouts")
EXPECTED = list(csv.DictReader((FOLDER / "expected.csv").read_text("utf-8").splitlines()))
AGES = range(50, 91)


def q(age, scale=1.0):
    return round(scale * 0.012 * math.exp(0.09 * (age - 65)), 9)


def alive(age):
    return 1e5 * math.prod(1 - q(x) for x in range(AGES[0], age))


def rows(form, ages=AGES):
    """A line for each age. Q is the rate wanted, and W a wrong one."""
    return "".join(
        form.format(x=x, Q=q(x), W=q(x, 1.5), L=alive(x), n=n, next=x + 1, e=(100 - x) / 2) + "\n"
        for n, x in enumerate(ages)
    )


def across(form):
    return rows(form).replace("\n", "") + "\n"


def read(tmp_path, text, **options):
    (tmp_path / "table").write_text(text, "utf-8")
    return read_mortality([tmp_path / "table"], Options(**options))


@pytest.mark.parametrize("row", EXPECTED, ids=[row["file"] for row in EXPECTED])
def test_a_publishers_layout(row, capsys):
    files = [str(FOLDER / name) for name in row["file"].split()]
    assert main(["inspect", *files, *shlex.split(row["options"]), "--format", "csv"]) == 0
    printed = capsys.readouterr()
    found = {int(x["age"]): float(x["q"]) for x in csv.DictReader(printed.out.splitlines())}
    if row["q65"]:
        assert [found[65], found[85]] == pytest.approx([float(row["q65"]), float(row["q85"])], 1e-8)
    else:
        kept = 1 - math.prod(1 - found[age] for age in range(65, 70))
        assert kept == pytest.approx(float(row["layout"].split()[-1]), rel=1e-12)
        assert "graduated" in printed.err
    assert "Warning" not in printed.err


def test_commutation_columns_are_no_death_rates(capsys):
    assert main(["fit", "lee_carter", str(FOLDER / "commutation_columns.csv")]) == 0
    drift = re.search(r"drift: (\S+)", capsys.readouterr().out)[1]
    assert float(drift) == pytest.approx(-0.5129, abs=5e-5)


SELECT = "".join(f"{x - 2},{q(x, 0.4)},{q(x, 0.7)},{q(x)},{x}\n" for x in AGES)
MALE = {"sex": "male"}
OTHERS = {
    "per 10,000": ("age;qx per 10,000\n" + "".join(f"{x};{q(x) * 1e4}\n" for x in AGES), {}),
    "one minus q": ("age,1-qx\n" + "".join(f"{x},{1 - q(x)}\n" for x in AGES), {}),
    "a survival curve": (
        "age,Survival probability\n" + "".join(f"{x},{alive(x) / 1e5}\n" for x in range(50, 92)),
        {},
    ),
    "hommes and femmes": ("Age,qx F,qx H\n" + rows("{x},{W},{Q}"), MALE),
    "Japanese ages": ("年齢,qx\n" + rows("{x}歳,{Q}"), {}),
    "Eurostat's keys and flags": (
        "indic_de,sex,age,geo\\TIME_PERIOD\t2020 \n"
        + rows("PROBDEATH,F,Y{x},BE\t{W} \nPROBDEATH,M,Y{x},BE\t{Q} ep\nLIFEXP,M,Y{x},BE\t{e} p"),
        MALE,
    ),
    "sexes over the middle of their columns": (
        ",,Females,,,Males,\nAge,lx,qx,ex,lx,qx,ex\n" + rows("{x},{L},{W},{e},{L},{Q},{e}"),
        MALE,
    ),
    "sexes at the end of their columns": (
        ",,Females,,Males\nAge,qx,ex,qx,ex\n" + rows("{x},{W},{e},{Q},{e}"),
        MALE,
    ),
    "sexes at the end of their columns, beside another table": (
        ",,Males,,Females,,,,Children\nAge,Working,Retired,Working,Retired,,Age,Boys,Girls\n"
        + rows("{x},{W},{W},{Q},{W},,{n},{W},{W}"),
        {"sex": "female", "measure": "q", "column": "Working"},
    ),
    "counts before the column of percentiles": (
        "qx,dx,percentile,age\n"
        + rows("{W},{x},5,{x}\n{W},{n},95,{x}\n{Q},{x},median,{x}", range(50, 70))
        + rows("{W},50,5,{x}\n{W},50,95,{x}\n{Q},50,median,{x}", range(70, 91)),
        {},
    ),
    "a total under each sex": (
        ",Males,,Females,\nAge,Smokers,Total,Smokers,Total\n" + rows("{x},{W},{Q},{W},{W}"),
        MALE | {"measure": "q", "column": "total"},
    ),
    "a line for the sex between the rows": (
        "Age,qx\nFemales\n" + rows("{x},{W}") + "Males\n" + rows("{x},{Q}"),
        MALE,
    ),
    "a sex merged downwards": (
        "Sex,Age,qx\nF" + rows(",{x},{W}") + "M" + rows(",{x},{Q}"),
        MALE,
    ),
    "pages that repeat the header": (
        "Men\nAge,qx\n"
        + rows("{x},{Q}", AGES[:20])
        + "Page 1\nAge,qx\n"
        + rows("{x},{Q}", AGES[20:]),
        {},
    ),
    "attained ages at the right": (
        "Issue age,1,2,Ultimate,Attained age\n" + SELECT,
        {"measure": "q"},
    ),
    "select symbols": ("[x],q[x],q[x]+1,qx+2,x+2\n" + SELECT, {}),
    "select symbols alone": ("x,q[x],q[x]+1,q(x+2)\n" + re.sub(",[0-9]+\n", "\n", SELECT), {}),
    "durations by attained age": (
        "Age x,Duration 0,Duration 1,Durations 2+\n" + rows("{x},{W},{W},{Q}"),
        {"measure": "q"},
    ),
    "ages as intervals": (
        ",Probability of dying between ages x and x + 1,Number surviving to age x\n"
        "Age (years),qx,lx\n" + rows("{x}\N{EN DASH}{next},{Q},{L}"),
        {},
    ),
    "three rows of header, and footnote letters": (
        "Exact,Male,,Female,\nage,Death,Life,Death,Life\n"
        ",probability a,expectancy,probability a,expectancy\n" + rows("{x},{Q},{e},{W},{e}"),
        MALE,
    ),
    "coded ages, measures and countries": (
        "geo,indic,sex,age,TIME_PERIOD,OBS_VALUE\n"
        + rows(
            "FR,PROBDEATH,M,Y{x},2019,{Q}\nFR,LIFEXP,M,Y{x},2019,{e}\nDE,PROBDEATH,M,Y{x},2019,{W}"
        ),
        {"sheet": "fr"},
    ),
    "bounds beside the estimate": (
        "age,qx lower,qx estimate,qx upper\n" + rows("{x},{W},{Q},{W}"),
        {},
    ),
    "a program's row numbers": (",age,qx\n" + rows("{n},{x},{Q}"), {}),
    "ages in an unknown language": (",vek,qx\n" + rows("{n},{x},{Q}"), {}),
    "numbered columns": ("Age,qx,lx,ex\n1,2,3,4\n" + rows("{x},{Q},{L},{e}"), {}),
    "measures as rows": (
        "Age" + across(",{x}") + "lx" + across(",{L}") + "qx" + across(",{Q}"),
        {},
    ),
    "sexes as rows": (
        "Sex" + across(",X{x}") + "Women" + across(",{W}") + "Men" + across(",{Q}"),
        MALE | {"measure": "q"},
    ),
    "survival probabilities": ("age,px\n" + "".join(f"{x},{1 - q(x)}\n" for x in AGES), {}),
    "survivors without a name": ("age,TH\n" + rows("{x},{L}", range(50, 92)), {}),
    "capitals that hide the years lived": (
        "X,L(X),L(X)\n"
        + "".join(f"{x},{(alive(x) + alive(x + 1)) / 2},{alive(x)}\n" for x in range(50, 92)),
        {},
    ),
    "improvements in a block below": (
        "Base\nAge,Male\n" + rows("{x},{Q}") + "Yearly change\nAge,Male\n" + rows("{x},0.01"),
        {"measure": "q"},
    ),
    "x for men and y for women": ("Alter;qx;qy\n" + rows("{x};{Q};{W}"), MALE),
    "a header without its corner": (
        "low high\n" + rows("{x} {Q} {W}"),
        {"column": "low", "measure": "q"},
    ),
    "totals among the rows": ("age,qx\nTotal,0.02\n" + rows("{x},{Q}") + "All ages,0.02\n", {}),
    "keys and values that mention ages": (
        "Basis,Age\nMinimum age,50\nRadix,100000\n\nAge,qx\n" + rows("{x},{Q}") + "Radix,100000\n",
        {},
    ),
    "ages at the right of each table": (
        ",Females,,,Males,\nqx,ex,Age,qx,ex,Age\n" + rows("{W},{e},{n},{Q},{e},{x}"),
        MALE,
    ),
    "exponents throughout": ("# age,q\n" + rows("{x:.18e},{Q:.18e}"), {}),
    "a row of units and a row of sums": (
        "sex,age,q,e\n-,-,-,-\n" + rows("m,{x},{Q},{e}") + "Total,2870,1.2,615\n",
        {},
    ),
    "ages under each sex's name": (
        "Period expectation of life, 2020-2022\nFemales,,,,Males\nage,mx,qx,,age,mx,qx\n"
        + rows("{x},{W},{W},,{x},{W},{Q}"),
        MALE,
    ),
    "coded keys and two years": (
        "Country,Version,Year1,Year2,Sex,Age,AgeInt,m(x),q(x)\n"
        + rows("ERE,1,2000,2002,1,{x},1,{W},{Q}\nERE,1,2000,2002,2,{x},1,{W},{W}"),
        {"sheet": "sex 1"},
    ),
    "a measure among many columns of codes": (
        "REF_DATE,GEO,Age group,Sex,Element,UOM_ID,COORDINATE,VALUE,STATUS,DECIMALS\n"
        + rows(
            "2018/2020,E,{x} years,Males,Number of survivors at age x (lx),223,1.{n}.1,{L},,0\n"
            "2018/2020,E,{x} years,Males,Death probability (qx),223,1.{n}.3,{Q},,5\n"
            "2018/2020,E,{x} years,Males,Margin of error of qx,223,1.{n}.4,{W},,5"
        ),
        {},
    ),
    "French": (
        "Âge révolu;Quotient de mortalité pour 1 000;Survivants\n"
        + "".join(f"{x} ans;{1000 * q(x):.6f};{alive(x):.0f}\n".replace(".", ",") for x in AGES),
        {},
    ),
    "ages along a row for each sex": (
        ","
        + "Women"
        + "," * len(AGES)
        + "Men\nAge"
        + across(",{x}")[:-1]
        + across(",{x}")
        + "qx"
        + across(",{W}")[:-1]
        + across(",{Q}"),
        MALE,
    ),
    "a remark beside the first rows": (
        "age,q,,\n50," + str(q(50)) + ",,Interest 3%\n" + rows("{x},{Q},,", AGES[1:]),
        {},
    ),
    "deaths and exposures under each sex": (
        ",Women,,Men,\nAge,Deaths,Exposure,Deaths,Exposure\n"
        + "".join(f"{x},5,900,{-1e4 * math.log1p(-q(x))},10000\n" for x in AGES),
        MALE,
    ),
    "from old to young": ("age,q\n" + rows("{x},{Q}", AGES[::-1]), {}),
}


@pytest.mark.parametrize(("text", "options"), OTHERS.values(), ids=OTHERS)
def test_another_layout(tmp_path, text, options):
    start, found = read(tmp_path, text, **options).table()
    assert (start, found) == (AGES[0], pytest.approx([q(x) for x in AGES], rel=1e-9))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Age,1960,1961,Total\n" + rows("{x},{Q},{W},{W}"), {"measure": "q"}),
        (",1961,,1960,\nAge,M,F,M,F\n" + rows("{x},{W},{W},{Q},{W}"), MALE | {"measure": "q"}),
        ("age,q_1961,q_1960\n" + rows("{x},{W},{Q}"), {}),
        ("q(x)\nAge,1953-1957,1958-1962\n" + rows("{x},{W},{Q}"), {}),
        (
            "Sex,Year"
            + across(",{x}")
            + "Men,1961"
            + across(",{W}")
            + ",1960"
            + across(",{Q}")
            + "Women,1961"
            + across(",{W}")
            + ",1960"
            + across(",{W}"),
            MALE | {"measure": "q"},
        ),
    ],
)
def test_another_layout_of_years(tmp_path, text, options):
    assert read(tmp_path, text, **options).table(1960) == (AGES[0], tuple(map(q, AGES)))


YEARS = "Year,Age,qx\n" + rows("1960,{x},{Q}") + rows("1961,{x},{W}")
QUESTIONS = {
    "hombres and mujeres": ("Edad,qx H,qx M\n" + rows("{x},{Q},{W}"), MALE, "column=2"),
    "a key that names the measure and more": (
        "age,series,value\n" + rows("{x},qx smokers,{W}\n{x},qx others,{Q}"),
        {},
        "column='qx others'",
    ),
    "titles under their tables": (
        "Age,qx\n"
        + rows("{x},{Q}")
        + "Table 1: men\nAge,qx\n"
        + rows("{x},{W}")
        + "Table 2: women\n",
        MALE,
        "sheet=1",
    ),
    "adults beside children": (
        ",Males,,\nAge,Retired,Age,Male\n" + rows("{x},{Q},{n},{W}"),
        {"measure": "q"},
        "column=2",
    ),
    "two matrices": (
        "Age,1960,1961,1960,1961\n" + rows("{x},{W},{W},{Q},{W}"),
        {"measure": "q"},
        "column=4-5",
    ),
    "sexes as codes": ("sex,age,q\n" + rows("1,{x},{Q}\n2,{x},{W}"), {}, "sheet='sex 1'"),
    "a generation table": ("Generation table\n" + YEARS, {}, "dating=birth"),
    "a unit that the title has for something else": (
        "Lives per 1000\nage,q\n" + rows("{x},{Q}"),
        {},
        "unit=fraction",
    ),
}


@pytest.mark.parametrize(("text", "options", "answer"), QUESTIONS.values(), ids=QUESTIONS)
def test_a_question_offers_the_option_that_gives_the_table(tmp_path, text, options, answer):
    with pytest.raises(InputError, match=re.escape(f"mortality.{answer}")):
        read(tmp_path, text, **options)
    key, value = answer.split("=")
    data = read(tmp_path, text, **options | {key: value.strip("'")})
    when = {"cohort" if key == "dating" else "year": 1960} if data.years[0] else {}
    assert data.table(**when) == (AGES[0], tuple(map(q, AGES)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Issue age,1,2,Ultimate\n" + rows("{x},{W},{W},{Q}"), "attained age"),
        ("age,duration,q\n" + rows("{x},1,{W}\n{x},2,{Q}"), "only select rates"),
        ("Age" + across(",{x}") + "qx" + across(",{Q}").replace(".", ","), "83 cells"),
        ("Policy year,q\n" + rows("{n},{Q}"), "no table of numbers by age"),
        (",q\n50,0.01\n5l,0.01\n" + rows("{x},{Q}", AGES[2:]), "line 3"),
        ("age,5qx\n" + rows("{x},{W}"), "a chance over 5 years"),
        ("age,Monthly qx\n" + rows("{x},{W}"), "no column is headed as death rates"),
        ("age,deaths,exposure ('000)\n" + rows("{x},{x},9.5"), "not in thousands"),
        ("age,Expected deaths,Central exposure\n" + rows("{x},{x},9000"), "holds counts"),
        ("age,lx\nabout 50,100000\n" + rows("{x},{L:.0f}", AGES[1:]), "line 2"),
        ("age,q\n60-64,0.05\n62,0.01\n65-69,0.1\n", "overlap"),
        ("age,q\n" + rows("{x},{Q}", AGES[::5]), "does not say for how long"),
        ("age,q\n" + "".join(f"{x}-{x + 4},{q(x + 2)}\n" for x in AGES[::5]), "for how long"),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, measure=None if re.match(".*(q|lx|deaths)", text) else "q")


@pytest.mark.parametrize("mark", ",.")
def test_survivors_with_grouped_thousands(tmp_path, mark):
    text = "age;lx\n60;2,000\n61;1,500\n62;750\n".replace(",", mark)
    assert read(tmp_path, text).table() == (60, (0.25, 0.5))


def test_a_few_cohorts_with_their_calendar_years(tmp_path):
    lines = [f"{t},{t + x},{x},{q(x, t / 1960)}\n" for t in (1950, 1960) for x in AGES]
    data = read(tmp_path, "Year of birth,Year,Age,qx\n" + "".join(lines))
    assert data.table(cohort=1960) == (AGES[0], tuple(map(q, AGES)))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("nqx", lambda x: 1 - alive(x + 5) / alive(x)),
        ("mx", lambda x: math.log(alive(x) / alive(x + 5)) / 5),
        ("lx", alive),
    ],
)
@pytest.mark.parametrize("form", ["{0}-{1}", "{0} to {2} years", "[{0},{2})", "{0}"])
def test_graduation_finds_the_single_ages_behind_the_groups(tmp_path, header, cell, form):
    lines = [f"{form.format(x, x + 4, x + 5)};{cell(x)!r}\n" for x in range(50, 96, 5)]
    data = read(tmp_path, f"age;{header}\n" + "".join(lines))
    found = dict(enumerate(data.table().q, 50))
    assert [found[x] for x in AGES] == pytest.approx([q(x) for x in AGES], rel=2e-3)
    kept = math.prod(1 - found[x] for x in range(65, 70))
    assert kept == pytest.approx(alive(70) / alive(65), rel=1e-12)


@pytest.mark.parametrize(
    ("rate", "warning"),
    [
        (q, None),
        (lambda x: q(x) * 3, None),
        (lambda x: q(x) / 100, "far below"),
        (lambda x: 0.015, "hardly rise"),
        (lambda x: q(x) * (10 if x == 70 else 1), "q at age 70"),
        (lambda x: 1 if x >= 80 else q(x), "nobody outlives age 80"),
    ],
)
def test_an_implausible_table_gets_a_warning(tmp_path, rate, warning):
    data = read(tmp_path, "age,q\n" + "".join(f"{x},{rate(x)}\n" for x in AGES))
    warnings = [notice.text for notice in account(data) if notice.is_warning]
    assert [warning in text for text in warnings] == [True] * (warning is not None)
