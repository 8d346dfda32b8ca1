"""Sobol's indices from Saltelli's design, with confidence intervals.

With y centred on its mean and V its variance, scipy estimates, for each key i,

    first order  S = mean(y_B (y_i - y_A)) / V        total  T = mean((y_i - y_A)^2 / 2) / V

(Saltelli et al. 2010). Each is a ratio of means, so the delta method gives its standard error.
scipy's own bootstrap takes no seed, and its time grows with the square of the draws.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import stats

CONFIDENCE = 0.95


class Indices(NamedTuple):
    """Each is by cell and key."""

    first_order: NDArray[Any]
    first_order_low: NDArray[Any]
    first_order_high: NDArray[Any]
    total: NDArray[Any]
    total_low: NDArray[Any]
    total_high: NDArray[Any]


def estimate(values: NDArray[Any]) -> Indices:
    """`values` are by draw, scenario of its block, and cell. They are finite, and they vary."""
    draws, block, cells = values.shape
    y = values.transpose(1, 2, 0)
    y = y - y[[0, -1]].mean(axis=(0, 2))[:, None]
    y /= abs(y).max(axis=(0, 2))[:, None]  # so that no square overflows
    a, mixed, b = y[0], y[1:-1], y[-1]
    # scipy fails on one key and one cell, so it gets a spare copy of the first key.
    found = stats.sobol_indices(
        func={"f_A": a, "f_B": b, "f_AB": y[[*range(1, block - 1), 1]]}, n=draws
    )
    first, total = (
        np.reshape(x, (cells, -1)).T[:-1] for x in (found.first_order, found.total_order)
    )

    square = (a**2 + b**2) / 2
    reach = stats.t.ppf((1 + CONFIDENCE) / 2, draws - 1) / np.sqrt(draws) / square.mean(axis=-1)

    def margin(terms: NDArray[Any], index: NDArray[Any]) -> NDArray[Any]:
        return reach * (terms - index[..., None] * square).std(axis=-1, ddof=1)

    around = margin(b * (mixed - a), first)
    # A total is positive and skewed, so its interval is symmetric in logarithms.
    factor = np.exp(margin((mixed - a) ** 2 / 2, total) / np.where(total > 0, total, 1))
    columns = first, first - around, first + around, total, total / factor, total * factor
    return Indices(*(column.T for column in columns))
