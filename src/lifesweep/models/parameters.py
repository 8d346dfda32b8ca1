"""The parameters that every model has."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, field_serializer, field_validator

from lifesweep.inputs.keys import flatten
from lifesweep.inputs.section import Section
from lifesweep.inputs.units import COUNT, NUMBER

Level = Literal["draft", "standard", "fine"]
_MOST_LIVES = 100_000_000


class Numerics(Section):
    level: Level = "standard"
    """The accuracy asked for. Set it through the group: `numerics=fine`."""


class Simulation(Section):
    lives: Annotated[int, COUNT] = Field(20_000, ge=2, le=_MOST_LIVES)
    """Lives simulated for `profiles`."""
    keep: Annotated[int | None, COUNT] = Field(None, ge=1, le=_MOST_LIVES)
    """Lives stored in `panel`; by default the first 1,000."""
    seed: Annotated[int, NUMBER] = Field(0, ge=0)
    """Scenarios with the same seed share their random draws."""


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


class BreakEven(Section):
    parameter: str | None = None
    """The key whose value is searched for."""
    benchmark: tuple[tuple[str, Any], ...] = ()
    """Overrides that turn the scenario into its benchmark, written as a mapping."""
    range: Annotated[tuple[float, float] | None, "that of break_even.parameter"] = None
    """Where to search; -50% to 200% for a loading."""

    @field_validator("benchmark", mode="before")
    @classmethod
    def _pairs(cls, overrides: Any) -> Any:
        if not isinstance(overrides, dict):
            return overrides
        return tuple((key, _frozen(x)) for key, x in sorted(flatten(overrides).items()))

    @field_serializer("benchmark")
    def _mapping(self, pairs: tuple[tuple[str, Any], ...]) -> dict[str, Any]:
        return dict(pairs)


class Parameters(Section):
    """The base of a model's parameters. Every field has a default."""

    # Keys of the shared household that this model refuses, each with the reason.
    _meaningless: ClassVar[Mapping[str, str]] = {}

    numerics: Numerics = Numerics()
    break_even: BreakEven = BreakEven()

    def _unused(self) -> dict[str, str]:
        """The keys that are set but that other keys make idle, each with the reason."""
        compared = dict(self.break_even.benchmark)
        return {
            key: reason
            for switch, keys, reason in self._switched_off()
            for key in keys
            if switch not in compared and self._is_set(key)
        }

    def _switched_off(self) -> Iterator[tuple[str, Sequence[str], str]]:
        """A key, those that its present value makes idle, and why."""
        return iter(())

    def _is_set(self, key: str) -> bool:
        name, own = key.split(".")
        section = getattr(self, name)
        field = type(section).model_fields.get(own)
        return field is not None and getattr(section, own) != field.default
