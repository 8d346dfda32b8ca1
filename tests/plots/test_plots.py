import io
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.text import Text
from toy_store import break_even, crossed, run, scenario

import lifesweep
from lifesweep import InputError, plot
from lifesweep.plots.series import series

AGES = [60, 61, 62]
FRACTION = {"units": "fraction"}
LABELS = ["<script>", "a_b & 5%", "$x$", "=1+1", "$\\nonsense{$", "_hidden"]


def texts(figure):
    figure.savefig(io.BytesIO(), format="png")
    return [t.get_text() for t in figure.findobj(Text) if t.get_visible() and t.get_text()]


def legend(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def lines(figure):
    """The data lines, without the caps of error bars."""
    return [line for line in figure.axes[0].lines if line.get_marker() != "_"]


def span(band, x):
    points = np.concatenate([path.vertices for path in band.get_paths()])
    heights = points[points[:, 0] == x, 1]
    return heights.min(), heights.max()


def profiles(**means):
    offsets = {"mean": 0, "standard_error": 0, "numerical_error": 0}
    offsets |= {"q05": -0.2, "q25": -0.1, "q50": -0.01, "q75": 0.1, "q95": 0.3}
    variables = {}
    for name, mean in means.items():
        table = np.add.outer(mean, list(offsets.values()))
        table[:, 1:3] = 0.01, 0.005
        variables[name] = (("age", "statistic"), table, FRACTION if "share" in name else {})
    return xr.Dataset(variables, {"age": AGES, "statistic": list(offsets)})


@pytest.fixture
def results(tmp_path):
    scenarios = crossed(risk_aversion=(2, 5, 8))
    outputs = ["break_even", "welfare", "solution"]
    run(tmp_path, scenarios, outputs, fail=scenarios[2:3], skip=scenarios[5:])
    return lifesweep.open(tmp_path)


def test_a_fan_has_the_quantiles_the_median_and_the_mean():
    figure = plot.fan_chart(profiles(income=[9, 9, 9], consumption=[1, 2, 3]))
    outer, inner = figure.axes[0].collections
    assert span(outer, 61) == pytest.approx((1.8, 2.3))
    assert span(inner, 61) == pytest.approx((1.9, 2.1))
    mean, median = lines(figure)
    np.testing.assert_allclose(mean.get_xydata(), [[60, 1], [61, 2], [62, 3]])
    np.testing.assert_allclose(median.get_ydata(), [0.99, 1.99, 2.99])
    assert legend(figure) == ["Median", "Mean", "25\N{EN DASH}75%", "5\N{EN DASH}95%"]


def test_a_fan_of_a_panel_describes_survivors_while_there_are_enough():
    lives = np.tile(np.arange(101.0)[:, None], 3)
    lives[51:, 1] = lives[3:, 2] = np.nan
    figure = plot.fan_chart(xr.DataArray(lives, {"life": range(101), "age": AGES}, name="cash"))
    np.testing.assert_array_equal(lines(figure)[0].get_ydata(), [50, 25, np.nan])
    assert span(figure.axes[0].collections[0], 60) == (5, 95)
    assert "Not drawn (too few lives): age = 62." in "".join(texts(figure))


def test_shares_are_stacked_only_if_they_add_up():
    stocks = np.array([0.9, 0.5, 0.2])
    whole = plot.allocation(profiles(stock_share=stocks, bond_share=1 - stocks))
    assert [span(band, 62) for band in whole.axes[0].collections] == [(0, 0.2), (0.2, 1)]
    assert "100%" in texts(whole)
    apart = plot.allocation(profiles(stock_share=stocks, fund_share=stocks / 2))
    assert not apart.axes[0].collections
    np.testing.assert_allclose([line.get_ydata() for line in lines(apart)], [stocks, stocks / 2])


def test_a_policy_picks_five_of_the_ages_at_which_it_exists():
    ages, cash = np.arange(20, 121), np.array([1.0, 2, 4])
    rule = xr.DataArray(np.outer(ages, cash), {"age": ages, "cash": cash}, name="consumption")
    figure = plot.policy(rule.where(rule.age >= 71))
    assert legend(figure) == ["71", "81", "91", "101", "111"]
    np.testing.assert_array_equal(lines(figure)[1].get_xydata(), np.c_[cash, 81 * cash])
    assert legend(plot.policy(rule.where(rule.age.isin([65, 66]), 0))) == ["65", "66"]


def test_curves_show_errors_and_say_what_is_missing(results):
    figure = plot.curves(results["break_even"].sel(age=40, wealth=2))
    low, high = lines(figure)
    np.testing.assert_allclose(low.get_xydata(), [[2, 2.02 / 80], [5, np.nan], [8, 8.02 / 80]])
    np.testing.assert_allclose(high.get_ydata(), [2.04 / 80, 5.04 / 80, np.nan])
    bar = figure.axes[0].collections[0].get_segments()[0]
    np.testing.assert_allclose(bar[:, 1], 2.02 / 80 * np.array([0.999, 1.001]))
    assert legend(figure) == ["2%", "4%"]
    notes = "".join(texts(figure))
    assert "(failed): risk_aversion = 5, air = 2%" in notes
    assert "(pending): risk_aversion = 8, air = 4%" in notes


def test_an_error_is_drawn_only_on_its_own_variable():
    about = {"description": "Numerical error of second"}
    variables = {"first": ("x", [1, 2]), "second": ("x", [3, 4]), "error": ("x", [1, 1], about)}
    data = xr.Dataset(variables, {"x": [0, 1]})
    assert not plot.curves(data, "first").axes[0].collections
    (bars,) = plot.curves(data, "second").axes[0].collections
    assert bars.get_segments()[1][:, 1].tolist() == [3, 5]


def test_the_mean_of_a_profile_carries_both_of_its_errors():
    (bars,) = plot.curves(profiles(consumption=[1, 2, 3])).axes[0].collections
    np.testing.assert_allclose(bars.get_segments()[0][:, 1], [0.975, 1.025])


def test_a_heat_map_is_ages_by_wealth_and_never_colours_a_cell_without_a_root():
    table = break_even(scenario({}))
    table["status"] = table.status.astype(object)
    table.status[0, 1], table.status[1, 1] = "no_root", "indeterminate"
    table.break_even[0, 1] = 0
    ax = plot.heat_map(table).axes[0]
    assert ax.collections[0].get_array().tolist() == [[5.03 / 80, None], [5.03 / 120, None]]
    assert {text.get_position(): text.get_text() for text in ax.texts[:4]} == {
        (0, 0): "6.29%",
        (1, 0): "no root",
        (0, 1): "4.19%",
        (1, 1): "indeterminate",
    }
    assert [label.get_text() for label in ax.get_yticklabels()] == ["40", "60"]


def test_a_large_heat_map_hatches_its_gaps():
    values = xr.DataArray(np.ones((20, 30)), dims=("a", "b"), name="gain")
    values[3, 7] = np.nan
    figure = plot.heat_map(values)
    (square,) = figure.axes[0].collections[1].get_paths()
    assert square.vertices[:4].mean(axis=0).tolist() == [7, 3]
    assert legend(figure) == ["no value"]


def test_a_failed_scenario_is_an_empty_plot_that_says_so(results):
    failed = results.sel(risk_aversion=5, air=0.02)
    assert texts(plot.heat_map(failed)).count("failed") == 4
    figure = plot.policy(failed)
    assert np.isnan([line.get_ydata() for line in lines(figure)]).all()
    assert "Nothing to draw: failed." in texts(figure)


def test_a_sparse_sweep_is_plotted_against_its_axes(tmp_path, monkeypatch):
    monkeypatch.setattr("lifesweep.store.join.DENSE_CELLS", 1)
    monkeypatch.setattr("lifesweep.store.join.DENSE_CELLS_PER_SCENARIO", 1)
    run(tmp_path, crossed()[:3], ["welfare"])
    welfare = lifesweep.open(tmp_path)["welfare"]
    assert "scenario" in welfare.dims
    figure = plot.curves(welfare, x="air")
    drawn = [line.get_ydata() for line in lines(figure)]
    np.testing.assert_allclose(drawn, [[2.02, 2.04], [5.02, np.nan]])
    assert "not asked for" in "".join(texts(figure))


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda r: plot.heat_map(r["break_even"]), r"\.sel\(risk_aversion=2, air=0.02\)"),
        (lambda r: plot.policy(r["solution"].sel(air=0.02)), r"risk_aversion \(2, 5, 8\)"),
        (lambda r: plot.curves(r), "Pass one output"),
        (lambda r: plot.curves(r["welfare"], "gian"), "gain, steps"),
        (lambda r: plot.curves(r["welfare"], x="age"), "dimensions are: risk_aversion, air"),
        (lambda r: plot.curves(r["welfare"], x="air", by="air"), "twice"),
        (lambda r: plot.curves(r["welfare"].sel(air=slice(1, 2))), "no label of air"),
        (lambda r: plot.heat_map(r["welfare"].sel(air=0.02)), "two dimensions"),
        (lambda r: plot.fan_chart(r["welfare"]), "does not run along 'age'"),
        (lambda r: plot.allocation(r["solution"]), "Name some of: value"),
        (lambda r: plot.curves("runs/first"), "lifesweep.open"),
    ],
)
def test_mistakes_name_the_remedy(results, draw, words):
    with pytest.raises(InputError, match=words):
        draw(results)


