"""The batch script that every job of a chain has."""

import os
import shlex
from pathlib import Path

from lifesweep.clusters.slurm.allocation.settings import AllocationSettings
from lifesweep.clusters.slurm.allocation.sizing import Request
from lifesweep.clusters.slurm.directives import directives, log_pattern, megabytes
from lifesweep.clusters.slurm.driver.script import driver_log
from lifesweep.clusters.slurm.driver.submission import Submission

STOPPED = 3  # the exit status of a driver that ran, and left the sweep unfinished
# In the shell, since it is for nodes on which Python does not start.
_BODY = """
trap 'exit 143' TERM  # the shell then waits for the driver to stop
exit_if_it_ran() {{
  if [ "$1" = 0 ] || [ "$1" = {stopped} ] || [ "$1" -gt 128 ]; then exit "$1"; fi
}}
bash -c "$driver"
exit_if_it_ran $?
unset SLURM_CPUS_PER_TASK SLURM_TRES_PER_TASK  # srun refuses them if they differ
for node in $(scontrol show hostnames | grep -vxF "$SLURMD_NODENAME" | head -n 3); do
  echo "The driver has failed, and is tried on $node."
  srun --nodes=1 --ntasks=1 --nodelist="$node" {step} bash -c "$driver"
  exit_if_it_ran $?
done

excluded=$(squeue -h -j "$SLURM_JOB_ID" -o %x)
bad=$(scontrol show hostnames "$excluded,$SLURM_JOB_NODELIST" | paste -sd,)
others=$(sinfo -h -N -p "$SLURM_JOB_PARTITION" -o %N | sort -u | grep -cvxF "${{bad//,/$'\\n'}}")
echo "The driver has failed on $SLURM_JOB_NODELIST. Check cluster.python and cluster.setup."
if [ "$others" -ge {nodes} ]; then
  echo "The following jobs avoid $bad."
  for job in $(squeue -h -t PENDING -u "$UID" -n {name} -o %A); do
    scontrol update JobId="$job" ExcNodeList="$bad"
  done
else
  scancel --state=PENDING --user="$UID" --name={name}
fi
exit 1
"""
# A step of one task that has all of the job's cores and memory on its node, and shares them with
# other steps. It names no --cpus-per-task, which would confine it to those, and which SLURM counts
# differently from the job's CPUs on nodes with hyperthreads.
STEP = ("--overlap", "--mem=0", "--cpu-bind=none", "--mpi=none", "--export=ALL", "--input=none")


def chain_script(settings: AllocationSettings, request: Request, submission: Submission) -> str:
    pattern = log_pattern(driver_log(settings, submission).parent, submission.name)
    options = {
        "--job-name": submission.name,
        "--output": pattern.removesuffix("-%j.log") + ".log",  # one log for all its jobs
        "--open-mode": "append",
        "--partition": settings.partition,
        "--account": settings.account,
        "--qos": settings.qos,
        "--nodes": request.nodes,
        "--ntasks-per-node": 1,
        "--cpus-per-task": request.cores,
        "--mem": megabytes(request.memory_bytes),
        "--time": request.walltime,
        "--dependency": "singleton",  # jobs of one name run one after the other
        "--no-kill": True,  # the job outlives any node but its first
        "--no-requeue": True,  # SLURM holds a job that it requeues after a failed launch
    }
    driver = [
        *settings.setup,
        f"cd {shlex.quote(os.getcwd())} || exit",
        python_line(settings, "allocation.job", *map(str, submission)),
    ]
    body = _BODY.format(
        stopped=STOPPED, step=" ".join(STEP), nodes=request.nodes, name=submission.name
    )
    lines = [
        "#!/usr/bin/env bash",
        *directives(options, settings.skip_directives, settings.extra_directives),
        "read -r -d '' driver <<'END_OF_DRIVER'",
        *driver,
        "END_OF_DRIVER",
    ]
    return "\n".join(lines) + body


def example_script(settings: AllocationSettings, request: Request, store: Path) -> str:
    """The script, with stand-ins for the submission's name and digest."""
    stand_in = Submission(store.resolve(), "lifesweep-driver-NAME", "DIGEST")
    return chain_script(settings, request, stand_in)


def python_line(settings: AllocationSettings, module: str, *arguments: str) -> str:
    """The shell line that becomes a module of the package `slurm`."""
    # -P keeps a stray numpy.py in the working folder from being imported.
    words = [
        *settings.python_command(),
        "-P",
        "-m",
        f"lifesweep.clusters.slurm.{module}",
        *arguments,
    ]
    return f"exec {shlex.join(words)}"
