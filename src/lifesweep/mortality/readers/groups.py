"""Single ages from groups of ages, keeping each group's chance of death.

The log of the hazard is taken as linear in age between the middles of the groups. Its heights there
are adjusted until the hazards in each group add up to the group's own, -log(1 - q).
"""

import math
from collections.abc import Sequence

import numpy as np

_ROUNDS = 30


def graduate(groups: Sequence[range], hazards: Sequence[float]) -> dict[int, float]:
    """By age, m. `hazards` are summed over each group. One of 0 or NaN stays so at each age."""
    m = {age: hazard for ages, hazard in zip(groups, hazards, strict=True) for age in ages}
    usable = [(ages, h) for ages, h in zip(groups, hazards, strict=True) if 0 < h < math.inf]
    if not usable:
        return m
    ages = np.concatenate([each for each, _ in usable])
    widths = np.array([len(each) for each, _ in usable])
    totals = np.array([hazard for _, hazard in usable])
    group = np.repeat(np.arange(len(usable)), widths)
    middles = np.bincount(group, ages) / widths
    heights = np.log(totals / widths)
    for _ in range(_ROUNDS):
        rates = np.exp(_linear(ages, middles, heights))
        shortfall = totals / np.bincount(group, rates)
        heights += np.log(shortfall)
    return m | dict(zip(ages.tolist(), (rates * shortfall[group]).tolist(), strict=True))


def _linear(x: np.ndarray, nodes: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Through the nodes, and straight on beyond the first and the last."""
    if len(nodes) == 1:
        return np.full(len(x), heights[0])
    left = np.clip(np.searchsorted(nodes, x) - 1, 0, len(nodes) - 2)
    slopes = np.diff(heights) / np.diff(nodes)
    return heights[left] + slopes[left] * (x - nodes[left])
