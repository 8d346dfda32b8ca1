"""What a worker does: solve a batch of scenarios, one after the other."""

import os
import pickle
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr

from lifesweep import store
from lifesweep.errors import InputError
from lifesweep.models.evaluate import evaluate
from lifesweep.models.interface import Model, Output
from lifesweep.numerics import threads
from lifesweep.scenarios.scenario import Scenario
from lifesweep.store import Result, StoreError
from lifesweep.store.patience import is_passing, patient
from lifesweep.sweep.fingerprint import fingerprint
from lifesweep.sweep.kernels import compile_kernels
from lifesweep.sweep.stopping import RunStopped

# A batch that turns out slower than expected is cut short, so that its results get stored.
_LONGEST_BATCH_SECONDS = 4.0
_prepared: set[tuple[type, str, tuple[str, ...]]] = set()
_build = patient(Scenario.build)


class Job(NamedTuple):
    scenario: Scenario
    outputs: tuple[str, ...]
    failed_before: bool = False
    alone: bool = False  # it needs the memory that its worker shares with others


class Batch(NamedTuple):
    number: int
    jobs: list[Job]
    store: str
    fingerprints: dict[str, str]  # by model
    threads: int = 1  # above 1 if there are more cores than scenarios left


class Report(NamedTuple):
    """The results of a batch's first jobs. The others have yet to be done."""

    number: int
    results: list[Result]
    interruption: str | None = None  # why the worker was lost during the next job
    stop: str | None = None  # why no further job can succeed
    unlucky: bool = False  # the interruption had nothing to do with that job
    memory: bool = False  # it looks like a lack of memory
    passing: bool = False  # the cause of `stop` may go away


class Claim(NamedTuple):
    """The head of a journal, from which a later driver learns what is being solved."""

    worker: str
    ids: list[str]


def solve_batch(batch: Batch, keep: Callable[[Result], None]) -> Report:
    """Each result also goes to `keep` at once, in case the batch never ends."""
    results = []
    deadline = time.monotonic() + _LONGEST_BATCH_SECONDS
    try:
        with threads.using(batch.threads):
            for job in batch.jobs:
                results.append(_solve(job, batch))
                keep(results[-1])
                if time.monotonic() > deadline:
                    break
    except (RunStopped, StoreError) as error:
        return Report(batch.number, results, stop=str(error), passing=isinstance(error, StoreError))
    return Report(batch.number, results)


def solve_with_journal(pickled: bytes, journal: str, worker: str = "") -> Report:
    """If the worker dies, its journal has what was finished and shows which job was not."""
    batch: Batch = pickle.loads(pickled)
    try:
        with open(journal, "xb") as file:

            def note(entry: Claim | Result | None) -> None:
                file.write(pickle.dumps(entry))
                file.flush()

            note(Claim(worker, [job.scenario.id for job in batch.jobs]))
            report = solve_batch(batch, note)
            note(None)
    except FileExistsError:
        # Dask repeats a task whose worker died before its result was fetched.
        return read_journal(Path(journal), batch)
    except OSError as error:
        if is_passing(error):
            cause = f"its journal could not be written ({error.strerror})"
            return read_journal(Path(journal), batch)._replace(interruption=cause, unlucky=True)
        stop = f"Cannot write to {Path(journal).parent}: {error.strerror}. Free some space there."
        return read_journal(Path(journal), batch)._replace(stop=stop, passing=True)
    return report


@patient
def read_journal(journal: Path, batch: Batch, cause: str | None = None) -> Report:
    """The report of a batch whose worker was lost for this cause."""
    try:
        entries = list(_entries(journal))
    except FileNotFoundError:
        return Report(batch.number, [])  # the batch had not begun
    results = [entry for entry in entries if isinstance(entry, Result)]
    return Report(batch.number, results, interruption=None if None in entries else cause)


@patient
def read_claim(journal: Path) -> Claim | None:
    with suppress(FileNotFoundError):
        if isinstance(first := next(_entries(journal), None), Claim):
            return first
    return None


@patient
def has_ended(journal: Path) -> bool:
    return None in _entries(journal)


def _entries(journal: Path) -> Iterator[Claim | Result | None]:
    """None ends a batch."""
    with journal.open("rb") as file, suppress(EOFError, pickle.UnpicklingError):
        # A cleaner of /tmp can remove the private folder, and anyone can then take its name.
        if os.fstat(file.fileno()).st_uid != os.geteuid():
            raise RunStopped(f"{journal} is another user's. Set TMPDIR to a folder of yours.")
        while True:
            yield pickle.load(file)


def _solve(job: Job, batch: Batch) -> Result:
    scenario, started, model = job.scenario, time.perf_counter(), None
    try:
        model = _build(scenario)
        _prepare(type(model), batch.fingerprints[scenario.model], job.outputs)
        started = time.perf_counter()
        return _evaluate(model, job, batch.store, started)
    except (RunStopped, StoreError):
        raise
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}".removesuffix(": ")
        seconds = time.perf_counter() - started
        return store.failure(scenario.id, cause, traceback.format_exc(), seconds)
    finally:
        if model:
            model._forget()


@patient
def _evaluate(model: Model[Any], job: Job, path: str, started: float) -> Result:
    outputs = {name: _guarded(out) for name, out in evaluate(model, job.outputs).items()}
    return store.save(path, job.scenario.id, outputs, time.perf_counter() - started)


@patient
def _prepare(model: type[Model[Any]], expected: str, outputs: tuple[str, ...]) -> None:
    if (model, expected, outputs) in _prepared:
        return
    try:
        found = fingerprint(model)
    except InputError:  # a fork of the driver knows that the files are not those it imported
        found = None
    if found != expected:
        raise RunStopped(
            f"The code of {model.__name__} has changed since this run began, and a worker "
            "must have the same code as its driver. Run the sweep again."
        )
    compile_kernels(model, outputs)
    _prepared.add((model, expected, outputs))


def _guarded(output: Output) -> Output:
    """Keep an OSError in a model's blocks from being taken for a failure of the store's disk."""

    def blocks() -> Iterator[xr.Dataset]:
        try:
            yield from output  # type: ignore[misc]
        except OSError as error:
            raise RuntimeError(f"{type(error).__name__}: {error}") from error

    return output if isinstance(output, xr.Dataset) else blocks()
