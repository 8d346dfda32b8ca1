"""Tables of cases, and their keys as coordinates."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr

import lifesweep
from lifesweep import InputError
from lifesweep.scenarios.compose import compose
from lifesweep.store.merge import merge

TOY = "settings:\n  model: toy_models:Toy\n  cluster: inline\n"
TABLE = 'case,x,y,fault.at\nlow,0.5,-2,"[1.0, 2.0]"\nhigh,3,0.025,[4]\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy.yaml").write_text(TOY)
    (tmp_path / "cases.csv").write_text(TABLE)
    return tmp_path


def run(*overrides, out="store", **options):
    return lifesweep.run("toy.yaml", overrides, out, progress=False, **options)["welfare"]


def rows(*overrides):
    scenarios = compose("toy.yaml", overrides).scenarios
    return [(s.choices["case"], s.parameters["x"], s.parameters["y"]) for s in scenarios]


def test_cases_cross_with_axes_and_their_keys_are_coordinates():
    found = run("cases=cases.csv", "bonus=0.1,0.2")
    for data in found, xr.open_zarr("store", group="welfare"):
        assert data["gain"].dims == ("bonus", "case")
        assert data["x"].dims == ("case",) and data["x"].attrs["key"] == "x"
        assert data["x"].values.tolist() == [0.5, 3]
        assert data["at"].values.tolist() == ["[1,2]", "[4]"]
        assert data["gain"].sel(bonus=0.2).values.tolist() == [3, 30.025]


def test_a_case_is_the_scenario_that_overrides_make():
    typed = compose("toy.yaml", ["x=0.5", "y=-2", "fault.at=[1,2]"]).scenarios[0]
    assert compose("toy.yaml", ["cases=cases.csv"]).scenarios[0].id == typed.id


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n0.5,-2\n3,0.025\n",
        "\ufeffx;y;\r\n0,5;-2;\r\n;;\r\n3;2,5%;\r\n",
        "# a title\n\nx\ty\n5e-1\t\N{MINUS SIGN}2\n3.0\t2.5 %",
        'sep=,\n"Case", "x", "y"\n0, "0.5", -2\n1, 3, .025\n',
    ],
)
def test_spellings(folder, text):
    (folder / "cases.csv").write_text(text)
    assert rows("cases=cases.csv") == [(0, 0.5, -2), (1, 3, 0.025)]


@pytest.mark.parametrize(
    "text", ["Our cases;;\n;;\n;x;fault.at\n;0,5;[1]", "A, b\nx,y,fault.at\n.5,1,[1]"]
)
def test_a_title_and_a_margin_are_passed_over(folder, text):
    (folder / "cases.csv").write_text(text)
    assert [row[:2] for row in rows("cases=cases.csv")] == [(0, 0.5)]


@pytest.mark.parametrize("name", ["cases (1).csv", "Ann's cases [new].csv"])
def test_a_name_with_punctuation_needs_no_further_quotes(folder, name):
    (folder / "cases.csv").rename(name)
    assert rows(f"cases={name}") == [("low", 0.5, -2), ("high", 3, 0.025)]


def test_a_workbook(folder):
    book = openpyxl.Workbook()
    for row in [["case", "x", "y"], ["a b", 1.234, 0.025], [2020, 3, 1 / 3]]:
        book.active.append(row)
    book.active["C2"].number_format = "0.0%"
    book.save("cases.xlsx")
    assert rows("cases=cases.xlsx") == [("a b", 1.234, 0.025), ("2020", 3, 1 / 3)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ("x,y\n", "no cases"),
        ("case\na\n", "sets no key"),
        ("x,y\n1,\n", "line 2: y is empty"),
        ("x,y\n1,2\n0,5,2\n", "line 3 has more cells"),
        ("x,x\n1,2\n", "two columns"),
        (",x\n0,2\n", "column 1 has no heading"),
        ("1,2\n3,4\n", "column 1 is headed '1'"),
        ("case,x\na,1\na,2\n", "line 3: case a comes twice"),
        ("x;y\n1,234;2\n", "Write a point for decimals"),
        ('fault.at\n"[1, 2"\n', "is not a list"),
        ("case,x\na,1\nb,-1\n", "x=-1 is out of range.*case=b"),
        ("case,x\na,1\nb,#DIV/0!\n", "x=#DIV/0! is not a number.*case=b"),
        ("bonsu\n1\n", "Did you mean bonus"),
    ],
)
def test_mistakes(folder, text, words):
    (folder / "cases.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        compose("toy.yaml", ["cases=cases.csv"])


def test_precedence_and_selection(folder):
    (folder / "toy.yaml").write_text(f"{TOY}  y: 9\naxes:\n  x: [7, 8]\n")
    assert rows("cases=cases.csv") == [("low", 0.5, -2), ("high", 3, 0.025)]
    assert rows("cases=cases.csv", "y=4", "case=high") == [("high", 3, 4)]
    (folder / "toy.yaml").write_text(f"{TOY}cases: cases.csv\nexclude: [{{case: low}}]\n")
    assert rows() == [("high", 3, 0.025)]
    (folder / "toy.yaml").write_text(f"{TOY}cases: cases.csv\naxes:\n  x: [7, 8]\n")
    assert list(compose("toy.yaml", ["~cases"]).axes) == ["x"]
    with pytest.raises(InputError, match=r"x is set by both an axis and cases\.csv"):
        compose("toy.yaml")
    (folder / "toy.yaml").write_text(f"{TOY}zipped:\n  case:\n    a: {{bonus: 1}}\n")
    with pytest.raises(InputError, match="called case already"):
        compose("toy.yaml", ["cases=cases.csv"])
    assert len(rows("cases=cases.csv", "~case")) == 2


def test_paths_start_from_the_table(folder):
    (folder / "sub").mkdir()
    (folder / "sub/level.yaml").write_text("level: fine\n")
    (folder / "sub/cases.csv").write_text("numerics\nlevel.yaml\ndraft\n")
    scenarios = compose("toy.yaml", ["cases=sub/cases.csv"]).scenarios
    assert [s.parameters["numerics"]["level"] for s in scenarios] == ["fine", "draft"]


def test_an_added_row_extends_the_axis_and_an_edited_one_makes_a_revision(folder):
    run("cases=cases.csv")
    (folder / "cases.csv").write_text(TABLE + "more,4,0,[]\n")
    assert run("cases=cases.csv")["x"].values.tolist() == [0.5, 3, 4]
    (folder / "cases.csv").write_text(TABLE.replace("0.5", "0.75"))
    found = run("cases=cases.csv")
    np.testing.assert_equal(found["x"].values, [[0.5, 0.75], [3, 3], [4, np.nan]])
    np.testing.assert_equal(found["gain"].values, (10 * found["x"] + found["y"]).values)


def test_settings_that_the_store_held_do_not_become_axes():
    run("x=7", "y=1")
    found = run("cases=cases.csv", "x=7", "y=1", out="other")  # typed keys win over the table
    assert "x" not in found.coords
    found = run("cases=cases.csv")
    assert found["gain"].dims == ("case",)
    assert found["x"].values.tolist() == [7, 0.5, 3]


def test_zipped_keys_are_coordinates_also_where_a_label_leaves_them(folder):
    zipped = "zipped:\n  design:\n    a: {y: 1, numerics: fine}\n    b: {x: 2}\n"
    (folder / "toy.yaml").write_text(f"{TOY}  y: 5\n{zipped}")
    found = run()
    assert found["gain"].dims == ("design",)
    values = [found[name].values.tolist() for name in ("x", "y", "numerics")]
    assert values == [[1, 2], [1, 5], ["fine", "standard"]]


def test_parts_merge_with_their_coordinates():
    whole = run("cases=cases.csv")
    for part in "12":
        run("cases=cases.csv", out=part, part=f"{part}/2")
    merge(["1", "2"], "merged")
    xr.testing.assert_identical(lifesweep.open("merged")["welfare"].load(), whole.load())


def test_a_data_frame_is_as_its_file():
    expected = run("cases=cases.csv").load()
    frame = pd.read_csv("cases.csv")
    for number, cases in enumerate([frame, frame.set_index("case"), "cases.csv"]):
        xr.testing.assert_identical(run(cases=cases, out=f"s{number}").load(), expected)
    with pytest.raises(InputError, match="row 1: x is empty"):
        run(cases=pd.DataFrame({"x": [1, np.nan]}))


def test_python_settings_and_axes_stand_beside_overrides():
    settings = {"fault": {"at": np.array([9.0])}, "points": np.int64(3)}
    found = run("y=1", settings=settings, axes={"x": np.linspace(2, 8, 4), "bonus": range(2)})
    typed = run("y=1", "fault.at=[9]", "points=3", "x=2,4,6,8", "bonus=0,1", out="typed")
    xr.testing.assert_identical(found.load(), typed.load())
    assert lifesweep.solve("toy_models:Toy", ["y=1"], settings={"x": 3})["welfare"]["gain"] == 31
    for options, words in [
        ({"settings": {"y": 2}}, "given twice"),
        ({"axes": {"x": 2}}, "move it to settings"),
        ({"axes": {"x": [1, np.nan]}}, "x=nan"),
        ({"settings": ["x=2"]}, "must be a dict"),
        ({"settings": {"x": object()}}, "x holds a object"),
    ]:
        with pytest.raises(InputError, match=words):
            run("y=1", **options)
