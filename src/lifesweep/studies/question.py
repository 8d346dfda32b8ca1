"""What a search is asked, checked against its sweep before any work."""

import dataclasses
import itertools
import math
import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pydantic import ValidationError

from lifesweep.errors import InputError
from lifesweep.inputs.keys import flatten, show, within
from lifesweep.models import evaluate
from lifesweep.scenarios.complaints import complaint
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.identity import Identifier
from lifesweep.scenarios.overrides import Override, listed
from lifesweep.scenarios.scenario import REREAD, Scenario, Sweep
from lifesweep.scenarios.schema import BENCHMARK, Schema
from lifesweep.scenarios.sweep_file import SweepFile
from lifesweep.store.entries import changed
from lifesweep.store.grid import TRIAL
from lifesweep.store.results import LARGE_OUTPUTS
from lifesweep.studies.figures import Figure

_MOST_KEYS = 10
_DIGITS = 10  # of a key's range


class Question(NamedTuple):
    """Every field is plain JSON, as `Sweep.search` holds it."""

    vary: dict[str, list[float]]  # the bounds, by key
    goal: str  # maximise, minimise or match
    figures: list[str]
    targets: list[float] | None

    @classmethod
    def of(cls, vary: Any, maximise: Any, minimise: Any, match: Any) -> "Question":
        goals = {"maximise": maximise, "minimise": minimise, "match": match}
        given = [name for name, figure in goals.items() if figure]
        if len(given) != 1:
            raise InputError("A search needs one goal: maximise, minimise or match.")
        if not isinstance(vary, Mapping) or not 1 <= len(vary) <= _MOST_KEYS:
            raise InputError(f"A search varies from 1 to {_MOST_KEYS} keys, each with its bounds.")
        if match and not isinstance(match, Mapping):
            raise InputError("match must be a dict of target values, by figure.")
        bounds = {key: _bounds(key, pair) for key, pair in vary.items()}
        figures = [str(Figure.parse(text)) for text in match or [goals[given[0]]]]
        if len(set(figures)) < len(figures):
            raise InputError("A figure has two targets. Give each once.")
        targets = [_number(name, value) for name, value in match.items()] if match else None
        return cls(bounds, given[0], figures, targets)

    def __str__(self) -> str:
        ranges = ", ".join(f"{k} from {show(a)} to {show(b)}" for k, (a, b) in self.vary.items())
        pairs = zip(self.figures, self.targets or (), strict=False)
        what = ", ".join(f"{figure}={show(target)}" for figure, target in pairs) or self.figures[0]
        return f"{self.goal.capitalize()} {what}, over {ranges}"

    def settings(self, point: Sequence[float]) -> dict[str, float]:
        """The keys' values at a point of the unit cube."""
        return {
            key: [low, high][int(x)]
            if x in (0, 1)
            else round(low + x * (high - low), _DIGITS - math.floor(math.log10(high - low)))
            for (key, (low, high)), x in zip(self.vary.items(), point, strict=True)
        }


def _number(name: str, value: Any) -> float:
    try:
        if not isinstance(value, bool) and abs(float(value)) < 1e300:
            return float(value) + 0.0
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name}: {value!r} is not a number. Write plain digits, such as 0.03.")


def _bounds(key: str, pair: Any) -> list[float]:
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        raise InputError(f"{key} needs two bounds, low and high, and has {pair!r}.")
    low, high = (_number(key, bound) for bound in pair)
    if not low < high:
        raise InputError(f"{key}={show(low)}:{show(high)} is empty. Put the lower bound first.")
    return [low, high]


def compose_search(
    sweep: str | os.PathLike[str] | SweepFile,
    overrides: Sequence[str | Override],
    question: Question,
) -> Sweep:
    """A scenario for each cell to search in, with the varied keys midway between their bounds."""
    overrides, figures = listed(overrides), list(map(Figure.parse, question.figures))
    typed = {
        x.key if isinstance(x, Override) else str(x).lstrip("+").partition("=")[0]
        for x in overrides
    }
    if both := sorted(typed & question.vary.keys()):
        raise InputError(f"{both[0]} is both varied and set. Drop one of the two.")
    outputs = list(dict.fromkeys(figure.output for figure in figures))
    for figure in figures:
        if figure.output in LARGE_OUTPUTS:
            raise InputError(f"{figure} is too large to store for each trial. Use another output.")
    middle = question.settings([0.5] * len(question.vary))
    overrides += [Override(key, [value], "set") for key, value in middle.items()]
    if "outputs" not in typed:
        overrides.append(Override("outputs", [outputs], "set"))
    composed = compose(sweep, overrides)
    if lacking := [name for name in outputs if name not in composed.outputs]:
        raise InputError(f"outputs={show(composed.outputs)} lacks {lacking[0]}. Add it.")
    if any(TRIAL in scenario.choices for scenario in composed.scenarios):
        raise InputError(f"A search labels its scenarios `{TRIAL}`. Rename that axis or key.")
    Trials(question, composed.outputs).check(composed.scenarios)
    return dataclasses.replace(
        composed,
        name=f"{composed.name}-search",
        axes={key: labels for key, labels in composed.axes.items() if key not in question.vary},
        description=str(question),
        search=question._asdict(),
    )


class Trials:
    """Makes a cell's scenario with other values of the varied keys, as overrides would."""

    def __init__(self, question: Question, outputs: Sequence[str]) -> None:
        self._question, self._outputs = question, outputs
        self._models: dict[str, tuple[Schema, Identifier]] = {}

    def scenario(self, cell: Scenario, settings: dict[str, float], label: int) -> Scenario:
        schema, identifier = self._model(cell)
        plain = cell.parameters
        for key, value in settings.items():
            # The benchmark's own keys stay dotted.
            plain = changed(plain, key.split(".", 2 if within(key, BENCHMARK) else -1), value)
        try:
            model = cell._replace(parameters=plain).build()
        except ValidationError as error:
            raise InputError(complaint(error, schema, flatten(plain))) from None
        evaluate.check(model, self._outputs)
        identity, resolved = identifier.identify(model.parameters, REREAD in plain)
        choices = {key: value for key, value in cell.choices.items() if key not in settings}
        carried = {**cell.carried, TRIAL: settings}
        return Scenario(identity, cell.model, resolved, choices | {TRIAL: label}, carried)

    def check(self, cells: Sequence[Scenario]) -> None:
        """Every corner of the bounds must be a valid scenario, in every cell."""
        keys = self._question.vary
        for cell in {cell.model: cell for cell in cells}.values():
            for key in keys:
                types = self._model(cell)[0].types.get(key.removeprefix(f"{BENCHMARK}."), {float})
                if float not in types or types & {list, tuple}:
                    raise InputError(f"{key} cannot be varied smoothly. Sweep it, with {key}=A,B.")
        for cell in cells:
            searched = evaluate.searched_parameter(cell.build(), self._outputs)
            if searched and searched in keys:
                raise InputError(f"{searched} cannot be varied: break_even searches for it.")
            for corner in itertools.product((0, 1), repeat=len(keys)):
                try:
                    self.scenario(cell, self._question.settings(corner), 0)
                except InputError as error:
                    raise InputError(f"{error} Narrow the search's bounds.") from None

    def _model(self, cell: Scenario) -> tuple[Schema, Identifier]:
        if cell.model not in self._models:
            model_type = type(cell.build())
            schema = Schema(show(cell.choices["model"]), model_type.parameter_type)
            self._models[cell.model] = schema, Identifier(cell.model, schema.paths)
        return self._models[cell.model]
