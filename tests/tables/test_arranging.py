"""Selecting and pivoting. A toy break-even value is (risk aversion + air) / age / wealth."""

import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from toy_store import crossed, run, scenario

import lifesweep
from lifesweep.store import archive

# Older pandas needs the argument to read every digit, and newer pandas deprecates it.
pytestmark = pytest.mark.filterwarnings("ignore:The 'float_precision'")


def read(text):
    return pd.read_csv(io.StringIO(text), float_precision="round_trip")


def test_a_selection_keeps_its_order(store, table):
    run(store, crossed())
    found = read(
        table("--select age=60,40,wealth=3.0 --select annuity.air=.04,2e-2 --format csv").out
    )
    expected = [(r, a, age) for r in (2, 5) for a in (0.04, 0.02) for age in (60, 40)]
    assert list(zip(found.risk_aversion, found.air, found.age, strict=True)) == expected
    assert found.break_even.tolist() == [(r + a) / age / 3 for r, a, age in expected]


def test_labels_of_every_kind_can_be_selected(store, table):
    labels = ["a,b", "=1+1", "007", "x"]
    choices = [
        {"case": case, "break_even.ages": ages, "annuity.air": air, "flag": flag}
        for case in labels
        for ages in ([40, 60], [50])
        for air in (0.1 + 0.2, 0.5)
        for flag in (True, False)
    ]
    run(store, list(map(scenario, choices)), ["welfare"])
    options = """--select 'case="a,b",=1+1,007' --select ages=[40,60],air=0.3,flag=true"""
    assert read(table(f"{options} --format csv").out).case.tolist() == ["a,b", "'=1+1", "007"]
    select = {"ages": [[50]], "air": np.array([0.5]), "flag": False, "case": "x"}
    assert len(lifesweep.table(store, select=select)) == 1


def test_a_selection_across_the_chunks_of_a_panel(store, monkeypatch):
    monkeypatch.setattr(archive, "CHUNK_VALUES", 12)
    run(store, [scenario({})], ["panel"])
    select = {"life": [9, 0, 1, 6], "age": 22, "contract": "benchmark"}
    found = lifesweep.table(store, "panel", select=select)
    assert found.consumption.tolist() == [5.03 + life for life in select["life"]]
    assert found.alive.tolist() == [False] * 4


def test_variables_bring_only_their_own_dimensions(store, table):
    run(store, [scenario({})], ["solution", "break_even"])
    assert table("solution --variables price --format csv").out == "age,price\n40,40\n60,60\n"
    found = read(table("break_even --variables break_even --errors --format csv").out)
    assert list(found) == ["age", "wealth", "holding", "break_even", "error"]


def test_what_a_pivot_leaves_makes_panels(store, table):
    scenarios = crossed()
    run(store, scenarios, fail=scenarios[:1])
    text = table("--rows age --columns risk_aversion --select wealth=2 --digits 2").out
    assert [line for line in text.splitlines() if not line.startswith("Largest")] == [
        "Break-even loading, in percent (air=0.02, wealth=2, holding=0)",
        "age  risk_aversion 2  risk_aversion 5",
        " 40           failed             6.28",
        " 60           failed             4.18",
        "",
        "Break-even loading, in percent (air=0.04, wealth=2, holding=0)",
        "age  risk_aversion 2  risk_aversion 5",
        " 40             2.55             6.30",
        " 60             1.70             4.20",
    ]


def test_a_pivot_as_data_has_every_cell_in_its_place(store, table):
    scenarios = crossed((2, 5, 8))[1:]  # the first row of the pivot lacks its first column
    run(store, scenarios, skip=scenarios[-1:])
    options = "--rows age --columns air,wealth --errors"
    found = read(table(f"{options} --format csv").out).set_index(["risk_aversion", "age"])
    cells = [f"[air={air},wealth={wealth}]" for air in (0.02, 0.04) for wealth in (2, 3)]
    names = [name + cell for name in ("break_even", "error", "status") for cell in cells]
    assert list(found) == ["holding", *names]
    for (r, age), row in found.iterrows():
        for air in 0.02, 0.04:
            value, status = (row[f"{n}[air={air},wealth=3]"] for n in ("break_even", "status"))
            if (r, air) in [(2, 0.02), (8, 0.04)]:
                assert np.isnan(value) and (status == "pending") == (r == 8)
            else:
                assert (value, status) == ((r + air) / age / 3, "ok")


