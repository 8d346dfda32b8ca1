import dask
import numpy as np
import pytest
import xarray as xr
from matplotlib.text import Text

from lifesweep import plot
from lifesweep.plots.revisions import newest

# By revision and fee. Each result's first digit is its revision.
STATUS = [
    ["done", "done", "done", "done"],
    ["done", "done", "absent", "absent"],
    ["done", "failed", "absent", "absent"],
    ["absent", "absent", "absent", "pending"],
]


def output(best=None, listed=False):
    status = np.array(STATUS, object)[:, :, None].repeat(2, axis=2)
    values = np.add.outer([10.0, 20, 30, 40], range(4))[:, :, None]
    values = np.where(status == "done", values, np.nan)[..., None].repeat(3, axis=3)
    axes = ("revision", "fee", "case")
    data = xr.Dataset(
        {"wealth": ((*axes, "age"), values, {"units": "incomes"})},
        {
            "revision": ("revision", [1, 2, 3, 4], {} if best is None else {"newest": best}),
            "fee": ("fee", [0.0, 0.01, 0.02, 0.03], {"key": "fee"}),
            "case": ["a", "b"],
            "age": [60, 61, 62],
            "scenario_status": (axes, status),
        },
    )
    if listed:
        data = data.stack(scenario=axes)
        data = data.isel(scenario=(data.scenario_status != "absent") | (data.fee == 0.02))
    return data.assign(wealth=data.wealth.variable.chunk())


def notes(figure):
    return " ".join(text.get_text() for text in figure.findobj(Text))


def refuse(*_, **__):
    raise AssertionError("results were read")


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize("as_array", [False, True])
@pytest.mark.parametrize(
    ("best", "expected", "sentence"),
    [
        (None, [30, np.nan, np.nan, np.nan], "Revision 3 of 4."),
        ([2], [20, 21, np.nan, np.nan], "Revision 2 of 4."),
        ([1, 2], [10, 11, 12, 13], "Revision 1 of 4."),
        ([3, 2, 1], [30, np.nan, 12, 13], "Revision 3 of 4, with equivalent results from 1."),
        ([4, 2, 1], [20, 21, 12, np.nan], "Revision 4 of 4, with equivalent results from 2 and 1."),
    ],
)
def test_each_cell_is_from_the_best_revision_that_has_it(
    best, expected, sentence, listed, as_array
):
    data = output(best, listed)
    with dask.config.set(scheduler=refuse):
        found, said = newest(data.wealth if as_array else data)
    wealth = found if as_array else found.wealth
    assert said == sentence
    assert "revision" not in found.coords
    assert (wealth.name, wealth.attrs) == ("wealth", {"units": "incomes"})
    assert wealth.fee.attrs == {"key": "fee"}
    row = wealth.sel(case="b").sel(age=61).compute().reindex(fee=[0.0, 0.01, 0.02, 0.03])
    np.testing.assert_array_equal(row, expected)
    np.testing.assert_array_equal(row.scenario_status == "done", ~np.isnan(expected))
    xr.testing.assert_identical(data, output(best, listed))


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize("function", [plot.fan_chart, plot.allocation, plot.curves, plot.policy])
def test_a_plot_shows_the_newest_or_the_selected_revision_and_says_which(function, listed):
    data = output([2], listed).sel(fee=0.01)
    options = {"x": "age"} if function is plot.policy else {}
    for selected, value, sentence in [
        (data.sel(case="a"), 21, "Revision 2 of "),
        (data.sel(case="a", revision=1), 11, "Revision 1"),
    ]:
        figure = function(selected, **options)
        assert figure.axes[0].lines[0].get_ydata().tolist() == [value] * 3
        assert sentence in notes(figure)


@pytest.mark.parametrize("listed", [False, True])
def test_a_selected_revision_says_that_there_is_a_newer(listed):
    data = output([2], listed)
    assert newest(data.sel(revision=1))[1] == "Revision 1; the newest is 2."
    assert newest(data.sel(revision=2))[1] == "Revision 2."


@pytest.mark.parametrize("listed", [False, True])
def test_revisions_are_drawn_side_by_side_when_named(listed):
    data = output([2], listed).sel(case="a", age=60)
    figure = plot.curves(data, x="fee", by="revision")
    assert [line.get_ydata()[0] for line in figure.axes[0].lines[:3]] == [10, 20, 30]
    assert "of 4" not in notes(figure)
    assert plot.heat_map(data, y="revision").axes[0].collections[0].get_array().shape == (4, 4)
    assert "Revision 2 of 4." in notes(plot.heat_map(output([2], listed).sel(age=60)))


def test_without_a_status_the_best_revision_is_taken_whole():
    found, sentence = newest(output([2, 1]).mean("case"))
    np.testing.assert_array_equal(found.wealth.sel(age=60), [20, 21, np.nan, np.nan])
    assert sentence == "Revision 2 of 4."


def test_an_output_without_revisions_is_left_alone():
    data = output().sel(revision=1, drop=True)
    found, sentence = newest(data)
    assert found is data
    assert sentence == ""
