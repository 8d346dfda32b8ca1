"""The limits that a job's QOS, its partition's QOS and its association put on it.

They come from sacctmgr, since `scontrol show assoc_mgr` omits a QOS's limits for each user until
that user has had a job. The order in which they apply is that of SLURM's "Resource Limits".
"""

import math
import os
import pwd
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from lifesweep.clusters.slurm.commands import Slurm, SlurmError
from lifesweep.clusters.slurm.directives import bytes_of
from lifesweep.clusters.slurm.settings import JobSettings, seconds

_SECONDS = 20.0
# What each of sacctmgr's columns limits. One of resources has a limit for each, such as "job cpu".
_OF_QOS = {
    "MaxJobsPerUser": "running",
    "MaxJobsPerAccount": "running",
    "GrpJobs": "running",
    "MaxSubmitJobsPerUser": "submitted",
    "MaxSubmitJobsPerAccount": "submitted",
    "GrpSubmitJobs": "submitted",
    "MaxTRESPerUser": "total",
    "MaxTRESPerAccount": "total",
    "GrpTRES": "total",
    "MaxTRESPerJob": "job",
    "MaxTRESPerNode": "node",
    "MinTRESPerJob": "least",
    "MaxWall": "walltime",
}
_OF_ASSOCIATION = {
    "MaxJobs": "running",
    "GrpJobs": "running",
    "MaxSubmitJobs": "submitted",
    "GrpSubmitJobs": "submitted",
    "GrpTRES": "total",
    "MaxTRESPerJob": "job",
    "MaxTRESPerNode": "node",
    "MaxWall": "walltime",
}

Row = dict[str, str]


class Limit(NamedTuple):
    kind: str  # such as "running" or "total cpu"
    value: float  # a count, bytes or seconds
    name: str  # such as MaxJobsPerUser=1
    owner: str  # such as "the QOS normal"

    def __str__(self) -> str:
        return f"{self.name} of {self.owner}"


class Limits(NamedTuple):
    applied: tuple[Limit, ...] = ()
    owners: frozenset[str] = frozenset()  # everything whose totals the job counts towards

    def of(self, *kinds: str) -> list[Limit]:
        return [limit for limit in self.applied if limit.kind in kinds]


def read_limits(settings: JobSettings, options: Mapping[str, str | None]) -> Limits:
    """For a job with these sbatch options. There are none if they cannot be read, or are not
    enforced, or depend on which of several partitions takes the job."""
    asked = (options.get(name) for name in ("--partition", "--account", "--qos"))
    timeout = min(settings.command_seconds, _SECONDS)
    tables = _tables(timeout, settings.clusters, os.environ.get("SLURM_CONF"))
    try:
        return _limits(tables, *asked)
    except ValueError:
        return Limits()


class _Tables(NamedTuple):
    partitions: Sequence[Row] = ()
    qos: Sequence[Row] = ()
    associations: Sequence[Row] = ()
    default_account: str = ""


@lru_cache
def _tables(timeout: float, cluster: str | None, _configuration: str | None) -> _Tables:
    """Read once, also in vain, so that a plan and its run agree."""
    slurm = Slurm(timeout, [cluster])

    def show(what: str, columns: Sequence[str], *where: str) -> list[Row]:
        command = ["sacctmgr", "--noheader", "--parsable2", "show", what, *where]
        lines = slurm.call([*command, f"format={','.join(columns)}"]).splitlines()
        return [dict(zip(columns, line.split("|"), strict=True)) for line in lines if "|" in line]

    try:
        answer = slurm.call(["scontrol", "show", "config"])
        config = dict(re.findall(r"(?m)^(\w+) *= (.*)", answer))
        if "limits" not in config["AccountingStorageEnforce"]:
            return _Tables()
        answer = slurm.call(["scontrol", "--all", "--oneliner", "show", "partition"])
        user = f"user={pwd.getpwuid(os.getuid()).pw_name}", f"cluster={config['ClusterName']}"
        columns = ["Account", "Partition", "QOS", "DefaultQOS", *_OF_ASSOCIATION]
        users = show("user", ["User", "DefaultAccount"], *user)
        return _Tables(
            [dict(re.findall(r"(\w+)=(\S*)", line)) for line in answer.splitlines()],
            show("qos", ["Name", "Flags", *_OF_QOS]),
            show("association", columns, *user),
            users[0]["DefaultAccount"] if users else "",
        )
    except (SlurmError, ValueError, KeyError):
        return _Tables()


def _limits(tables: _Tables, partition: str | None, account: str | None, qos: str | None) -> Limits:
    column, value = ("PartitionName", partition) if partition else ("Default", "YES")
    place = _find(tables.partitions, column, value)
    account = (account or tables.default_account).lower()
    mine = [row for row in tables.associations if row["Account"] == account]
    association = _find(mine, "Partition", place.get("PartitionName")) or _find(
        mine, "Partition", ""
    )
    if not (place and association):
        return Limits()
    allowed = association["QOS"].split(",")
    qos = qos or association["DefaultQOS"] or (allowed[0] if len(allowed) == 1 else "normal")
    own = _find(tables.qos, "Name", qos.lower())
    ranked = [_find(tables.qos, "Name", place.get("QoS")), own]
    if "OverPartQOS" in own.get("Flags", ""):
        ranked.reverse()
    owners = {f"the QOS {row['Name']}": row for row in ranked if row}
    found: dict[tuple[str, str], Limit] = {}
    for owner, row in owners.items():
        for column, limit in _read_row(row, _OF_QOS, owner):
            found.setdefault((column, limit.kind), limit)
    # A QOS's limit replaces the association's of the same sort: Max for Max, and Grp for Grp.
    replaced = {(column[:3], kind) for column, kind in found}
    user = f"your account {account}"
    if association["Partition"]:
        user += f" in {association['Partition']}"
    rest = _read_row(association, _OF_ASSOCIATION, user)
    kept = [limit for column, limit in rest if (column[:3], limit.kind) not in replaced]
    return Limits((*found.values(), *kept), frozenset({*owners, user}))


def _find(rows: Sequence[Row], column: str, value: str | None) -> Row:
    return next((row for row in rows if row.get(column) == value), {})


def _read_row(row: Row, kinds: Mapping[str, str], owner: str) -> Iterator[tuple[str, Limit]]:
    for column, kind in kinds.items():
        for text in filter(None, row[column].split(",")):
            resource, _, amount = text.rpartition("=")
            if kind == "walltime":
                value = float(seconds(amount))
            else:
                value = bytes_of(amount) if resource == "mem" else _count(amount)
            yield column, Limit(f"{kind} {resource}".strip(), value, f"{column}={text}", owner)


def _count(text: str) -> float:
    """sacctmgr may write 2048 as 2K."""
    return float(text) if text.isdigit() else math.floor(bytes_of(text))
