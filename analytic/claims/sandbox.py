"""Runs symbolic work in other processes, which a time limit or Ctrl-C can end."""

import atexit
import contextlib
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from analytic.errors import AnalyticError, shorten

Found = TypeVar("Found")

_STARTUP_SECONDS = 120
MOST_WORKERS = 4
# Each context of Z3's takes 16 MB. If glibc hands that back, the next costs ten times as much.
_KEEP_FREED_MEMORY = {
    "MALLOC_TRIM_THRESHOLD_": str(1 << 27),
    "MALLOC_MMAP_THRESHOLD_": str(1 << 25),
}
# A fresh interpreter, as forking is unsafe beside a notebook's threads. It takes this copy of the
# package, and everything else from its parent's path in its parent's order.
_BOOT = """\
import sys
home, sys.path[:] = sys.argv[1], sys.argv[2:]
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
spec = PathFinder.find_spec("analytic", [home])
sys.modules["analytic"] = module_from_spec(spec)
spec.loader.exec_module(sys.modules["analytic"])
from analytic.claims.worker import serve
serve()
"""


class GaveUp(AnalyticError):
    """The work ran out of time or memory, or failed inside a library."""


class CannotStart(AnalyticError):
    def __init__(self, cause: str) -> None:
        super().__init__(
            f"the prover cannot start ({shorten(cause, 300)}): mend the installation, "
            "for instance by installing analytic in a fresh virtual environment"
        )


class _Worker:
    def __init__(self) -> None:
        home = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
        self.owner, self.is_ready = os.getpid(), False
        self._replies: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOT, home, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=_KEEP_FREED_MEMORY | dict(os.environ) | {"PYTHONHASHSEED": "0"},
                start_new_session=True,
            )
        except (OSError, TypeError) as error:
            raise CannotStart(f"{sys.executable}: {error}") from None
        threading.Thread(target=self._collect, daemon=True).start()

    def _collect(self) -> None:
        process = self.process
        assert process.stdout and process.stdin and process.stderr
        with contextlib.suppress(OSError), process.stdout, process.stdin, process.stderr:
            # The worker closes its standard error once it has started, or by dying.
            lines = process.stderr.read().decode(errors="replace").strip().splitlines()
            try:
                while True:
                    self._replies.put(pickle.load(process.stdout))
            except Exception:
                self._replies.put(("ended", lines[-1] if lines else "its process ended at once"))

    @property
    def is_usable(self) -> bool:
        return self.owner == os.getpid() and self.process.poll() is None

    def wait_until_ready(self) -> None:
        if not self.is_ready:
            try:
                kind, cause = self._replies.get(timeout=_STARTUP_SECONDS)
            except queue.Empty:
                kind, cause = "ended", f"it did not load in {_STARTUP_SECONDS} s"
            if kind != "done":
                raise CannotStart(cause)
            self.is_ready = True

    def ask(self, function: str, args: tuple[object, ...], seconds: float) -> tuple[str, Any]:
        assert self.process.stdin
        try:
            self.process.stdin.write(pickle.dumps((function, args, seconds)))
            self.process.stdin.flush()
            return self._replies.get(timeout=seconds)
        except queue.Empty:
            return "late", None
        except (OSError, ValueError):
            return "ended", None

    def kill(self) -> None:
        if self.owner == os.getpid():
            self.process.kill()
            self.process.wait()


class Job:
    """Calls that share one time limit, and that another thread can cancel."""

    _current = threading.local()

    def __init__(self, seconds: float = math.inf) -> None:
        self.limit = self.seconds_left = seconds
        self.is_cancelled = False
        self.worker: _Worker | None = None

    def run(self, work: Callable[..., Found], *args: object) -> Found:
        Job._current.job = self
        try:
            return work(*args)
        finally:
            Job._current.job = None

    @staticmethod
    def current() -> "Job":
        return getattr(Job._current, "job", None) or Job()

    def cancel(self) -> None:
        self.is_cancelled = True
        if worker := self.worker:
            worker.kill()


class Sandbox:
    """Worker processes. A call takes an idle one, or starts another."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._lock = threading.Lock()
        self._has_started = False
        atexit.register(self.stop)

    def start(self, count: int = 1) -> None:
        """Lets workers load while the caller does something else."""
        with self._lock, contextlib.suppress(CannotStart):
            self._idle = [w for w in self._idle if w.is_usable or not w.is_ready]
            while len(self._idle) + len(self._busy) < count:
                self._idle.insert(0, _Worker())

    def require(self) -> None:
        """Raises CannotStart unless a worker can run."""
        if not self._has_started:
            self.call("claims.worker:ping", seconds=_STARTUP_SECONDS)

    def _take(self) -> _Worker:
        with self._lock:
            while self._idle and not self._idle[-1].is_usable:
                self._idle.pop()
            worker = self._idle.pop() if self._idle else _Worker()
            self._busy.add(worker)
        return worker

    def call(self, function: str, *args: object, seconds: float) -> Any:
        """Runs 'module:function' of `analytic`. Loading a worker does not count as time."""
        job = Job.current()
        limit, seconds = min(seconds, job.limit), min(seconds, job.seconds_left)
        kind, result = "late", None
        if seconds > 0 and not job.is_cancelled:
            kind, result = self._exchange(job, function, args, seconds)
        if kind == "done":
            return result
        if kind == "broken":
            raise CannotStart(str(result))
        if kind == "late":
            raise GaveUp(f"symbolic work passed its time limit of {limit:g} s")
        raise GaveUp(
            result if kind == "failed" else "the prover's process ended, perhaps for lack of memory"
        )

    def _exchange(
        self, job: Job, function: str, args: tuple[object, ...], seconds: float
    ) -> tuple[str, Any]:
        worker, kind, result = self._take(), "late", None
        try:
            worker.wait_until_ready()
            self._has_started, job.worker = True, worker
            if job.is_cancelled:
                kind, result = "failed", "the work was cancelled"
            else:
                began = time.monotonic()
                kind, result = worker.ask(function, args, seconds)
                job.seconds_left -= time.monotonic() - began
        finally:
            job.worker = None
            with self._lock:
                self._busy.discard(worker)
                if keep := kind in ("done", "failed") and len(self._idle) < MOST_WORKERS:
                    self._idle.append(worker)
            if not keep:
                worker.kill()
        return kind, result

    def stop(self) -> None:
        with self._lock:
            workers, self._idle, self._has_started = [*self._idle, *self._busy], [], False
        for worker in workers:
            worker.kill()


PROOFS = Sandbox()
