import csv
import io
import json

import numpy as np
import pytest
import xarray as xr
from toy_store import break_even, crossed, run, scenario

from lifesweep.errors import InputError
from lifesweep.tables import paper
from lifesweep.tables.formats import render


def rows(*arguments, **options):
    return list(csv.DictReader(io.StringIO(render(*arguments, format="csv", **options))))


def test_csv_and_json_have_one_row_a_cell_at_full_precision(tmp_path):
    run(tmp_path, crossed(), ["welfare", "break_even"])
    table = rows(tmp_path)
    assert ",".join(table[0]) == "risk_aversion,air,age,wealth,holding,break_even,error,status"
    assert len(table) == 16
    for row in table:
        r, air, age, wealth, _, value = map(float, list(row.values())[:6])
        assert value == (r + air) / age / wealth
    records = json.loads(render(tmp_path, format="json"))
    assert [{key: str(value) for key, value in row.items()} for row in records] == table


def test_break_even_is_ages_by_wealth_in_percent(tmp_path):
    def one_without_root(s):
        table = break_even(s)
        table["status"] = table.status.astype(object)
        table.status[1, 1], table.break_even[1, 1] = "no_root", np.nan
        return table

    run(tmp_path, [scenario({})], break_even=one_without_root)
    assert render(tmp_path) == (
        "Break-even loading, in percent (holding=0)\n"
        "age  wealth 2  wealth 3\n"
        " 40     6.287     4.192\n"
        " 60     4.192   no root\n"
        "Largest numerical error: 0.0063 percentage points.\n"
    )
    assert "|  60 |    4.192 |  no root |" in render(tmp_path, format="markdown")
    assert r" 60 &    4.192 &  no root \\" in render(tmp_path, format="latex")


def test_scenarios_without_results_are_shown(tmp_path):
    scenarios = crossed()
    run(tmp_path, scenarios, ["welfare"], fail=scenarios[:1], skip=scenarios[1:2])
    found = [(row["gain"], row["status"]) for row in rows(tmp_path)]
    assert found == [("NaN", "failed"), ("NaN", "pending"), ("5.02", "done"), ("5.04", "done")]
    assert json.loads(render(tmp_path, format="json"))[0]["gain"] is None
    for words in "failed", "not computed yet", "gain (%)", "502.000":
        assert words in render(tmp_path)


def test_only_the_scenarios_asked_for(tmp_path):
    twins = [scenario({"case": label}) for label in ("a", "b")]
    run(tmp_path, [*twins, scenario({"case": "b", "annuity.air": 0.1})], ["welfare"])
    (row,) = rows(tmp_path, scenarios=twins[1:])
    assert (row["case"], row["air"]) == ("b", "0.03")


def test_labels_stay_text(tmp_path):
    labels = ["=1+1", "<script>", "a_b & 5%", 'x|y,"z"']
    run(tmp_path, [scenario({"case": label}) for label in labels], ["welfare"])
    assert [row["case"] for row in rows(tmp_path)] == ["'=1+1", *labels[1:]]
    assert [row["case"] for row in json.loads(render(tmp_path, format="json"))] == labels
    assert r"a\_b \& 5\%" in render(tmp_path, format="latex")
    markdown = render(tmp_path, format="markdown")
    assert "&lt;script&gt;" in markdown
    assert r"x\|y" in markdown


def test_unrelated_dimensions_are_not_crossed(tmp_path):
    prices = xr.Dataset(
        {
            "price": (("age", "level"), [[1, 2], [3, 4]]),
            "turned": (("level", "age"), [[1, 3], [2, 4]]),
            "survival": ("age", [0.9, 0.8]),
            "payout": ("deferral", [7.0]),
        },
        {"age": [20, 30], "level": ["low", "high"]},
    )
    run(tmp_path, [scenario({})], ["pricing"], pricing=lambda _: prices)
    assert render(tmp_path, format="csv").splitlines() == [
        "age,level,deferral,price,turned,survival,payout",
        "20,low,,1,1,0.9,",
        "20,high,,2,2,0.9,",
        "30,low,,3,3,0.8,",
        "30,high,,4,4,0.8,",
        ",,0,,,,7.0",
    ]


def test_a_long_table_says_where_it_stops(tmp_path, monkeypatch):
    monkeypatch.setattr(paper, "MAX_ROWS", 70)
    run(tmp_path, crossed(), ["panel"])
    assert len(rows(tmp_path, "panel")) == 4 * 60
    lines = render(tmp_path, "panel").splitlines()
    assert len(lines) == 2 + 70 + 2
    assert "first 70 cells" in lines[-1]


def test_mistakes_name_the_choices(tmp_path):
    run(tmp_path, crossed())
    with pytest.raises(InputError, match="one of break_even"):
        render(tmp_path, "breakeven")
    with pytest.raises(InputError, match="markdown"):
        render(tmp_path, format="html")
