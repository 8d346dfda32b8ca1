"""What there is to choose from, as text."""

from collections.abc import Sequence

from lifesweep.inputs.keys import show
from lifesweep.models.evaluate import available_outputs
from lifesweep.scenarios.folders import own_folders, shipped_sweeps
from lifesweep.scenarios.grid import lay_out
from lifesweep.scenarios.groups import DEFAULT_OPTIONS, Groups
from lifesweep.scenarios.resolver import Resolver
from lifesweep.scenarios.sweep_file import SweepFile, read_sweep


def overview() -> str:
    groups = Groups(own_folders())
    sweeps = [(name, read_sweep(path).description) for name, path in shipped_sweeps().items()]
    options = [
        (group, ", ".join(_marked(group, option) for option in groups.options(group)))
        for group in dict.fromkeys([*DEFAULT_OPTIONS, *groups.files])
    ]
    return (
        f"Sweeps\n{_columns(sweeps)}\n\nGroups and their options\n{_columns(options)}\n\n"
        "`lifesweep list MODEL` shows a model's outputs and keys."
    )


def model_keys(model: str) -> str:
    resolver = Resolver(Groups(own_folders()), {"model": model}, lay_out(SweepFile(model), []))
    keys = [
        (f"{key}={show(value)}", " ".join((resolver.schema.fields[key].description or "").split()))
        for key, value in resolver.defaults().items()
        if key in resolver.schema.fields
    ]
    outputs = ", ".join(available_outputs(resolver.model_type))
    return f"Outputs\n  {outputs}\n\nKeys and their defaults\n{_columns(keys)}"


def _marked(group: str, option: str) -> str:
    return f"{option} (default)" if DEFAULT_OPTIONS.get(group) == option else option


def _columns(rows: Sequence[tuple[str, str]]) -> str:
    width = max(len(name) for name, _ in rows)
    return "\n".join(f"  {name:{width}}  {text}".rstrip() for name, text in rows)
