"""The worker that answers while the user waits: previews, edits, and a first look at an upload."""

import contextlib
import threading
from collections.abc import Sequence

from fabricate.errors import FabricateError

from ..refusals import Busy, TooSlow
from .worker import Answer, Status, Task, Worker

MOST_SECONDS = 10
# A task that has run this long gives way to a newer one. A quicker task is left to finish, since killing it
# costs the next one the time to load the libraries again.
PATIENCE_SECONDS = 3


class QuickWorker:
    def __init__(self) -> None:
        self._worker = Worker()
        self._turn = threading.Lock()
        self._latest = object()  # stands for the request that came last
        self._is_closed = False

    def warm_up(self, tasks: Sequence[Task[object]]) -> None:
        """Run these for the libraries that they load. Real requests may come between them."""
        for task in tasks:
            with self._turn, contextlib.suppress(FabricateError):
                self._worker.run(task, self._keep_in_time)

    def run(self, task: Task[Answer]) -> Answer:
        """Give the task's answer, or refuse it if it takes too long."""
        this_request = object()
        self._latest = this_request

        def watch(status: Status) -> None:
            self._keep_in_time(status)
            if status.seconds > PATIENCE_SECONDS and self._latest is not this_request:
                raise Busy("A newer change took the place of this one. Make it again if you still want it.")

        with self._turn:
            return self._worker.run(task, watch)

    def close(self) -> None:
        self._is_closed = True
        with self._turn:
            self._worker.stop()

    def _keep_in_time(self, status: Status) -> None:
        if self._is_closed:
            raise Busy("fabricate is closing. Start it again with `fabricate serve`.")
        if status.seconds > MOST_SECONDS:
            raise TooSlow(f"This takes over {MOST_SECONDS} seconds to show. Give fewer tiles or a smaller file.")
