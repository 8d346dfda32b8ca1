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
from lifesweep.numerics.bases import lagrange_basis, product_basis, spline_basis
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import normal_nodes

_SPLINE_REACH = 4.0  # standard deviations; beyond them a function keeps its last value
_OVERSHOOT = 2.0  # of an annuity certain: a tighter bound would put a kink in ordinary prices
_LEAST_VALUE = 1e-100  # of payments that nobody lives to see, so that it has a logarithm
_PROJECTION_SIZES, _TAILS, _RARE = (85, 15), 7.0, 1e-3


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
        self._annuities: dict[tuple[float, ...], Array] = {}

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
        return self._basis(np.asarray(factors) / self.scale(age))

    def on_trend(self, age: int) -> Array:
        """Weights that interpolate from the nodes to the trend."""
        return self._on_trend

    def transition(self, age: int) -> Array:
        """Interpolation weights by this year's node, the shock, and next year's node."""
        return self._transitions[age - self.process.first_age]

    def expect(self, age: int, following: Array) -> Array:
        """The mean of a positive function, given on next year's nodes, from each of this year's."""
        return np.exp(self.transition(age) @ np.log(following)) @ self.weights

    def reached(self, age: int) -> Array:
        """Next year's factors, by this year's node, the shock, and the factor."""
        step_sd = self.process.step_sd[age - self.process.first_age]
        return self.nodes(age)[:, None] + step_sd * self.shocks

    def projected(self, age: int, kinked: Callable[[Array], Array]) -> Array:
        """By node, the least-squares polynomial of a function of the chance of dying.

        That polynomial swings wildly in the far tails, so a rare node keeps the function's value.
        """
        deviations, matrix = self._projection
        return matrix @ kinked(1 - self.process.survival(age, self.scale(age) * deviations))

    def annuity_due(
        self, discount: float, first_payment: int = 0, hazard: float = 1.0, at_death: float = 0.0
    ) -> Array:
        """By age and node, the expected present value of 1 a year for life, paid in advance.

        Payments start at the age `first_payment`; years before it are not discounted. `hazard`
        multiplies the force of mortality, and `at_death` is paid at the end of the last year.
        """
        if (key := (discount, first_payment, hazard, at_death)) not in self._annuities:
            alive, deferred = self._survival**hazard, first_payment - self.process.first_age
            self._annuities[key] = _annuity_due(
                self._transitions, self.weights, alive, float(discount), deferred, float(at_death)
            )
        return self._annuities[key].copy()

    def _basis(self, standard: Array) -> Array:
        shape = standard.shape[:-1]
        if not self._bases:
            return np.ones((*shape, 1))
        along = [weigh(standard[..., n].ravel()) for n, weigh in enumerate(self._bases)]
        if len(along) == 1:
            along.append(np.ones((1, along[0].shape[1])))
        return product_basis(*along).reshape(*shape, -1)

    @cached_property
    def _projection(self) -> tuple[Array, Array]:
        """Many standardised states, and the matrix from a function on them to the nodes."""
        sizes = _PROJECTION_SIZES[: len(self.axes)]
        deviations = _product([np.linspace(-_TAILS, _TAILS, size) for size in sizes])
        density = np.exp(-np.sum(deviations**2, axis=1) / 2)
        weights = self._basis(deviations).T * density / density.sum()
        chances = weights.sum(axis=1, keepdims=True)
        rare = chances < _RARE
        matrix = np.hstack([weights / np.where(rare, np.inf, chances), np.diag(rare[:, 0])])
        return np.vstack([deviations, self._standard]), matrix

    @cached_property
    def _survival(self) -> Array:
        return self.process.survival_by_age(self._scales[:-1, None, None] * self._standard)

    @cached_property
    def _transitions(self) -> Array:
        scales, step_sd = (a[:, None, None, None] for a in (self._scales, self.process.step_sd))
        reached = scales[:-1] * self._standard[:, None] + step_sd * self.shocks
        return self._basis(reached / scales[1:])


@kernel
def _annuity_due(
    transitions: Array,
    weights: Array,
    alive: Array,
    discount: float,
    deferred: int,
    at_death: float,
) -> Array:
    certain = 1 + discount * at_death  # the most that it can be worth
    factor, logs = np.full(alive.shape, certain), np.empty(alive.shape[1])
    for year in range(len(alive) - 2, -1, -1):
        for node in range(len(logs)):
            logs[node] = np.log(factor[year + 1, node])
        most = np.log(_OVERSHOOT * certain)  # a polynomial overshoots beside a node near 0
        for node in range(len(logs)):
            following, chance = 0.0, alive[year, node]
            for shock in range(len(weights)):
                reached = 0.0
                for other in range(len(logs)):
                    reached += transitions[year, node, shock, other] * logs[other]
                following += weights[shock] * np.exp(min(reached, most))
            later = max(chance * following + (1 - chance) * at_death, _LEAST_VALUE)
            factor[year, node] = 1 + discount * later if year >= deferred else later
        if year >= deferred:
            certain = 1 + discount * max(certain, at_death)
    return factor


def _product(axes: Sequence[Array]) -> Array:
    rows = list(itertools.product(*axes))
    return np.array(rows).reshape(len(rows), len(axes))
