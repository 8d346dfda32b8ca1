"""The mortality state on a few nodes, for backward induction.

Functions of the state are very smooth, so each is kept as a polynomial through Gauss-Hermite
nodes, which widen with the square root of time as the factors do. A polynomial cannot follow a
kink, such as a discrete choice makes: for those the first factor can have a spline instead.
"""

import itertools
from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from lifesweep.mortality.process import Array, MortalityProcess
from lifesweep.numerics.quadrature import lagrange_basis, normal_nodes, spline_basis

_SPLINE_REACH = 4.0  # standard deviations; beyond them a function keeps its last value
_OVERSHOOT = 2.0  # of an annuity certain: a tighter bound would put a kink in ordinary prices
_LEAST_VALUE = 1e-100  # of payments that nobody lives to see, so that it has a logarithm


class MortalityStates:
    """`nodes` and `shocks` count, for each factor, its states and its quadrature nodes."""

    def __init__(
        self,
        process: MortalityProcess,
        nodes: Sequence[int],
        shocks: Sequence[int],
        spline: bool = False,
    ) -> None:
        self.process = process
        self.axes = [normal_nodes(n).points for n in nodes[: process.factors]]
        self._bases: list[Callable[[Array], Array]] = [
            partial(lagrange_basis, a) for a in self.axes
        ]
        if spline and self.axes:
            self.axes[0] = np.linspace(-_SPLINE_REACH, _SPLINE_REACH, nodes[0])
            self._bases[0] = spline_basis(self.axes[0])
        rules = [normal_nodes(n) for n in shocks[: process.factors]]
        self.shocks = _product([rule.points for rule in rules])
        self.weights = _product([rule.weights for rule in rules]).prod(axis=1)
        self._standard = _product(self.axes)
        self._on_trend = self._basis(np.zeros(process.factors))
        variances = np.cumsum([0, *process.step_sd**2])  # up to the year after the last age
        self._scales = np.sqrt(variances + process.step_sd[0] ** 2)
        self._annuities: dict[tuple[float, int], Array] = {}

    def __len__(self) -> int:
        return len(self._standard)

    def scale(self, age: int) -> float:
        """The factors' standard deviation, one step wider so that it is never zero."""
        return float(self._scales[age - self.process.first_age])

    def nodes(self, age: int) -> Array:
        """The factors, by node and factor."""
        return self.scale(age) * self._standard

    def survival(self, age: int) -> Array:
        return self._survival[age - self.process.first_age]

    def basis(self, age: int, factors: ArrayLike) -> Array:
        """Weights that interpolate from the nodes to states whose last axis is the factor."""
        return np.ascontiguousarray(self._basis(np.asarray(factors) / self.scale(age)))

    def on_trend(self, age: int) -> Array:
        """Weights that interpolate from the nodes to the trend."""
        return self._on_trend

    def transition(self, age: int) -> Array:
        """Interpolation weights by this year's node, the shock, and next year's node."""
        return self._transitions[age - self.process.first_age]

    def expect(self, age: int, following: Array, most: float = np.inf) -> Array:
        """The mean of a positive function, given on next year's nodes, from each of this year's.

        `most` is a known bound on it. A polynomial overshoots beside a node where it is almost 0.
        """
        logs = np.minimum(self.transition(age) @ np.log(following), np.log(most))
        return np.exp(logs) @ self.weights

    def annuity_due(self, discount: float, first_payment: int = 0) -> Array:
        """By age and node, the expected present value of 1 a year for life, paid in advance.

        Payments start at the age `first_payment`; years before it are not discounted.
        """
        if (discount, first_payment) not in self._annuities:
            first_age, last_age = self.process.first_age, self.process.last_age
            factor = np.ones((last_age - first_age + 1, len(self)))
            certain = 1.0  # the value if nobody died before the last age
            for age in range(last_age - 1, first_age - 1, -1):
                following = self.expect(age, factor[age - first_age + 1], _OVERSHOOT * certain)
                later = np.maximum(self.survival(age) * following, _LEAST_VALUE)
                factor[age - first_age] = 1 + discount * later if age >= first_payment else later
                certain = 1 + discount * certain if age >= first_payment else certain
            self._annuities[discount, first_payment] = factor
        return self._annuities[discount, first_payment].copy()

    def _basis(self, standard: Array) -> Array:
        basis = np.ones((*standard.shape[:-1], 1))
        for factor, weigh in enumerate(self._bases):
            along = weigh(standard[..., factor])
            basis = (basis[..., :, None] * along[..., None, :]).reshape(*basis.shape[:-1], -1)
        return basis

    @cached_property
    def _survival(self) -> Array:
        return self.process.survival_by_age(self._scales[:-1, None, None] * self._standard)

    @cached_property
    def _transitions(self) -> Array:
        scales, step_sd = (a[:, None, None, None] for a in (self._scales, self.process.step_sd))
        reached = scales[:-1] * self._standard[:, None] + step_sd * self.shocks
        return self._basis(reached / scales[1:])


def _product(axes: Sequence[Array]) -> Array:
    rows = list(itertools.product(*axes))
    return np.array(rows).reshape(len(rows), len(axes))
