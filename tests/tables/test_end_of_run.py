import shlex

import numpy as np
import pytest
import xarray as xr
from toy_store import crossed, run

import lifesweep
from lifesweep.cli import main
from lifesweep.tables.formats import open_cells, render
from lifesweep.tables.glance import glance


@pytest.fixture
def run_toy(store, capsys):
    def command(overrides):
        sweep = store.with_name("toy.yaml")
        sweep.write_text("settings: {model: 'toy_models:Toy', cluster: inline}")
        main(["run", str(sweep), *overrides.split(), "--out", str(store)])
        return capsys.readouterr()

    return command


def test_a_small_table_is_printed_whole(store):
    run(store, crossed())
    assert glance(open_cells(store), "store") == render(store)


def test_a_long_table_names_a_command_that_prints_the_rest(run_toy, capsys):
    lines = run_toy("x=range(200)").out.splitlines()
    assert 50 < len(lines) < 66 and "1990" not in "".join(lines)
    assert main(shlex.split(lines[-1])[1:]) == 0
    assert "1990" in capsys.readouterr().out


def test_wide_profiles_show_some_means(store):
    values = (("age", "statistic"), np.full((101, 2), 1.5))
    profiles = xr.Dataset(
        {f"a_long_name_{i}": values for i in range(20)},
        {"age": range(20, 121), "statistic": ["mean", "q50"]},
    )
    run(store, crossed(), ["profiles"], profiles=lambda _: profiles)
    text = glance(open_cells(store), "my store")
    assert max(map(len, text.splitlines())) <= 120 and text.count(" mean ") == 4 * 11
    assert "only means, only some ages, 15 columns left out" in text
    assert text.endswith("lifesweep table 'my store' profiles\n")


@pytest.mark.parametrize(
    ("overrides", "idle"),
    [
        ("x=1,2 bonus=0.1,0.2", ["bonus"]),
        ("x=0,2 bonus=0.1,0.2 outputs=[welfare,break_even]", []),  # it matters where x is 2
        ("points=3,4 y=0,1", ["points"]),
        ("simulation.seed=1,2 bonus=0.1,0.2 outputs=[welfare,panel]", ["bonus"]),
        ("fault.kind=none,raise", []),
        ("x=1,2 y=0,1 fault.kind=raise fault.at=[1]", []),
    ],
)
def test_an_axis_that_changed_nothing_gets_a_warning(run_toy, overrides, idle):
    warnings = [line for line in run_toy(overrides).err.splitlines() if "changed nothing" in line]
    assert [line.split()[4] for line in warnings] == idle


def test_python_warns_of_an_idle_axis_too(store):
    with pytest.warns(UserWarning, match="axis numerics changed nothing in welfare"):
        lifesweep.run("pooling", ["numerics=draft,fine", "cluster=inline"], store, progress=False)


def test_a_break_even_value_at_one_age_and_wealth_is_listed(store, capsys):
    pools = "break_even.benchmark.annuity.pool=20,100"
    assert main(["run", "tontine_size", pools, "cluster=inline", "--out", str(store)]) == 0
    printed = capsys.readouterr().out
    assert "2.372" in printed and "0.522" in printed
    assert main(["table", str(store), "--caption", "Tontines"]) == 0
    assert main(["report", str(store)]) == 0
