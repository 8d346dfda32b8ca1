"""Telling a job that no node can hold from one whose nodes are out of service.

`sbatch --test-only` says "Requested node configuration is not available" of both.
"""

import re
from collections.abc import Mapping

from lifesweep.clusters.slurm.directives import bytes_of

SINFO = ("sinfo", "--noheader", "--all", "--Node", "--format=%N|%P|%a|%T|%c|%m")
_IN_SERVICE = ("idle", "mixed", "allocated", "completing", "planned")


def out_of_service(options: Mapping[str, str], listing: str) -> bool:
    """Whether enough nodes are large enough for this job, and some of them take no jobs now."""
    nodes = _number(options, "--nodes")
    tasks = _number(options, "--ntasks-per-node", -(-_number(options, "--ntasks") // nodes))
    cores = tasks * _number(options, "--cpus-per-task")
    try:
        memory = bytes_of(options.get("--mem", "0"))
        memory += cores * bytes_of(options.get("--mem-per-cpu", "0"))
    except ValueError:
        return False
    asked = options["--partition"].split(",") if "--partition" in options else []
    rows = [line.strip().split("|") for line in listing.splitlines() if line.count("|") == 5]
    fitting = [
        (node, up == "up" and state.rstrip("+-~#") in _IN_SERVICE)
        for node, partition, up, state, cpus, megabytes in rows
        if (partition.removesuffix("*") in asked if asked else partition.endswith("*"))
        and int(cpus.rstrip("+")) >= cores
        and bytes_of(megabytes.rstrip("+")) >= memory
    ]
    return len(dict(fitting)) >= nodes and not all(serves for _, serves in fitting)


def _number(options: Mapping[str, str], name: str, default: int = 1) -> int:
    match = re.match(r"[1-9]\d*", options.get(name, ""))
    return int(match[0]) if match else default
