"""What composing a sweep produces, and running it consumes."""

from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple

from lifesweep.models.interface import Model

# A key among the parameters of a scenario that reads a file otherwise than an earlier release did.
# No model sees it. It keeps what that release stored from passing for the same scenario.
REREAD = "files_reread"


class Scenario(NamedTuple):
    """One validated point of a sweep. Every field is plain JSON."""

    id: str  # a hash of `model`, `parameters` and the contents of the input files
    model: str  # the class, as "package.module:Name"
    parameters: dict[str, Any]  # nested, with every default resolved
    # What the user chose, by full key: each group's option (`model`, `numerics`, ...), each
    # zipped axis's label, and each other key set in the sweep file or on the command line.
    choices: dict[str, Any]
    # The keys that each zipped axis, `case` or `draw` sets. None where this label leaves one alone.
    carried: dict[str, dict[str, Any]] = {}  # noqa: RUF012

    def build(self) -> Model[Any]:
        module, name = self.model.split(":")
        model = getattr(import_module(module), name)
        settings = {key: value for key, value in self.parameters.items() if key != REREAD}
        return model(model.parameter_type.model_validate(settings))


@dataclass(frozen=True)
class Sweep:
    name: str
    outputs: tuple[str, ...]
    axes: dict[str, tuple[Any, ...]]  # the labels along each axis, by its key in `choices`
    scenarios: list[Scenario]
    cluster: dict[str, Any]  # the composed `cluster` group, which only `clusters` can validate
    # A hash of each file that it reads, by "group=option" or by the input file's path.
    inputs: dict[str, str] = field(default_factory=dict)
    description: str = ""
    notices: tuple[str, ...] = ()  # lines that say what was read from the user's files
    # What to search for, as plain JSON. The scenarios are then the cells in which to search.
    search: dict[str, Any] | None = None