def test_scenarios_with_different_variables_share_a_pivot(store, table):
    def welfare(s):
        r = s.choices["preferences.risk_aversion"]
        return xr.Dataset({"gain": r + 0.5, **({"more": 1.5} if r == 5 else {})})

    run(store, crossed(air=[0.02]), ["welfare"], welfare=welfare)
    assert table("--columns risk_aversion --variables gain,more --format csv").out.splitlines() == [
        "gain[risk_aversion=2],gain[risk_aversion=5],more[risk_aversion=2],more[risk_aversion=5]",
        "2.5,5.5,NaN,1.5",
    ]


def test_a_pivot_names_the_variables_that_it_cannot_show(store, table):
    prices = xr.Dataset({"price": ("age", [1.0, 2.0]), "payout": ("deferral", [7.0])})
    run(store, crossed(air=[0.02]), ["pricing"], pricing=lambda _: prices)
    assert "for want of age: payout" in table("--rows age").out
    assert "lies along all of" in table("--rows age --columns deferral", 2).err


def test_python_gives_the_csv(store, table):
    scenarios = crossed()
    run(store, scenarios, ["break_even", "welfare"], fail=scenarios[2:3])
    for output in "break_even", "welfare":
        expected = read(table(f"{output} --format csv").out)
        pd.testing.assert_frame_equal(lifesweep.table(store, output), expected, check_exact=True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--select age=65", "It has: 40, 60"),
        ("--select ag=40", "Did you mean age?"),
        ("--select 40", "NAME=LABEL"),
        ("--select age=", "NAME=LABEL"),
        ("--select risk_aversion=2,air=0.02", "no scenario has all"),
        ("--variables gain", "It has: break_even, error, status"),
        ("--rows age --columns age", "twice"),
        ("--rows age,", "empty name"),
        ("--columns loading", "It has: risk_aversion, air, age"),
        ("--over air --rows air", "Drop one"),
        ("--over air --over age", "Name one"),
        ("--digits -1", "from 0 to 15"),
        ("--label 'a}b'", "tab:loadings"),
        ("--out t.xls", ".xlsx"),
        ("--out t.tex --format csv", "Drop --format"),
        ("--out store/t.csv", "inside the store"),
        ("--out .", "is a folder"),
        ("--out file/t.csv", "Cannot write"),
        ("--out t.csv --select age=1", "no such label"),
    ],
)
def test_a_mistake_gets_one_line_and_writes_nothing(store, table, options, words):
    run(store, crossed()[1:])
    (store.parent / "file").touch()
    out, err = table(options, 2)
    assert words in err and err.count("\n") == 1 and not out
    assert {path.name for path in store.parent.iterdir()} == {"store", "file"}


@pytest.fixture
def cases(store):
    sweep = store.with_name("toy.yaml")
    sweep.write_text("settings: {model: 'toy_models:Toy', cluster: inline}")
    rows = pd.DataFrame({"case": list("abcd"), "x": [2, 1, 2, 1], "y": [0.5, 0.5, 0.25, 0.25]})
    return lifesweep.run(sweep, cases=rows, out=store, progress=False)


def test_the_keys_of_cases_are_columns(cases, table):
    assert table("--format csv --select y=0.5").out.splitlines() == [
        "case,x,y,gain",
        "a,2.0,0.5,20.5",
        "b,1.0,0.5,10.5",
    ]
    assert table().out.split()[1:9] == ["case", "x", "y", "gain", "a", "2", "0.5", "20.5"]
    assert table("--rows x --columns y --format csv").out.splitlines() == [
        "x,gain[y=0.25],gain[y=0.5]",
        "1.0,10.25,10.5",
        "2.0,20.25,20.5",
    ]
    assert table("--rows x").out.count("(case=") == 4  # x alone does not tell them apart
    assert table("--over case --format csv").out.startswith("gain_mean,")


def test_python_takes_an_opened_store_but_no_part_of_one(cases):
    assert lifesweep.table(cases).gain.tolist() == [20.5, 10.5, 20.25, 10.25]
    for part in cases.sel(case=["a"]), cases["welfare"], cases.mean("case"), cases * 2:
        with pytest.raises(lifesweep.InputError, match="whole tree"):
            lifesweep.table(part)


def test_a_store_with_no_result_yet_is_not_blamed_on_the_options(store, table):
    run(store, crossed(), skip=crossed())
    assert "yet, so the table has no age" in table("--rows age --columns air", 2).err
    assert "not computed yet" in table("--rows air").out
