"""A toy sweep in a user's folder, driven through the command line."""

import io
import os
import signal
import subprocess
import sys
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout

import yaml
from toy_models import begun
from toy_runs import run_on_site

from lifesweep.cli import main
from lifesweep.scenarios.compose import compose
from lifesweep.store import status

SITE = {
    "kind": "slurm",
    "interface": "lo",
    "scheduler_interface": "lo",
    "cores": 1,
    "max_jobs": 1,
    "walltime": "00:10:00",
    "driver_memory": "1GB",
    "poll_seconds": 1.0,
}
STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class Project:
    """A sweep of x = 1 to 6, whose one worker is stuck at 3 until `release`.

    The first two scenarios travel alone, so 3 leads its batch and holds back no finished result.
    """

    def __init__(self, folder, **site):
        self.folder = folder
        self.store, self.log = folder / "runs/toy.zarr", folder / "begun"
        fault = {"kind": "hang", "at": [3], "gate": str(folder / "gate")}
        settings = {
            "model": "toy_models:Toy",
            "cluster": "site",
            "outputs": ["welfare", "solution"],
            "log": str(self.log),
            "fault": fault,
        }
        sweep = {"settings": settings, "axes": {"x": list(range(1, 7))}}
        (folder / "conf/cluster").mkdir(parents=True)
        (folder / "conf/cluster/site.yaml").write_text(yaml.safe_dump(SITE | site))
        (folder / "toy.yaml").write_text(yaml.safe_dump(sweep))

    def command(self, *arguments, cwd=None):
        """In this process, since a new one spends seconds on imports."""
        out, err = io.StringIO(), io.StringIO()
        with chdir(cwd or self.folder), redirect_stdout(out), redirect_stderr(err):
            code = main(list(map(str, arguments)))
        return subprocess.CompletedProcess(arguments, code, out.getvalue(), err.getvalue())

    def submit(self, *overrides):
        """The driver's job id."""
        done = self.command("submit", "toy.yaml", *overrides)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()[2]

    @contextmanager
    def running(self, *overrides):
        """A driver outside SLURM, as on a login node."""
        command = [sys.executable, "-m", "lifesweep", "run", "toy.yaml", *overrides]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        # A handler is not inherited, but an ignored signal would be.
        previous = {number: signal.signal(number, lambda *_: None) for number in STOPS}
        try:
            driver = subprocess.Popen(command, cwd=self.folder, **pipes)
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler)
        with driver:
            try:
                yield driver
            finally:
                driver.kill()

    def is_stuck(self, times=1):
        """Whether 3 has been begun so often, and all that ended before it is in the store."""
        xs = begun(self.log, "welfare")
        return xs.count(3) >= times and status(self.store).done == len(set(xs)) - 1

    def release(self):
        (self.folder / "gate").touch()

    def kill_driver(self):
        os.kill(int((self.store / "_records/lock").read_text().split()[1]), signal.SIGKILL)

    def driver_log(self):
        return "".join(log.read_text() for log in self.store.rglob("lifesweep-driver-*.log"))

    def run_inline(self, out=None):
        return run_on_site(compose(self.folder / "toy.yaml", ["cluster=inline"]), out or self.store)

    def assert_finished(self):
        """The store is whole, and only the stuck scenario was ever begun twice."""
        found = status(self.store, verify=True)
        assert (found.done, found.total, found.damage) == (6, 6, []), self.driver_log()
        assert sorted(x for x in begun(self.log, "welfare") if x != 3) == [1, 2, 4, 5, 6]


class HostedProject(Project):
    """The same sweep on the site of three hosts, submitted from its login host."""

    def __init__(self, hosts, **site):
        super().__init__(hosts.work, **{"interface": None, "scheduler_interface": None} | site)
        self.hosts = hosts

    def submit(self, *overrides):
        self.hosts.lifesweep("submit", "toy.yaml", *overrides)

    def jobs(self, role, *filters, format="%i"):
        lines = self.hosts.jobs(*filters, format=f"%j {format}")
        return [line.partition(" ")[2] for line in lines if line.startswith(f"lifesweep-{role}")]

    def until(self, condition, seconds=180):
        """Wait, while the sweep has jobs."""
        self.hosts.wait_for(lambda: condition() or not self.hosts.jobs(), seconds)
        assert condition(), self.hosts.logs()

    def until_said(self, words, times=1):
        self.until(lambda: self.driver_log().count(words) >= times)

    def warn_driver(self):
        """As SLURM does shortly before the driver's walltime."""
        (driver,) = self.jobs("driver", "--states=RUNNING")
        self.hosts.run("scancel", "--batch", "--signal=TERM", driver)

    def finish(self):
        """Nothing is left in the queue, and no scenario was begun twice."""
        self.release()
        self.hosts.assert_empty_queue(240)
        self.assert_finished()
        assert begun(self.log, "welfare").count(3) == 1, self.hosts.logs()
        assert "Traceback" not in self.hosts.logs()
        assert not list(self.folder.rglob("key.pem"))
        return self.driver_log()
