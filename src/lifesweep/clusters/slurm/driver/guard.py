"""The first lines of a driver's script, for a node on which Python may never start.

They take the node for bad, and keep the standby off it. A driver that does start undoes that.
"""

import shlex
from pathlib import Path

from lifesweep.clusters.slurm.driver.submission import Submission
from lifesweep.clusters.slurm.exclusions import own_exclusions
from lifesweep.clusters.slurm.settings import SlurmSettings

_TRIES = 4  # of nodes, after which the fault is taken to be the set-up's
_GUARD = """(  # In case this node fails the job, keep the next one off it.
  suspects={suspects}
  earlier=$(cat "$suspects" | wc -l)
  echo "$SLURMD_NODENAME" >>"$suspects"
  nodes=$( (echo {own}; cat {excluded} "$suspects") | grep . | paste -sd,)
  # SLURM may accept a job that is left no node, which would wait for ever.
  bad=$(scontrol show hostnames "$nodes")
  sinfo -h -N -p "$SLURM_JOB_PARTITION" -o %N | grep -qvxF "$bad" || exit
  for pause in 0 2; do
    sleep $pause
    next=$(squeue -h -a -u "$UID" -n {name} -t PENDING -o %i | head -n 1)
    [ "$next" ] && break
  done
  if [ "$next" ]; then
    sbatch --test-only --exclude="$nodes" "$0" && scontrol update JobId="$next" ExcNodeList="$nodes"
  elif ((0 < earlier && earlier < {tries} - 1)) && [ -e {sweep} ]; then
    sbatch --exclude="$nodes" "$0"
  fi
) >/dev/null 2>&1"""


def guard(settings: SlurmSettings, submission: Submission, header: list[str]) -> list[str]:
    """The lines that go between the directives, `header`, and the user's set-up."""
    if not settings.driver_restarts:
        return []
    words = {
        "suspects": suspects_file(submission),
        "excluded": excluded_file(submission),
        "sweep": submission.file,
        "name": submission.name,
        "own": own_exclusions("\n".join(header)),
        "tries": _TRIES,
    }
    return [_GUARD.format_map({key: shlex.quote(str(word)) for key, word in words.items()})]


def suspects_file(submission: Submission) -> Path:
    """A line for the node of each job that has begun since a driver last started."""
    return submission.file.with_suffix(".suspects")


def excluded_file(submission: Submission) -> Path:
    return submission.file.with_suffix(".excluded")
