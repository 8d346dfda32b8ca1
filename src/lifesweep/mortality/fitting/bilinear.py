"""log m = a[age] + b[age] k[year], with or without cohort effects, as a model to search over."""

import numpy as np
from scipy import linalg, sparse

from lifesweep.mortality.fitting.criteria import Criterion, Mask
from lifesweep.mortality.process import Array


class Bilinear:
    """The parameters are one vector: a, b, k, and any effects of the cohorts that have weight."""

    def __init__(self, used: Mask, cohorts: bool) -> None:
        self.name = "Renshaw-Haberman" if cohorts else "Lee-Carter"
        ages, years = used.shape
        self._age, self._year = np.nonzero(used)
        self._starts = np.cumsum([ages, ages, years])
        self._columns = [self._age, ages + self._age, 2 * ages + self._year]
        born = self._year - self._age
        self._cohort = born - born.min() if cohorts else None
        self._size = self._starts[-1]
        if self._cohort is not None:
            self._columns.append(self._size + self._cohort)
            self._size += self._cohort.max() + 1
        self.free = linalg.null_space(self._constraints())

    def split(self, parameters: Array) -> list[Array]:
        return np.split(parameters, self._starts)

    def index(self, parameters: Array) -> Array:
        a, b, k, effect = self.split(parameters)
        index = a[self._age] + b[self._age] * k[self._year]
        return index if self._cohort is None else index + effect[self._cohort]

    def jacobian(self, parameters: Array) -> sparse.csr_array:
        _, b, k, _ = self.split(parameters)
        cells, terms = len(self._age), len(self._columns)
        slopes = [np.ones(cells), k[self._year], b[self._age], np.ones(cells)][:terms]
        places = np.tile(np.arange(cells), terms), np.concatenate(self._columns)
        return sparse.csr_array((np.concatenate(slopes), places), shape=(cells, self._size))

    def additive_start(self, criterion: Criterion) -> Array:
        """a, b and k with the same b at every age, which cells with few deaths cannot upset."""
        guess = criterion.guess()
        weights = criterion.scoring(guess)[0]
        a = np.bincount(self._age, weights * guess) / np.bincount(self._age, weights)
        rest = guess - a[self._age]
        shift = np.bincount(self._year, weights * rest) / np.bincount(self._year, weights)
        b = np.full(len(a), 1 / len(a))
        return np.concatenate([a + shift.mean(), b, len(a) * (shift - shift.mean())])

    def _constraints(self) -> Array:
        """Sum b and sum k stay; over the cells, so do the cohort effect's mean and trend."""
        rows = np.zeros((2 if self._cohort is None else 4, self._size))
        b, k, effect = self._starts
        rows[0, b:k] = rows[1, k:effect] = 1
        if self._cohort is not None:
            rows[2, effect:] = np.bincount(self._cohort)
            rows[3, effect:] = np.bincount(self._cohort, self._cohort - self._cohort.mean())
        return rows
