"""What has become of a store's submitted sweep."""

import json
import textwrap
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lifesweep.clusters.slurm.commands import QueuedJob, Slurm, SlurmError
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.store.folder import RECORDS, replace, writing
from lifesweep.store.lock import HEARTBEAT_SECONDS
from lifesweep.sweep.progress import count

_SECONDS = 10.0
_STOPPED = "stopped"
_SUBMITTED = "submitted.json"
_CLOSING_SECONDS = 300.0  # for which a driver may hold the lock after it has noted its stop


class Report(NamedTuple):
    text: str
    stopped: str = ""  # why, if it has


def note_submission(store: Path, command: str | None, log: Path) -> None:
    folder = JobRecords(store).folder
    with writing(store):
        (folder / _STOPPED).unlink(missing_ok=True)
        replace(folder / _SUBMITTED, json.dumps({"command": command, "log": str(log)}))


def note_stop(store: Path, reason: str) -> None:
    """Record, for `status`, why a submitted sweep ends unfinished. This never raises."""
    with suppress(OSError):
        replace(JobRecords(store).folder / _STOPPED, json.dumps(reason))


def report(store: Path) -> Report | None:
    """On an unfinished store. SLURM is asked only while a submission is open."""
    records = JobRecords(store)
    if names := _open_submissions(records):
        slurm = Slurm.for_store(store, _SECONDS)
        try:
            jobs = slurm.jobs([*names, *records.names("worker")], ended=True)
        except SlurmError as error:
            return Report(
                f"The sweep was submitted, but SLURM cannot be asked about its driver: {error}"
            )
        drivers = [job for job in jobs if job.name in names]
        if live := [job for job in drivers if not job.ended]:
            workers = [job for job in jobs if job.name not in names and not job.ended]
            return Report(_describe_live(live, workers))
        if _open_submissions(records):  # or else it has just ended by itself
            return _stopped(records, _noted_stop(records) or _describe_loss(records, drivers))
    reason = _noted_stop(records)
    return _stopped(records, reason) if reason else None


def _describe_live(drivers: list[QueuedJob], workers: list[QueuedJob]) -> str:
    job = min(drivers, key=lambda job: (job.state == "PENDING", len(job.id), job.id))
    lines = [f"Driver: job {job.id} is {job.state.lower()}{_why_waiting([job])}."]
    if workers:
        waiting = sum(job.state == "PENDING" for job in workers)
        lines.append(
            f"Workers: {count(len(workers) - waiting, 'job')} running, "
            f"{waiting:,} pending{_why_waiting(workers)}."
        )
    return "\n".join(lines)


def _why_waiting(jobs: list[QueuedJob]) -> str:
    if not (reasons := {job.reason for job in jobs if job.state == "PENDING"} - {"None", ""}):
        return ""
    from lifesweep.clusters.slurm.diagnosis import wait  # which imports Dask

    return f": {', '.join(map(wait, sorted(reasons)))}"


def _describe_loss(records: JobRecords, drivers: list[QueuedJob]) -> str:
    from lifesweep.clusters.slurm.diagnosis import ending, log_tail

    story = "Its driver is gone, and no job stands by to resume it."
    if drivers:
        last = max(drivers, key=lambda job: (len(job.id), job.id))
        story += f" Job {last.id} {ending(last)}{f' on {last.nodes}' if last.nodes else ''}."
    log = _submitted(records).get("log")
    if log and (lines := log_tail(Path(log))):
        story += "\n  ".join([" Its log ends:", *lines])
    return story


def _stopped(records: JobRecords, reason: str) -> Report | None:
    if _is_running(records.store):  # somebody has resumed it with `run`
        return None
    submitted = _submitted(records)
    lines = ["The submitted sweep has stopped.", textwrap.indent(reason, "  ")]
    if log := submitted.get("log"):
        lines.append(f"Log        {log}")
    lines.append(f"To resume  {submitted.get('command') or 'submit the sweep again'}")
    return Report("\n".join(lines), stopped=reason)


def _noted_stop(records: JobRecords) -> str | None:
    """Unless a later run has had the store."""
    note = records.folder / _STOPPED
    with suppress(OSError):
        if _lock(records.store).stat().st_mtime > note.stat().st_mtime + _CLOSING_SECONDS:
            return None
    with suppress(OSError, ValueError):
        return str(json.loads(note.read_bytes()))
    return None


def _submitted(records: JobRecords) -> dict[str, str | None]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((records.folder / _SUBMITTED).read_bytes()))
    return {}


def _is_running(store: Path) -> bool:
    """By the lock's heartbeat, since taking the lock could turn a driver away."""
    with suppress(OSError):
        if first := _lock(store).read_bytes():
            time.sleep(1.5 * HEARTBEAT_SECONDS)
            return _lock(store).read_bytes() not in (first, b"")
    return False


def _lock(store: Path) -> Path:
    return store / RECORDS / "lock"


def _open_submissions(records: JobRecords) -> list[str]:
    return [name for name in records.names("driver") if (records.folder / f"{name}.sweep").exists()]
