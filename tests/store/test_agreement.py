from types import SimpleNamespace

import numpy as np
import pytest

from lifesweep.store.agreement import disagreement

PROFILE = {"mean": 2.0, "numerical_error": 0.01, "q50": 1.0, "q50_numerical_error": 0.1}


def result(figures):
    values, labels = np.array(list(figures.values())), np.array(list(figures))
    field = SimpleNamespace(dims=("statistic",), shape=values.shape, is_coordinate=False)
    layout = SimpleNamespace(
        sizes={"statistic": len(labels)}, fields={"cash": field}, labels=lambda dim: labels
    )
    piece = SimpleNamespace(layout=layout, size=1, crc=values.tobytes(), offset=0)
    return SimpleNamespace(read=lambda *_: values), piece


@pytest.mark.parametrize(
    ("change", "differs"),
    [
        ({"q50": 1.05}, None),
        ({"q50": 1.2}, "cash"),
        ({"mean": 2.05}, "cash"),
        ({"q50_numerical_error": 0.2}, None),
    ],
)
def test_each_statistic_may_differ_by_its_own_error(change, differs):
    assert disagreement(result(PROFILE), result(PROFILE | change)) == differs
