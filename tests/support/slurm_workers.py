"""A driver of the toy model whose workers run on the private SLURM."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

from toy_models import begun

from lifesweep import store
from lifesweep.cli import main

QUICK = ("cluster.cores=1", "cluster.max_jobs=1", "cluster.poll_seconds=0.5")
MAIN = "import sys; from lifesweep.cli import main; sys.exit(main(sys.argv[1:]))"


def with_defaults(slurm, overrides):
    given = (*slurm.overrides, *QUICK, *overrides)
    return list({each.partition("=")[0]: each for each in given}.values())


def run_here(slurm, folder, *overrides, others=()):
    """The exit status of a run in this process, which may leave only `others` in the queue."""
    sweep, out = folder / "toy.yaml", folder / "store"
    sweep.write_text("settings: {model: 'toy_models:Toy'}")
    status = main(["run", str(sweep), *with_defaults(slurm, overrides), "--out", str(out)])
    slurm.wait_for(lambda: slurm.jobs() == list(others), 30)
    assert not list(folder.glob(".lifesweep-*"))
    return status


class Run:
    def __init__(self, slurm, folder, overrides, sweep, out, prelude):
        self.slurm, self.folder, self.store = slurm, folder, folder / out
        self.log, self._messages = folder / "begun", folder / "messages"
        if sweep is None:
            sweep = "toy.yaml"
            (folder / sweep).write_text(
                f"settings: {{model: 'toy_models:Toy', log: '{self.log}', "
                f"fault.gate: '{folder}/gate'}}"
            )
        overrides = with_defaults(slurm, overrides)
        command = [sys.executable, "-c", prelude + MAIN, "run", sweep, *overrides, "--out", out]
        with self._messages.open("w") as messages:
            self.process = subprocess.Popen(command, cwd=folder, stdout=messages, stderr=messages)

    def said(self):
        return self._messages.read_text()

    def until(self, condition):
        """Wait, while the driver lives."""
        self.slurm.wait_for(lambda: self.process.poll() is not None or condition())
        assert self.process.poll() is None, self.said()

    def until_begun(self, x, times=1):
        self.until(lambda: begun(self.log).count(x) >= times)

    def worker(self):
        """The process that last began a scenario."""
        return int(self.log.read_text().split()[-2])

    def open_gate(self):
        (self.folder / "gate").touch()

    def finish(self, status=0, seconds=120):
        """Wait for the end, after which neither a job nor a key may be left."""
        assert self.process.wait(seconds) == status, self.said()
        assert "Traceback" not in self.said()
        self.slurm.assert_empty_queue()
        assert not list(self.store.parent.glob(".lifesweep-*"))
        return self.said()

    def failures(self):
        return [failure.error for failure in store.status(self.store).failures]

    def job_logs(self):
        return sorted(self.store.glob("_records/slurm/logs/*"))


@contextmanager
def running(slurm, folder, *overrides, sweep=None, out="store", prelude=""):
    run = Run(slurm, folder, overrides, sweep, out, prelude)
    try:
        yield run
    finally:
        run.process.kill()
        run.process.wait()
        print(run.said(), *(log.read_text() for log in run.job_logs()), sep="\n")


def wrap(command, lines, folder, monkeypatch):
    """Put shell lines before one of SLURM's commands, which they can call as $real."""
    (folder / "bin").mkdir(exist_ok=True)
    script = folder / "bin" / command
    real = shutil.which(command)
    script.write_text(f'#!/bin/bash\nreal={real}\ncd "{folder}"\n{lines}\nexec $real "$@"\n')
    script.chmod(0o755)
    monkeypatch.setenv("PATH", f"{script.parent}{os.pathsep}{os.environ['PATH']}")
