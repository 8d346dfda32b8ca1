"""What a sweep adds to a store's records, and what it must compute. Writes nothing."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from lifesweep.store.added_keys import contents, renaming
from lifesweep.store.admit import admit
from lifesweep.store.code import DIAGNOSTICS, Code, source, with_source
from lifesweep.store.entries import Entry, Scenario, encode
from lifesweep.store.index import Index
from lifesweep.store.parts import Share
from lifesweep.store.revisions import accepted


class Intake:
    """`index` takes `records` into account here, so the caller has only to write them."""

    def __init__(
        self,
        index: Index,
        scenarios: Sequence[Scenario],
        outputs: Sequence[str],
        codes: Mapping[str, Code],
        inputs: Mapping[str, str],
        reuse: bool,
        about: Mapping[str, Any],
    ) -> None:
        self._index = index
        self.records: list[dict[str, Any]] = []
        self.messages: list[str] = []
        for model, code in codes.items():
            self._note_defaults(model, code)
        only_defaults = len(self.records)
        if isinstance(scenarios, Share):
            self._add(index.unknown(scenarios.records))
        self._versions = {model: self._kept_as(model, code, reuse) for model, code in codes.items()}
        new = [
            Entry(
                s.id,
                s.model,
                s.parameters,
                s.choices,
                1,
                self._versions[s.model],
                outputs,
                s.carried,
            )
            for s in scenarios
        ]
        self._recognise(new, inputs)
        admitted = admit(index, new, outputs, inputs, codes)
        self.revision = admitted.revision
        self.entries = {entry.id: entry for entry in admitted.entries}
        self.messages += admitted.messages
        if "the source of" in admitted.cause:
            self.messages.append("If its figures are the same, --reuse accepts the stored ones.")
        plan = {"kind": "plan", "outputs": list(outputs), "inputs": dict(inputs), **about}
        self._add([{**plan, "cause": admitted.cause, **r} for r in encode(admitted.changed)])
        if len(self.records) == only_defaults:
            self.records = []  # a store that gains nothing is left as it is

    def version(self, entry: Entry, output: str) -> str:
        """The version under which to record what the present code computes."""
        if output == DIAGNOSTICS:
            return self._index.version(entry, output)
        own = self._versions[entry.model].get(output)
        return own or self._index.version(entry._replace(versions={}), output)

    def missing(self, index: Index) -> dict[str, tuple[str, ...]]:
        """The outputs to compute, by scenario id."""
        work = {}
        for entry in self.entries.values():
            damaged = [
                output
                for output in index.damage(entry)
                if self.version(entry, output) == index.version(entry, output)
            ]
            # A damaged scenario is redone in full: its diagnostics depend on the other outputs.
            if damaged:
                work[entry.id] = tuple(dict.fromkeys([*entry.outputs, *damaged]))
            elif lacking := tuple(name for name in entry.outputs if not index.held(entry, name)):
                work[entry.id] = lacking
        return work

    def _add(self, records: list[dict[str, Any]]) -> None:
        self.records += records
        for record in records:
            self._index.apply(record)

    def _note_defaults(self, model: str, code: Code) -> None:
        defaults = [[list(path), kind, dict(values)] for path, kind, values in code.defaults]
        record = {"kind": "defaults", "model": model, "defaults": defaults}
        if defaults and [record] != [r for r in self._index.defaults if r["model"] == model][-1:]:
            self._add([record])

    def _recognise(self, new: Sequence[Entry], inputs: Mapping[str, str]) -> None:
        stored, asked = {e.id for e in self._index.entries}, {entry.id for entry in new}
        if stored - asked and asked - stored:
            others = (entry for entry in self._index.entries if entry.id not in asked)
            unknown = (entry for entry in new if entry.id not in stored)
            self._add(
                renaming(contents(others, self._index.inputs), contents(unknown, {1: inputs}))
            )

    def _kept_as(self, model: str, code: Code, reuse: bool) -> dict[str, str]:
        """The model's versions, under the source whose stored results count as its own."""
        index, own = self._index, source(code.version(DIAGNOSTICS))
        if not own:
            return dict(code.versions)
        entries = sorted(index.latest().values(), key=lambda entry: entry.revision)
        found = [(source(index.version(e, DIAGNOSTICS)), e) for e in entries if e.model == model]
        others = [theirs for theirs, _ in found if theirs and theirs != own]
        if (model, own) not in index.reuses:
            if code.former in others and own not in dict(found):
                return {name: with_source(v, str(code.former)) for name, v in code.versions.items()}
            is_finished = {index.state(e) for theirs, e in found if theirs == own} == {"done"}
            if reuse and others and not is_finished:
                last = source(accepted(index, model, with_source("1", others[-1])))
                now = datetime.now(UTC).isoformat(timespec="seconds")
                record = {"kind": "reuse", "model": model, "source": own, "accepted": last}
                self._add([{**record, "recorded": now}])
                self.messages.append(
                    f"The stored results of {model} are accepted for its present source (--reuse)."
                )
        return {name: accepted(index, model, version) for name, version in code.versions.items()}