@pytest.mark.parametrize(
    ("draw", "options"),
    [(plot.curves, {"x": "case"}), (plot.curves, {"by": "case"}), (plot.heat_map, {})],
)
def test_labels_are_never_mathematics(draw, options, monkeypatch):
    def refuse(self, text, *args, **kwargs):
        raise AssertionError(f"{text} was parsed")

    monkeypatch.setattr("matplotlib.mathtext.MathTextParser.parse", refuse)
    about = {"description": "$a$ title", "units": "$ per $"}
    values = np.arange(12.0).reshape(6, 2)
    values[2, 0] = np.nan
    data = xr.DataArray(values, {"case": LABELS, "$n$": [1, 2]}, name="gain", attrs=about)
    assert {*LABELS, "$a$ title", "Gain ($ per $)"} <= set(texts(draw(data, **options)))


def test_figures_display_save_and_share_a_page(results):
    figure = plot.curves(results["welfare"])
    assert figure._repr_png_().startswith(b"\x89PNG")
    figure.savefig(pdf := io.BytesIO(), format="pdf")
    assert b"/CIDFontType2" in pdf.getvalue() and b"/Type3" not in pdf.getvalue()
    page = Figure()
    left, right = page.subplots(1, 2)
    assert plot.curves(results["welfare"], ax=right) is page
    assert (len(left.lines), len(right.lines)) == (0, 2)


def test_matplotlib_is_loaded_on_first_use():
    code = (
        "import sys, lifesweep, lifesweep.cli.report; assert 'matplotlib' not in sys.modules;"
        "lifesweep.plot.curves; assert not {'numba', 'matplotlib.pyplot'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_curves_by_statistic_draw_errors_as_errors():
    table = {"mean": 2.0, "standard_error": 0.1, "numerical_error": 0.01}
    table |= {"q50": 1.0, "q50_standard_error": 0.2, "q50_numerical_error": 0.03}
    table |= {"q95": 3.0, "q95_standard_error": 0.3, "q95_numerical_error": 0.05}
    data = xr.Dataset(
        {"consumption": (("age", "statistic"), np.tile(list(table.values()), (3, 1)))},
        {"age": AGES, "statistic": list(table)},
    )
    found = series(data, "consumption", ["age", "statistic"])
    assert found.values.statistic.values.tolist() == ["mean", "q50", "q95"]
    np.testing.assert_allclose(found.errors, [[0.21, 0.43, 0.65]] * 3)
    np.testing.assert_allclose(series(data, "consumption", ["age"]).errors, 0.21)
    assert len(legend(plot.curves(data, "consumption", x="age", by="statistic"))) == 3
