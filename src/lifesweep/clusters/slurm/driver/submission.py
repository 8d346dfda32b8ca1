"""A sweep as it stood when it was submitted, kept in its store for the driver's job."""

import dataclasses
import hashlib
import json
import os
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from lifesweep.clusters.slurm.commands import Slurm, SlurmError
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.errors import InputError
from lifesweep.scenarios.identity import Identifier
from lifesweep.scenarios.scenario import REREAD, Scenario, Sweep
from lifesweep.scenarios.schema import Schema
from lifesweep.store.folder import replace, writing
from lifesweep.sweep.fingerprint import fingerprint

_COMPLETING_SECONDS = 180.0


class Submission(NamedTuple):
    """What a driver's job is told. All of a submission's jobs share the name."""

    store: Path
    name: str
    digest: str  # the file names code to run, so the job trusts only the one that was submitted

    @classmethod
    def freeze(
        cls, records: JobRecords, sweep: Sweep, fingerprints: dict[str, str], reuse: bool = False
    ) -> "Submission":
        # The installation's own folders are left out, since the nodes may have another.
        installed = (sys.prefix + os.sep, sys.base_prefix + os.sep)
        folders = [os.path.abspath(folder) for folder in sys.path]
        import_path = [folder for folder in folders if not folder.startswith(installed)]
        text = json.dumps(
            {
                "sweep": vars(sweep),
                "fingerprints": fingerprints,
                "import_path": import_path,
                "reuse": reuse,
            }
        )
        submission = cls(records.store, records.new_name("driver"), _digest(text.encode()))
        with writing(records.store):
            replace(submission.file, text)
        return submission

    @property
    def file(self) -> Path:
        """The frozen sweep. Once it is gone, no job of this submission starts any work."""
        return JobRecords(self.store).folder / f"{self.name}.sweep"

    def thaw(self) -> Sweep:
        """The sweep, with its models' folders put on the import path."""
        frozen = self._read()
        sys.path += [folder for folder in frozen["import_path"] if folder not in sys.path]
        sweep = Sweep(**frozen["sweep"])
        return dataclasses.replace(
            sweep,
            outputs=tuple(sweep.outputs),
            axes={name: tuple(labels) for name, labels in sweep.axes.items()},
            scenarios=[Scenario(*fields) for fields in sweep.scenarios],
            notices=tuple(sweep.notices),
        )

    def fingerprints(self) -> dict[str, str]:
        return dict(self._read()["fingerprints"])

    def reuse(self) -> bool:
        return bool(self._read().get("reuse"))

    def refuse_changes(self, sweep: Sweep) -> None:
        """Code and input files are not copied, so they must still be what was submitted."""
        for model, expected in self.fingerprints().items():
            scenarios = [scenario for scenario in sweep.scenarios if scenario.model == model]
            try:
                model_type = type(scenarios[0].build())
            except (ImportError, AttributeError, SyntaxError, ValueError) as error:
                raise _changed(f"The code of {model} ({error})") from None
            if fingerprint(model_type) != expected:
                raise _changed(f"The code of {model}")
            keys = Schema(model, model_type.parameter_type).paths
            identifier = Identifier(model, keys)
            for scenario in scenarios if keys else ():
                is_reread = REREAD in scenario.parameters
                if identifier.identify(scenario.build().parameters, is_reread)[0] != scenario.id:
                    raise _changed(f"An input file ({', '.join(keys)})")

    def was_cancelled(self, slurm: Slurm, job_id: str) -> bool:
        """Whether someone ended that job with scancel, as far as SLURM remembers."""
        deadline = time.monotonic() + _COMPLETING_SECONDS
        with suppress(SlurmError):
            while time.monotonic() < deadline:
                jobs = slurm.jobs([self.name], ended=True)
                states = [job.state for job in jobs if job.id == job_id]
                if states != ["COMPLETING"]:  # which hides how it ended
                    return states == ["CANCELLED"]
                time.sleep(2)
        return False

    def _read(self) -> dict[str, Any]:
        content = self.file.read_bytes()
        if _digest(content) != self.digest:
            raise _changed(str(self.file))
        return dict(json.loads(content))


def withdraw(records: JobRecords) -> None:
    """Keep the store's submitted drivers from starting again."""
    for file in records.folder.glob("*.sweep"):
        file.unlink(missing_ok=True)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _changed(what: str) -> InputError:
    return InputError(f"{what} has changed since the sweep was submitted. Submit it again.")
