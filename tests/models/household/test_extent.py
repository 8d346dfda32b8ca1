"""The reach of a grid, and the values in its margin."""

import numpy as np
import pytest

from lifesweep.models.household.extent import Bends, Extent
from lifesweep.models.household.resolution import Numerics, Resolution

LEVEL, BENDS = Resolution(33, 40, 4, 2, 5, 1e-6), Bends(0.7, 0.03)


def test_a_taller_grid_keeps_its_totals_and_resolves_the_same_cash():
    usual, tall = (Extent.reaching(top, Numerics(), LEVEL, BENDS) for top in (10, 6000))
    assert (usual.top, usual.margin) == (pytest.approx(150), 0)
    assert tall.top == pytest.approx(6000, rel=0.1)
    np.testing.assert_allclose(tall.grid.total.points()[:33], usual.grid.total.points())
    least = [extent.top * extent.grid.share.points()[1] for extent in (usual, tall)]
    assert least[1] == pytest.approx(least[0], rel=0.1)


def test_sizes_set_by_hand_are_kept():
    numerics = Numerics(wealth_points=33, max_wealth=900)
    extent = Extent.reaching(10, numerics, LEVEL, BENDS)
    assert (extent.grid.total.size, extent.top) == (33, pytest.approx(900))


@pytest.mark.parametrize(("slope", "kept"), [(0.3, 0.3), (-0.2, 0.0), (1.4, 1.0)])
def test_the_margin_follows_the_last_slope_within_its_bounds(slope, kept):
    extent = Extent.reaching(6000, Numerics(), LEVEL, BENDS)
    logs = np.log((sum(extent.grid.points()) + BENDS.total) / (extent.top + BENDS.total))[None]
    values = np.where(logs > 1e-9, np.nan, slope * logs)
    extent.extrapolate(values)
    np.testing.assert_allclose(values, np.where(logs > 0, kept, slope) * logs, atol=1e-9)
