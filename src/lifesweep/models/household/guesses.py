"""Choices on the grid as the starts of the year before's searches."""

import numpy as np

from lifesweep.numerics.grids import Grid
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import Array

_JUMP = 0.1  # in a share or a fraction of cash, from one year to the next


@kernel
def on_trend(near: Array, far: Array, of_cash: bool) -> Array:
    """A year's choices, guessed from those of the next two. Most searches then end in one step.

    A jump is no trend, and neither is a change that would use up what is left to consume.
    Where a choice hardly matters, its start decides its last digits, so this serves only values.
    """
    guess = np.empty_like(near)
    for n in range(0, near.size, 2):
        x, y = near.flat[n], near.flat[n + 1]
        dx, dy = x - far.flat[n], y - far.flat[n + 1]
        u, v = min(max(x + dx, 0.0), 1.0), min(max(y + dy, 0.0), 1.0)
        trusted = (max(abs(dx), abs(dy)) < _JUMP) & (not of_cash or 2 * (1 - u - v) > 1 - x - y)
        guess.flat[n], guess.flat[n + 1] = (u, v) if trusted else (x, y)
    return guess


def fill_empty_accounts(grid: Grid, shares: Array) -> None:
    """Any share is optimal for an empty account: give it that of the nearest small one."""
    shares = shares.reshape(len(shares), grid.total.size, grid.share.size, 2)
    if grid.share.size > 1:
        shares[:, :, 0, 0], shares[:, :, -1, 1] = shares[:, :, 1, 0], shares[:, :, -2, 1]
    shares[:, 0] = shares[:, 1]
