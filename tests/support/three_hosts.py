"""A private SLURM site of three hosts, `login`, `n1` and `n2`, in network namespaces of its own.

Each node has 8 cores and 16,000 MB in the partition `debug`, and a job goes to n1 whenever it
fits there. Tests get one from the fixture `hosts`; mark them `accounting` for enforced limits.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "slurm/test-site.sh"
PROGRAMS = ("munged", "slurmctld", "slurmd", "sbatch", "ip", "nft", "nsenter")
ACCOUNTING = ("slurmdbd", "mariadbd")
ADDRESSES = {"login": "10.77.0.1", "n1": "10.77.0.11", "n2": "10.77.0.12"}
_FOREIGN = ("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_", "SRUN_", "SALLOC_")


def obstacle(accounting=False):
    """Why the site cannot start here, if it cannot."""
    path = os.environ.get("PATH", "") + ":/usr/sbin"
    needed = (*PROGRAMS, *(ACCOUNTING if accounting else ()))
    if missing := [name for name in needed if not shutil.which(name, path=path)]:
        return f"the three-host site needs {', '.join(missing)}"
    if os.geteuid() != 0 or subprocess.run(["unshare", "--net", "--mount", "true"]).returncode:
        return "the three-host site needs root, and network namespaces"
    return None


def wait_for(condition, seconds=90):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        code = condition.__code__
        assert time.monotonic() < deadline, (
            f"waited {seconds} s for {Path(code.co_filename).name}:{code.co_firstlineno}"
        )
        time.sleep(0.3)
    return value


@contextmanager
def running(work, accounting=False):
    """A site whose commands start in the folder `work`."""
    folder = Path(tempfile.mkdtemp(prefix="site-", dir="/tmp"))  # short, since it holds sockets
    folder.chmod(0o755)
    try:
        options = ["--accounting"] if accounting else []
        subprocess.run([SCRIPT, "start", folder, *options], check=True, timeout=180)
        yield Hosts(folder, work)
    finally:
        subprocess.run([SCRIPT, "stop", folder], check=True, timeout=120)
        shutil.rmtree(folder, ignore_errors=True)


class Hosts:
    wait_for = staticmethod(wait_for)

    def __init__(self, folder, work):
        self.folder, self.work = folder, Path(work)
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(_FOREIGN)}

    def start(self, *command, host="login", **options):
        """A process on one host, with its output and errors piped together as text."""
        piped = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        words = [SCRIPT, "on", self.folder, host, *map(str, command)]
        return subprocess.Popen(words, cwd=self.work, env=self.environment, **piped | options)

    def run(self, *command, host="login", status=0, seconds=300):
        """What a command prints. `status=None` accepts any exit status."""
        with self.start(*command, host=host) as process:
            try:
                said = process.communicate(timeout=seconds)[0]
            finally:
                process.kill()
        assert status in (None, process.returncode), f"status {process.returncode}: {said}"
        return said.strip()

    def lifesweep(self, *words, **options):
        return self.run(sys.executable, "-m", "lifesweep", *words, **options)

    def jobs(self, *filters, format="%i"):
        """A line for each job in the queue, as in `jobs("--states=RUNNING", format="%j %N")`."""
        return self.run("squeue", "--noheader", f"--format={format}", *filters).splitlines()

    def assert_empty_queue(self, seconds=30):
        """Waits that long for it, as for a submitted sweep to end."""
        deadline = time.monotonic() + seconds
        while self.jobs():
            assert time.monotonic() < deadline, f"{self.run('squeue')}\n{self.logs()}"
            time.sleep(0.5)

    def logs(self):
        """The logs of all jobs whose stores are under the working folder."""
        # Not rglob, which fails if a job removes a folder meanwhile.
        logs = [walked for walked in os.walk(self.work) if walked[0].endswith("slurm/logs")]
        files = sorted(Path(folder, name) for folder, _, names in logs for name in names)
        return "".join(f"== {file.name}\n{file.read_text(errors='replace')}" for file in files)

    def limit(self, *settings):
        """Change the QOS `normal`, as in `limit("MaxJobsPerUser=1")`. Needs accounting."""
        self.run("sacctmgr", "--immediate", "modify", "qos", "normal", "set", *settings)

    def firewall(self, host, against, verdict="drop"):
        """Let no connection into `host` from these hosts, except on SLURM's own ports."""
        sources = ", ".join(ADDRESSES[name] for name in against)
        rule = f"ip saddr {{ {sources} }} tcp dport != 6817-6819 tcp flags & (syn | ack) == syn"
        self.run(
            "nft",
            "add table inet wall; add chain inet wall in { type filter hook input priority 0; };"
            f"add rule inet wall in {rule} {verdict}",
            host=host,
        )

    def refuse_sbatch_on_nodes(self):
        """For commands started from now on, and their jobs."""
        wrapper = self.folder / "bin/sbatch"
        wrapper.parent.mkdir()
        wrapper.write_text(
            '#!/bin/sh\n[ "$(hostname)" = login ] && '
            f'exec {shutil.which("sbatch")} "$@"\n'
            'echo "sbatch: error: Batch job submission failed: Access/permission denied" >&2\n'
            "exit 1\n"
        )
        wrapper.chmod(0o755)
        self.environment["PATH"] = f"{wrapper.parent}:{self.environment['PATH']}"
