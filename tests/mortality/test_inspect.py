"""Seeing what was read: in `inspect`, in `fit`, and in a sweep."""

import re
from pathlib import Path

import pytest

import lifesweep
from lifesweep.cli import main
from lifesweep.mortality import life_table
from lifesweep.mortality.readers import files
from lifesweep.mortality.readers.options import Options
from lifesweep.scenarios.compose import compose

FOLDER = Path(__file__).with_name("layouts")
BOOK = str(FOLDER / "sexes_side_by_side.xlsx")


def inspect(capsys, *words):
    status = main(["inspect", *map(str, words)])
    return status, *capsys.readouterr()


def test_an_unsettled_file_is_listed_with_the_question(capsys):
    status, out, _ = inspect(capsys, BOOK)
    assert status == 0
    assert out.count("Table ") == 3
    assert re.search(r"9 +Females, qx +death probabilities q +female +0-100 +2018 calendar", out)
    assert out.endswith("Use --sex female or --sex male.\n")
    assert inspect(capsys, BOOK, "--format", "csv")[:2] == (2, "")


def test_a_settled_file_prints_its_table_and_life_expectancy(tmp_path, capsys):
    (file := tmp_path / "q.csv").write_text("Men\nage;q (%)\n64;5\n65;10\n66;50\n67;100\n")
    status, out, err = inspect(capsys, file, "--ages", "65-66")
    # 0.95 of the first year is lived, then 0.9 * 0.75 and 0.45 * 0.5.
    line = (
        "death probabilities q in percent, male, ages 64 to 67; life expectancy at 65: 1.85 years."
    )
    assert status == 0
    assert out.endswith(f"{line}\n\nage  q\n 65  0.10000000\n 66  0.50000000\n")
    assert "not plausible" in err


def test_a_period_is_named_as_the_file_names_it(capsys):
    words = FOLDER / "year_as_period.csv", "--sex=male", "--measure=q", "--format=csv"
    assert inspect(capsys, *words, "--year=2016-2018") == inspect(capsys, *words)


def test_fit_says_what_it_read(capsys):
    file = FOLDER / "birth_year_split_header.csv"
    assert main(["fit", "gompertz", str(file), "--cohort", "1960"]) == 0
    said = capsys.readouterr().err
    assert "years of birth 1960 to 2045, taking those born in 1960; life expectancy at 65" in said


def table(name, **keys):
    keys = {"kind": "life_table", "file": FOLDER / name} | keys
    return [*(f"mortality.{k}={v}" for k, v in keys.items()), "household.last_age=90"]


def test_a_sweep_says_each_table_once(tmp_path, capsys):
    asked = [*table(BOOK, sheet="2017-2019", sex="male,female"), "preferences.risk_aversion=2,3"]
    lifesweep.run("pooling", [*asked, "cluster=inline"], tmp_path / "store", progress=False)
    lines = capsys.readouterr().err.splitlines()
    assert [re.findall(r"column \d+", line) for line in lines] == [["column 3"], ["column 9"]]
    assert main(["plan", "pooling", *asked, "--out", str(tmp_path / "store")]) == 0
    assert lines[0] in capsys.readouterr().out


def test_a_pricing_table_is_said_too():
    (line,) = compose("pla_welfare", [f"annuity.table={FOLDER / 'key_value_preamble.csv'}"]).notices
    assert "female, ages 0 to 105" in line


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("birth_year_split_header.csv", {}, True),
        ("birth_years_as_columns.csv", {"measure": "l"}, True),
        ("rates_beside_improvement.csv", {"sex": "male", "measure": "q"}, True),
        ("columns_named_by_numbers.xlsx", {"column": "2", "measure": "q"}, True),
        ("columns_named_by_numbers.xlsx", {"column": "7", "measure": "q"}, False),
        ("rates_beside_improvement.csv", {"column": "2", "measure": "q"}, False),
        ("commutation_columns.csv", {}, False),
    ],
)
def test_only_a_former_misread_is_marked(name, options, expected):
    data = files.read_mortality([FOLDER / name], Options(**options))
    assert data.reading.was_misread == expected


@pytest.mark.parametrize(("sex", "expected"), [("male", False), ("female", True)])
def test_a_german_header_over_both_sexes_gave_the_first_column(sex, expected, tmp_path):
    text = ";Sterbewahrscheinlichkeit;\nAlter;Männer;Frauen\n60;0,02;0,01\n61;0,03;0,02\n"
    (tmp_path / "q.csv").write_text(text, "utf-8")
    assert files.read_mortality([tmp_path / "q.csv"], Options(sex)).reading.was_misread == expected


@pytest.mark.parametrize(("column", "revisions"), [(2, 2), (7, 1)])
def test_a_result_from_a_misread_is_not_reused(column, revisions, tmp_path, monkeypatch, capsys):
    asked = [*table("columns_named_by_numbers.xlsx", column=column, measure="q"), "cluster=inline"]
    with monkeypatch.context() as earlier:  # which marked no scenario
        earlier.setattr(files, "was_misread", lambda *_: False)
        lifesweep.run("pooling", asked, tmp_path / "store")
    life_table._read.cache_clear()
    capsys.readouterr()
    welfare = lifesweep.run("pooling", asked, tmp_path / "store")["welfare"]
    assert welfare.sizes.get("revision", 1) == revisions
    assert ("Nothing to solve" in capsys.readouterr().err) == (revisions == 1)
