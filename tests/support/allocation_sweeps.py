"""A toy sweep with `cluster=allocation`, on the site of three hosts."""

import os
import signal
from contextlib import suppress

import yaml
from toy_models import begun

from lifesweep.store import open_store, provenance, status

SITE = {"kind": "allocation", "nodes": 2, "cores": 1, "walltime": "00:10:00", "successors": 2}


class Toy:
    """A sweep of x = 1 to `size`, in which those that are `stuck` wait for `release`."""

    def __init__(self, hosts, size, stuck=(), sleep=0.0, **site):
        self.hosts, self.size, folder = hosts, size, hosts.work
        self.store, self._log, self._gate = (
            folder / "runs/toy.zarr",
            folder / "begun",
            folder / "gate",
        )
        settings = {"model": "toy_models:Toy", "cluster": "site", "outputs": ["welfare"]}
        settings |= {"log": str(self._log), "sleep": sleep}
        if stuck:
            settings["fault"] = {"kind": "hang", "at": list(stuck), "gate": str(self._gate)}
        sweep = {"settings": settings, "axes": {"x": list(range(1, size + 1))}}
        (folder / "conf/cluster").mkdir(parents=True)
        (folder / "conf/cluster/site.yaml").write_text(yaml.safe_dump(SITE | site))
        (folder / "toy.yaml").write_text(yaml.safe_dump(sweep))

    def submit(self, *overrides, **options):
        return self.hosts.lifesweep("submit", "toy.yaml", *overrides, **options)

    def release(self):
        self._gate.touch()

    def begun(self):
        return begun(self._log, "welfare")

    def workers(self):
        """The process that last began each x."""
        rows = map(str.split, self._log.read_text().splitlines())
        return {float(x): int(pid) for x, pid, _ in rows}

    def driver(self):
        return int((self.store / "_records/lock").read_text().split()[1])

    def nodes(self):
        return set(provenance(self.store).host)

    def wait_for(self, condition, seconds=150):
        try:
            return self.hosts.wait_for(condition, seconds)
        except AssertionError as error:
            raise AssertionError(f"{error}\n{self.hosts.logs()}") from None

    def assert_finished(self, seconds=150):
        """Nothing is left in the queue or beside the store, which has the right values."""
        self.hosts.assert_empty_queue(seconds)
        found = status(self.store, verify=True)
        assert (found.done, found.damage) == (self.size, []), self.hosts.logs()
        gains = open_store(self.store)["welfare/gain"].values.ravel().tolist()
        assert gains == [10.0 * x for x in range(1, self.size + 1)]
        assert [path.name for path in self.store.parent.iterdir()] == ["toy.zarr"]

    def lose_node(self, node):
        """As in a power cut: its processes end, and no socket of theirs is closed."""
        self.hosts.run("ip", "link", "set", "eth0", "down", host=node)
        network = self.hosts.run("ip", "netns", "identify", host=node)
        assert network.endswith(f"-{node}")
        for pid in self.hosts.run("ip", "netns", "pids", network).split():
            with suppress(ProcessLookupError):
                os.kill(int(pid), signal.SIGKILL)
