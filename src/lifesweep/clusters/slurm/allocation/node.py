"""The main process of a step. It keeps its node's workers as a worker job does."""

import os
import socket
import sys
from pathlib import Path

from lifesweep.clusters.slurm.folder import BRIEFING, PrivateFolder
from lifesweep.clusters.slurm.job import WorkerJob


def main(scheduler: str, path: str, step: str, workers: str) -> None:
    folder = PrivateFolder(Path(path))
    briefing = folder.read(BRIEFING) if folder.is_private() else {}
    if not briefing or not os.path.isdir(briefing["store"]):
        sys.exit(
            f"{socket.gethostname()} cannot see {briefing.get('store', path)}. Put the store and "
            "cluster.shared_folder on a file system that the compute nodes share."
        )
    job = os.environ["SLURM_JOB_ID"]
    os.environ["SLURM_JOB_ID"] = step  # the keeper names its notes and its workers after this
    keeper = WorkerJob(scheduler, folder, briefing | {"workers": int(workers)})
    os.environ.update(briefing["environment"], SLURM_JOB_ID=job)
    keeper.run()


if __name__ == "__main__":
    main(*sys.argv[1:])
