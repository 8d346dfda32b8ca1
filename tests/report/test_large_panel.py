import numpy as np
import pytest
import xarray as xr
from toy_store import run, scenario

import lifesweep
from lifesweep.store.archive import CHUNK_VALUES
from lifesweep.store.pieces import Reader

LIVES, AGES = 50_000, 100


@pytest.fixture
def values():
    values = np.random.default_rng(0).lognormal(size=(LIVES, AGES)).astype(np.float32)
    values[::3, 50:] = np.nan
    return values


@pytest.fixture
def reads(tmp_path, monkeypatch, values):
    """The size of each read from a stored panel."""
    panel = xr.DataArray(values, {"life": range(LIVES), "age": range(AGES)}).to_dataset(name="cash")
    run(tmp_path, [scenario({})], ["panel"], panel=lambda _: panel)
    sizes, read = [], Reader.read

    def counted(*arguments):
        block = read(*arguments)
        sizes.append(block.size)
        return block

    monkeypatch.setattr(Reader, "read", counted)
    return sizes


def test_a_mean_by_age_is_read_in_chunks_and_is_accurate(tmp_path, reads, values):
    mean = lifesweep.open(tmp_path)["panel"].cash.mean("life")
    assert not reads
    np.testing.assert_allclose(mean, np.nanmean(values, axis=0, dtype=float), rtol=1e-12)
    assert max(reads) <= CHUNK_VALUES and sum(reads) == values.size


def test_a_fan_chart_reads_only_the_first_lives(tmp_path, reads, values):
    figure = lifesweep.plot.fan_chart(lifesweep.open(tmp_path)["panel"])
    expected = np.nanmean(values[:20_000], axis=0, dtype=float)
    np.testing.assert_allclose(figure.axes[0].lines[0].get_ydata(), expected)
    assert sum(reads) < values.size / 2
