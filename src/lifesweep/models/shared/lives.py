"""Random draws and mortality for simulated lives.

Lives come in blocks, and each block and kind of shock has its own stream. A life's draws thus
depend on the seed alone: not on the parameters, nor on how many other lives are simulated.
"""

import zlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from lifesweep.mortality.process import MortalityProcess
from lifesweep.numerics import normal
from lifesweep.numerics.quadrature import Array

_BLOCK = 5000


class Block(NamedTuple):
    seed: int
    start: int
    size: int

    def stream(self, shock: str) -> np.random.Generator:
        key = (self.start // _BLOCK, zlib.crc32(shock.encode()))
        return np.random.Generator(
            np.random.SFC64(np.random.SeedSequence(self.seed, spawn_key=key))
        )

    def normals(self, shock: str) -> Iterator[Array]:
        """One standard normal draw a life, year after year."""
        stream = self.stream(shock)
        while True:
            yield normal.from_uniform(stream.random(_BLOCK))[: self.size]


class Lognormal(NamedTuple):
    log_mean: float
    log_sd: float

    def draw(self, normals: Iterator[Array]) -> Array:
        """A single value, and no draw, if there is no risk."""
        return np.exp(self.log_mean + (self.log_sd * next(normals) if self.log_sd else np.zeros(1)))


class Cohort(NamedTuple):
    """A block of lives in one year. Death is not drawn: `survival` weighs each life."""

    survival: Array  # the chance of having reached this age, along each life's mortality path
    outside: np.ndarray  # whether the life is beyond the solver's grid
    quantities: dict[str, Array]  # NaN where a quantity does not exist


Simulator = Callable[[Block], Iterator[Cohort]]


class Fate(NamedTuple):
    factors: Array  # by life and factor
    shocks: Array  # that lead to next year's factors, by life and factor
    survival: Array  # to this age
    next_survival: Array  # from this age to the next


def blocks(seed: int, lives: int) -> list[Block]:
    return [Block(seed, start, min(_BLOCK, lives - start)) for start in range(0, lives, _BLOCK)]


def mortality_paths(process: MortalityProcess, block: Block) -> Iterator[Fate]:
    """Each life's own history of aggregate mortality. Without factors, one row serves for all."""
    streams = [block.normals(f"mortality {factor}") for factor in range(process.factors)]
    factors = np.zeros((block.size if streams else 1, process.factors))
    survival = np.ones(len(factors))
    for age, step_sd in enumerate(process.step_sd, process.first_age):
        shocks = np.column_stack([next(stream) for stream in streams]) if streams else factors
        fate = Fate(factors, shocks, survival, process.survival(age, factors))
        yield fate
        factors, survival = factors + step_sd * shocks, survival * fate.next_survival
