"""A search as a sweep that grows: each round's results decide the next round's scenarios.

Nothing is kept but the trials, which are ordinary scenarios along the axis `trial`.
"""

import itertools
import math
from collections.abc import Container, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifesweep.errors import InputError
from lifesweep.inputs.keys import canonical, show
from lifesweep.scenarios.scenario import Scenario, Sweep
from lifesweep.store.entries import Entry
from lifesweep.store.grid import TRIAL, axis_names, carried_value, choice
from lifesweep.store.pieces import Reader
from lifesweep.store.writer import Holdings
from lifesweep.studies.figures import Figure, column_names
from lifesweep.studies.optimum import FLAT, Answer, Point, Unsolved, locate, widest_round
from lifesweep.studies.question import Question, Trials

_NOTES = {
    "on_bound": "The best point is on a bound: {bounds}.",
    "unmet": "No point that was found meets the targets. This one comes nearest.",
    "flat": "The figures are too flat against their numerical error to place {loose}.",
    "not_unique": "Another point is as good: {rival}.",
    "not_converged": "The optimiser stopped short. This is its best trial: narrow the bounds.",
    "no_value": "Trials that the search needed failed, or lack the figure. Narrow the bounds.",
}
_OWN_COLUMNS = ("trials", "status", "note")


class Search:
    def __init__(self, sweep: Sweep) -> None:
        assert sweep.search
        self._sweep, self.question = sweep, Question(**sweep.search)
        self._figures = list(map(Figure.parse, self.question.figures))
        self._maker = Trials(self.question, sweep.outputs)
        self._labels: dict[str, int] | None = None  # by the varied keys' values
        # For each cell; None at a point that makes no valid scenario.
        self._trials: list[dict[Point, Scenario | None]] = [{} for _ in sweep.scenarios]
        self._answers: dict[int, Answer] = {}  # by cell
        self._results: dict[str, Any] = {}  # by id: a value and an error for each figure

    @property
    def scenarios(self) -> list[Scenario]:
        """Every trial so far."""
        return [trial for trials in self._trials for trial in trials.values() if trial]

    @property
    def width(self) -> int:
        """About how many trials the coming rounds will have."""
        return (len(self._trials) - len(self._answers)) * widest_round(len(self.question.vary))

    def advance(self, store: Holdings, failed: Container[str] = ()) -> list[str]:
        """Go on until trials need solving, and return their ids; none once every cell has ended.

        Trials that have `failed` are not asked for again.
        """
        if self._labels is None:
            held = (entry for entry in store.index.entries if TRIAL in entry.carried)
            self._labels = {canonical(e.carried[TRIAL]): e.choices[TRIAL] for e in held}
            self._new_labels = itertools.count(max(self._labels.values(), default=-1) + 1)
        while True:
            unknown = {trial.id for trial in self.scenarios} - self._results.keys()
            self.read(store, list(unknown - store.missing.keys()))
            if waiting := [key for key in store.missing if key in unknown and key not in failed]:
                return waiting
            if not [cell for cell in range(len(self._trials)) if self._wants_trials(cell)]:
                return []
            store.admit(self.scenarios)

    def read(self, store: Holdings, ids: Sequence[str]) -> None:
        """Take in finished trials. Raises InputError if they have no such figure."""
        with Reader(store.index.root) as reader:
            for key in ids:
                pieces = partial(store.pieces, key)
                self._results[key] = [f.read(reader, pieces(f.output)) for f in self._figures]

    def _wants_trials(self, cell: int) -> bool:
        if cell not in self._answers:
            question = self.question
            try:
                lookup = partial(self._lookup, cell)
                self._answers[cell] = locate(lookup, len(question.vary), question.targets)
            except Unsolved as unsolved:
                self._trials[cell] |= {point: self._trial(cell, point) for point in unsolved.points}
        return cell not in self._answers

    def _trial(self, cell: int, point: Point) -> Scenario | None:
        assert self._labels is not None
        settings = self.question.settings(point)
        text = canonical(settings)
        if text not in self._labels:
            self._labels[text] = next(self._new_labels)
        try:
            return self._maker.scenario(self._sweep.scenarios[cell], settings, self._labels[text])
        except InputError:  # the corners were valid, but a model may rule out what lies between
            return None

    def _lookup(self, cell: int, points: Sequence[Point]) -> tuple[Any, Any]:
        trials = self._trials[cell]
        if lacking := [point for point in points if point not in trials]:
            raise Unsolved(lacking)
        found = np.array([self._result(trials[point]) for point in points])
        return found[..., 0] * (-1 if self.question.goal == "maximise" else 1), found[..., 1]

    def _result(self, trial: Scenario | None) -> Any:
        nothing = [(math.nan, math.nan)] * len(self._figures)
        return self._results.get(trial.id, nothing) if trial else nothing

    def table(self) -> pd.DataFrame:
        """A row for each cell. `attrs` names the columns of the axes, the keys and the figures."""
        sweep, question = self._sweep, self.question
        axes = [key for key, labels in sweep.axes.items() if len(labels) > 1]
        carried = [key for axis in axes for key in sweep.scenarios[0].carried.get(axis, ())]
        names = axis_names([*axes, *carried, *question.vary], _OWN_COLUMNS)
        places, keys = names[: -len(question.vary)], names[-len(question.vary) :]
        figures = column_names(self._figures, [*names, *_OWN_COLUMNS])
        rows = []
        for cell, scenario in enumerate(sweep.scenarios):
            entry = Entry(*scenario[:4], carried=scenario.carried)
            labels = [choice(entry, key) for key in axes]
            labels += [carried_value(entry, key, set(scenario.carried)) for key in carried]
            rows.append(dict(zip(places, labels, strict=True)) | self._row(cell, keys, figures))
        table = pd.DataFrame(rows)
        table.attrs = {"axes": places, "keys": keys, "figures": figures}
        return table

    def _row(self, cell: int, keys: list[str], figures: list[str]) -> dict[str, Any]:
        answer, trials, vary = self._answers[cell], self._trials[cell], self.question.vary
        point = answer.point
        settings = self.question.settings(point) if point else dict.fromkeys(vary, math.nan)
        row: dict[str, Any] = {}
        for name, (key, (low, high)), error in zip(keys, vary.items(), answer.error, strict=True):
            row |= {name: settings[key], f"{name}_error": float(error) * (high - low)}
        results = self._result(trials[point] if point else None)
        for name, (value, error) in zip(figures, results, strict=True):
            row |= {name: value, f"{name}_error": error}
        rival = self.question.settings(answer.rival) if answer.rival else {}
        bounds = ", ".join(f"{k}={show(x)}" for k, x in settings.items() if x in vary[k])
        notes = [
            _NOTES.get(answer.status, "").format(
                bounds=bounds,
                loose=", ".join(k for k, e in zip(vary, answer.error, strict=True) if e > FLAT),
                rival=", ".join(f"{key}={value:.6g}" for key, value in rival.items()),
            )
        ]
        if bounds and answer.status == "unmet":
            notes.append(f"It is on a bound: {bounds}.")
        if empty := sum(not np.isfinite(self._result(t)).all(axis=0)[0] for t in trials.values()):
            notes.append(f"{empty:,} of {len(trials):,} trials gave no value.")
        return row | {
            "trials": len(trials),
            "status": answer.status,
            "note": " ".join(notes).strip(),
        }
