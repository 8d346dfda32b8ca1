"""One driver a store, with no lock that outlives its holder.

The kernel's file lock decides wherever it reaches. Some shared file systems lock within one host
only, or not at all, so the holder also rewrites the file every few seconds, and a newcomer who
finds another host's name there watches for that heartbeat. At each beat the holder also
looks for a request to stop, which reaches it from any host. A holder that stalls can so lose the
lock, and therefore looks for its own name before each write.
"""

import fcntl
import itertools
import os
import secrets
import socket
import threading
import time
from contextlib import suppress
from pathlib import Path

from lifesweep.errors import InputError
from lifesweep.store.folder import RECORDS, StoreError, flush
from lifesweep.store.patience import patient

HEARTBEAT_SECONDS = 2.0
MISSED_BEATS = 8


class StoreBusy(InputError):
    """Another driver has the store."""


class LockLost(StoreError):
    """The store is no longer this driver's."""


def ask_to_stop(root: Path) -> None:
    """Ask the store's present driver to stop. The request does not bind the next one."""
    (root / RECORDS / "stop").touch()


class Lock:
    def __init__(self, root: Path) -> None:
        self._path = root / RECORDS / "lock"
        self._request = root / RECORDS / "stop"
        self.asked_to_stop = threading.Event()
        self._descriptor = self._open()
        self._host = socket.gethostname()
        self._name = f"process {os.getpid()} on {self._host}, run {secrets.token_hex(4)},"
        try:
            if self._is_taken():
                holder = self._holder().partition(",")[0].strip() or "starting now"
                raise StoreBusy(
                    f"Another run is writing to {root} ({holder}). "
                    "Wait for it, stop it with `lifesweep cancel`, or choose another --out."
                )
            self._request.unlink(missing_ok=True)
            self._sign(0)
        except BaseException:
            os.close(self._descriptor)
            raise
        self._released = threading.Event()
        self._heart = threading.Thread(target=self._beat, daemon=True)
        self._heart.start()

    @classmethod
    def within(cls, seconds: float, root: Path) -> "Lock":
        """The lock, once a driver that is ending has let go of it."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            with suppress(StoreBusy):
                return cls(root)
            time.sleep(0.25)
        return cls(root)

    def check(self) -> None:
        """Raise LockLost unless the file still names this holder."""
        with suppress(FileNotFoundError):
            if self._holder().startswith(self._name):
                return
        raise LockLost(
            f"This run has lost its lock on {self._path.parents[1]}, as when it stalls and another "
            "takes over, so it writes nothing more. `lifesweep status` shows what is left to do."
        )

    def release(self) -> None:
        self._released.set()
        self._heart.join()
        with suppress(OSError):  # a name left behind only makes the next driver wait
            self.check()
            os.ftruncate(self._descriptor, 0)
        os.close(self._descriptor)

    def _open(self) -> int:
        return os.open(self._path, os.O_RDWR | os.O_CREAT, 0o666)

    def _is_taken(self) -> bool:
        try:
            fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            holder = self._holder()
            if not holder or f" on {self._host}," in holder or self._has_heartbeat():
                return True
            # NFS 3 keeps a dead host's lock until that host restarts, so take a new file.
            if self._holder() == holder:
                self._path.unlink(missing_ok=True)
            stale, self._descriptor = self._descriptor, self._open()
            os.close(stale)
            return self._is_taken()
        except OSError:  # this file system has no locks
            return self._has_heartbeat()
        return f" on {self._host}," not in self._holder() and self._has_heartbeat()

    def _has_heartbeat(self) -> bool:
        first = self._holder()
        for _ in range(MISSED_BEATS if first else 0):
            time.sleep(HEARTBEAT_SECONDS)
            if (latest := self._holder()) != first:
                return bool(latest)
        return False

    @patient
    def _holder(self) -> str:
        # Opening the file anew makes NFS fetch its current contents.
        return self._path.read_text(errors="replace")

    def _sign(self, beat: int) -> None:
        line = f"{self._name} beat {beat}".ljust(320)
        os.pwrite(self._descriptor, line.encode(), 0)
        flush(self._descriptor)

    def _beat(self) -> None:
        for beat in itertools.count(1):
            if self._released.wait(HEARTBEAT_SECONDS):
                return
            with suppress(OSError):  # the driver's own next write reports a failing disk
                if self._request.exists():
                    self.asked_to_stop.set()
                self.check()
                self._sign(beat)
