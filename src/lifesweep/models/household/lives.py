"""Random draws and mortality for simulated lives.

Lives come in blocks, and each block and kind of shock has its own stream. A life's draws thus
depend on the seed alone: not on the parameters, nor on how many other lives are simulated.
"""

import itertools
import math
import zlib
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lifesweep.mortality.process import MortalityProcess
from lifesweep.numerics import draws
from lifesweep.numerics.elementary import exp
from lifesweep.numerics.jit import kernel
from lifesweep.numerics.quadrature import Array

_BLOCK = 10_000  # a year's arrays then fit a core's cache


class Draws(NamedTuple):
    """One standard normal draw a life, which is made when it is asked for."""

    key: np.uint64
    first: int
    size: int

    def normals(self) -> Array:
        return draws.normals(self.key, self.first, _BLOCK)[: self.size].astype(float)

    def lognormals(self, log_mean: float, log_sd: float) -> Array:
        law = float(log_mean), float(log_sd)
        return draws.lognormals(self.key, self.first, _BLOCK, *law)[: self.size]


class Block(NamedTuple):
    seed: int
    start: int
    size: int

    def _seeds(self, shock: str) -> np.random.SeedSequence:
        key = self.start // _BLOCK, zlib.crc32(shock.encode())
        return np.random.SeedSequence(self.seed, spawn_key=key)

    def uniforms(self, shock: str) -> Array:
        return np.random.default_rng(self._seeds(shock)).random(self.size)

    def draws(self, shock: str) -> Iterator[Draws]:
        """Year after year."""
        (key,) = self._seeds(shock).generate_state(1, np.uint64)
        return (Draws(key, first, self.size) for first in itertools.count(0, _BLOCK))

    def normals(self, shock: str) -> Iterator[Array]:
        return (year.normals() for year in self.draws(shock))

    def each(self, values: Array) -> Array:
        """A value for each life, from those or from one for all. Never write to it."""
        return values if len(values) == self.size else _repeated(float(values[0]), self.size)


_repeated = lru_cache(16)(lambda value, size: np.full(size, value))


class Lognormal(NamedTuple):
    log_mean: float
    log_sd: float

    def draw(self, years: Iterator[Draws]) -> Array:
        """A single value, and no draw, if there is no risk."""
        return next(years).lognormals(*self) if self.log_sd else np.array([math.exp(self.log_mean)])


class Cohort(NamedTuple):
    """A block of lives in one year. Death is not drawn: `survival` weighs each life."""

    survival: Array  # the chance of having reached this age, along each life's mortality path
    outside: np.ndarray  # whether the life is beyond the solver's grid
    quantities: dict[str, Array]  # NaN where a quantity does not exist

    def weights(self) -> Array:
        """`survival` for each life, even if all share one path."""
        return self.survival + np.zeros(len(self.outside))


Simulator = Callable[[Block], Iterator[Cohort]]


class Fate(NamedTuple):
    factors: Array  # by life and factor
    shocks: Array  # that lead to next year's factors, by life and factor
    survival: Array  # the household's own, to this age
    next_survival: Array  # the pool's, from this age to the next


def blocks(seed: int, lives: int) -> list[Block]:
    return [Block(seed, start, min(_BLOCK, lives - start)) for start in range(0, lives, _BLOCK)]


def mortality_paths(
    process: MortalityProcess, block: Block, hazard_scale: float = 1.0
) -> Iterator[Fate]:
    """Each life's own history of aggregate mortality."""
    streams = [block.draws(f"mortality {factor}") for factor in range(process.factors)]
    if not streams:
        return iter(_one_path(process, hazard_scale))
    factors, survival = np.zeros((process.factors, block.size)), np.ones(block.size)

    def step(age: int, step_sd: float) -> Fate:
        nonlocal factors, survival
        shocks = np.array([next(stream).normals() for stream in streams])
        fate = Fate(factors.T, shocks.T, survival, process.survival(age, factors.T, _exps))
        own = fate.next_survival if hazard_scale == 1 else fate.next_survival**hazard_scale
        factors, survival = factors + step_sd * shocks, survival * own
        return fate

    # A generator would hold on to the year's arrays while all other blocks take their turn.
    return map(step, itertools.count(process.first_age), process.step_sd)


@kernel
def _exps(logs: Array) -> Array:
    """Without AVX-512, NumPy takes them one at a time."""
    values = np.empty(len(logs))
    for n in range(len(logs)):
        values[n] = exp(logs[n])
    return values


@lru_cache(4)
def _one_path(process: MortalityProcess, hazard_scale: float) -> list[Fate]:
    """Without factors, one row serves for all lives."""
    none = np.zeros((len(process.trend), 1, 0))
    chances = process.survival_by_age(none)
    alive = np.cumprod(np.vstack([[1.0], chances[:-1] ** hazard_scale]), axis=0)
    return list(map(Fate, none, none, alive, chances))
