"""A process that imports the libraries once, and forks a worker whenever it is asked to.

It never runs a user's code, so a fork shares no thread, file or random state of theirs.
`multiprocessing` has such a server too, but it runs the user's script again in each worker.
"""

import fcntl
import gc
import os
import select
import signal
import socket
import struct
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from pkgutil import resolve_name
from typing import IO, NoReturn

from lifesweep.clusters.one_thread import ONE_THREAD, is_dedicated
from lifesweep.numerics.sources import is_built_in

BOOTSTRAP = (
    "import gc, sys; gc.disable(); sys.path[:] = sys.argv[4:]; "
    "from lifesweep.clusters.nursery import serve; "
    "serve(int(sys.argv[1]), sys.argv[2], sys.argv[3].split())"
)
_NEWS = struct.Struct("ii")  # a worker's process id, and its exit status or _BORN
_BORN = 1 << 16
_STANDARD_ERROR = 2


class Child:
    """A worker, with what is needed of a `Popen`. It leads a process group."""

    def __init__(self, listen: Callable[[float | None], None], stdin: int, channel: int) -> None:
        self.pid = 0
        self.returncode: int | None = None
        self.stdin: IO[bytes] | None = os.fdopen(stdin, "wb")
        self.channel = Connection(channel)
        self._listen = listen

    def poll(self) -> int | None:
        if self.returncode is None:
            self._listen(0)
        return self.returncode

    def wait(self, timeout: float | None = None) -> int:
        deadline = time.monotonic() + (timeout or 0)
        while self.returncode is None:
            if timeout is not None and time.monotonic() > deadline:
                raise subprocess.TimeoutExpired("worker", timeout)
            self._listen(timeout)
        return self.returncode

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)


class Nursery:
    """Each worker calls `entry`, as in "module:function", with its end of the child's channel.

    `modules` are those of the models. Make this before any thread starts or any file is locked: a
    command that has run nothing but lifesweep's code is then forked, and nothing is imported twice.
    """

    def __init__(self, entry: str, modules: Sequence[str]) -> None:
        self._entry, self._modules = entry, modules
        self._children: dict[int, Child] = {}  # by process id, which is 0 until it is known
        self._server: tuple[socket.socket, Callable[[], int]] | None = None
        if is_dedicated() and all(map(is_built_in, modules)) and threading.active_count() == 1:
            self._fork()

    def open(self) -> socket.socket:
        """Let the server begin its imports."""
        if self._server is None:
            ours, theirs = socket.socketpair()
            arguments = [str(theirs.fileno()), self._entry, " ".join(self._modules)]
            with theirs:
                process = subprocess.Popen(
                    [sys.executable, "-c", BOOTSTRAP, *arguments, *map(str, sys.path)],
                    pass_fds=[theirs.fileno()],
                    env=os.environ | ONE_THREAD,
                    start_new_session=True,  # Ctrl-C is for the driver, which stops the workers
                )
            self._server = ours, process.wait
        return self._server[0]

    def start(self) -> Child:
        """If the server cannot start, the child has ended with its exit status."""
        self._listen(0)
        control = self.open()
        their_input, our_input = os.pipe()
        ours, theirs = socket.socketpair()
        child = self._children[0] = Child(self._listen, our_input, ours.detach())
        with theirs, open(their_input, "rb"):  # macOS may drop what is closed while in transit
            with suppress(ConnectionError):
                socket.send_fds(control, [b"+"], [their_input, theirs.fileno()])
            while 0 in self._children:
                self._listen(None)
        return child

    def close(self) -> None:
        """End the server, and with it any workers that are left."""
        if self._server is None:
            return
        (control, wait), self._server = self._server, None
        for pid in filter(None, self._children):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(pid, signal.SIGKILL)
        with control, suppress(OSError):
            control.shutdown(socket.SHUT_RDWR)  # a fork by the caller may hold this end open too
        status = wait()
        while self._children:
            self._children.popitem()[1].returncode = status

    def _fork(self) -> None:
        resolve_name(self._entry)
        ours, theirs = socket.socketpair()
        _flush()
        if (pid := os.fork()) == 0:

            def become_server() -> None:
                os.setsid()
                ours.close()
                serve(theirs.detach(), self._entry, self._modules)

            _run_and_exit(become_server)
        theirs.close()
        self._server = ours, lambda: _exit_status(pid)

    def _listen(self, timeout: float | None) -> None:
        """Take in the server's news, after waiting this long at most for the first."""
        while self._server and _readable([self._server[0].fileno()], timeout):
            news = b""
            with suppress(ConnectionError):
                news = self._server[0].recv(_NEWS.size, socket.MSG_WAITALL)
            if len(news) < _NEWS.size:  # it has died: nobody could tell how its workers end
                return self.close()
            pid, status = _NEWS.unpack(news)
            if status == _BORN:
                self._children[pid] = self._children.pop(0)
                self._children[pid].pid = pid
            else:
                self._children.pop(pid).returncode = status
            timeout = 0


def serve(descriptor: int, entry: str, modules: Sequence[str]) -> None:
    """The server's whole life, which ends when the driver closes its end of the socket."""
    control = socket.socket(fileno=fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, 3))
    os.close(descriptor)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(_STANDARD_ERROR, 1)  # a model's prints must not mix with the table
    if sys.platform == "linux":  # elsewhere, system libraries may not survive a fork
        resolve_name(entry)
        resolve_name("lifesweep.clusters.worker_start:preload")(modules)
    gc.freeze()  # or each full collection walks, and so copies, every imported library
    woken, waker = socket.socketpair()
    waker.setblocking(False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.set_wakeup_fd(waker.fileno(), warn_on_full_buffer=False)

    def become_worker(its_input: int, channel: int) -> None:
        os.setpgid(0, 0)
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        for each in (control, woken, waker):
            each.close()
        os.dup2(its_input, 0)
        os.close(its_input)
        os.set_inheritable(channel, False)
        if numpy_random := sys.modules.get("numpy.random"):
            numpy_random.seed()  # as in a fresh process
        resolve_name(entry)(Connection(channel))

    with suppress(ConnectionError):
        while True:
            if woken.fileno() in _readable([control.fileno(), woken.fileno()], None):
                woken.recv(4096)
                with suppress(ChildProcessError):
                    while (ended := os.waitpid(-1, os.WNOHANG))[0]:
                        control.sendall(_NEWS.pack(ended[0], os.waitstatus_to_exitcode(ended[1])))
                continue
            request, descriptors, *_ = socket.recv_fds(control, 1, 2)
            if not request:
                break
            if (pid := os.fork()) == 0:
                _run_and_exit(become_worker, *descriptors)
            with suppress(OSError):  # here too, so that the group exists when the driver hears
                os.setpgid(pid, pid)
            for each in descriptors:
                os.close(each)
            control.sendall(_NEWS.pack(pid, _BORN))
    os._exit(0)


def _run_and_exit(function: Callable[..., None], *arguments: int) -> NoReturn:
    """A fork must never return into its parent's code."""
    status = 1
    try:
        function(*arguments)
        status = 0
    except BaseException:
        traceback.print_exc()
    finally:
        _flush()
        os._exit(status)


def _exit_status(pid: int) -> int:
    with suppress(ChildProcessError):  # the command was started with SIGCHLD ignored
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    return 0


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()


def _readable(descriptors: Sequence[int], timeout: float | None) -> list[int]:
    poller = select.poll()  # `select` fails on descriptors above 1023
    for descriptor in descriptors:
        poller.register(descriptor, select.POLLIN)
    return [ready for ready, _ in poller.poll(None if timeout is None else 1000 * timeout)]
