"""Describing a model's code to the store, which decides from it what can be reused."""

from typing import Any

from lifesweep.models.evaluate import available_outputs
from lifesweep.models.interface import Model
from lifesweep.models.versions import SEARCH, corrections
from lifesweep.numerics.sources import is_built_in
from lifesweep.store.code import DIAGNOSTICS, Code
from lifesweep.sweep.defaults import defaults_of
from lifesweep.sweep.fingerprint import fingerprint, own_fingerprint
from lifesweep.sweep.former import former_fingerprint


def code_of(model: type[Model[Any]]) -> Code:
    """Raises InputError if the source of a user's model is missing, or changed since its import."""
    whole, is_own = fingerprint(model), not is_built_in(model.__module__)
    suffix = f"+{own_fingerprint(model)}" if is_own else ""
    reasons = _corrections(model)
    return Code(
        fingerprint=whole,
        versions={output: f"{1 + len(each)}{suffix}" for output, each in reasons.items()},
        corrections=reasons,
        defaults=defaults_of(model.parameter_type),
        former=former_fingerprint(model) if is_own else None,
    )


def _corrections(model: type[Model[Any]]) -> dict[str, tuple[str, ...]]:
    """Those of the nearest class that declares any."""
    paths = (f"{base.__module__}:{base.__qualname__}" for base in model.__mro__)
    path = next(filter(corrections, paths))
    declared = corrections(path)
    # An output that a user adds to a built-in model may rest on any of that model's figures.
    added = () if path == SEARCH else declared[DIAGNOSTICS]
    return {output: declared.get(output, added) for output in available_outputs(model)}
