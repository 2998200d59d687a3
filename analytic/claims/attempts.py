"""Proof attempts, fed to worker processes by threads that do little but wait."""

import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial

from analytic.claims import sandbox
from analytic.claims.proving import Attempt, Prover


class Attempts:
    def __init__(self, prover: Prover, seconds: float) -> None:
        self._prover, self._seconds = prover, seconds
        self._waiting: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._jobs: dict[str, sandbox.Job] = {}
        self.futures: dict[str, Future[Attempt]] = {}

    def submit(self, id: str) -> None:
        self._jobs[id], self.futures[id] = sandbox.Job(self._seconds), Future()
        self._waiting.put(partial(self._attempt, id))

    def then(self, work: Callable[[], None]) -> None:
        """Other work for a thread, once the proofs submitted so far are under way."""
        self._waiting.put(work)

    def add_thread(self) -> None:
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self) -> None:
        while (work := self._waiting.get()) is not None:
            work()
        self._waiting.put(None)

    def _attempt(self, id: str) -> None:
        try:
            self.futures[id].set_result(self._jobs[id].run(self._prover.attempt, id))
        except BaseException as error:
            self.futures[id].set_exception(error)

    def is_done(self, id: str, seconds: float) -> bool:
        return bool(wait([self.futures[id]], seconds).done)

    def has_proved(self, id: str) -> bool:
        future = self.futures[id]
        return future.done() and (bool(future.exception()) or future.result().failed is None)

    def cancel(self, id: str) -> None:
        self._jobs[id].cancel()

    def close(self) -> None:
        for id in self._jobs:
            self.cancel(id)
        self._waiting.put(None)
