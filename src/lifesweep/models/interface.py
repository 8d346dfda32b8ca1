"""What a model offers to the sweep: typed parameters in, labelled arrays out."""

from collections.abc import Callable, Collection, Hashable, Iterator
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

import xarray as xr

from lifesweep.models.parameters import BreakEven, Parameters

P = TypeVar("P", bound=Parameters)
T = TypeVar("T")

# An output too large for memory comes in consecutive blocks along its first dimension.
Output = xr.Dataset | Iterator[xr.Dataset]


class Cost(NamedTuple):
    """A rough need of one scenario, for planning."""

    seconds: float
    memory_bytes: float
    disk_bytes: float


class Model(Generic[P]):
    """One scenario of a model. Each name in `outputs` is a method that returns a Dataset."""

    parameter_type: ClassVar[type[Parameters]]
    outputs: ClassVar[tuple[str, ...]] = ()
    default_outputs: ClassVar[tuple[str, ...]] = ("welfare",)
    # The search made when `break_even` is asked for and `break_even.parameter` is not set.
    default_search: ClassVar[BreakEven | None] = None

    def __init__(self, parameters: P) -> None:
        self.parameters = parameters
        self._shared: dict[Hashable, Any] = {}

    def value(self) -> xr.DataArray | float:
        """What the scenario is worth at each cell of the break-even table; more is better.

        A logarithm of a certainty equivalent is best: the search takes differences below 1e-9
        for no difference.
        """
        raise NotImplementedError(f"{type(self).__name__} needs a `value` method for break_even")

    def coarser(self) -> Self | None:
        """The same scenario at a lower resolution, for error estimates; None if it is exact."""
        return None

    def finer(self) -> Self | None:
        """The same scenario at a higher resolution; None if there is none."""
        return None

    def diagnostics(self) -> dict[str, float]:
        """Measures of numerical quality, asked for after the other outputs."""
        return {}

    def cost(self, outputs: Collection[str]) -> Cost:
        """What these outputs need, without solving."""
        return Cost(seconds=0.01, memory_bytes=0, disk_bytes=1e3)

    @classmethod
    def _compile(cls) -> None:
        """Solve a tiny problem, so that one process can fill the kernel cache for all."""

    @classmethod
    def _compile_simulator(cls) -> None:
        """The same for the further kernels of `profiles` and `panel`."""

    def _variant(self, parameters: P) -> Self:
        """A scenario with other parameters, which shares finished work with this one."""
        other = type(self)(parameters)
        other._shared = self._shared
        return other

    def _once(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Compute something once for this scenario and all its variants."""
        if key not in self._shared:
            self._shared[key] = compute()
        return self._shared[key]

    def _forget(self) -> None:
        """Free that work now. Variants refer to each other, so it would wait for the collector."""
        self._shared.clear()
