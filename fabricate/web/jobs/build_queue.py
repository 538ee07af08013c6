"""The builds that the page has asked for: a short queue, a few workers, and the latest results."""

import queue
import secrets
import shutil
import threading
import traceback
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Literal

from fabricate.errors import FabricateError

from ..orders import Order, take_order
from ..refusals import FAULT, Busy, Missing
from ..uploads import Uploads
from . import tasks
from .worker import Status, Worker

MOST_RUNNING = 2  # with the previews, as much as a laptop's cores and memory take
MOST_UNFINISHED = 6
MOST_FINISHED = 8  # older ones are dropped
MOST_SECONDS = 15 * 60
HEAVY_SECONDS = 20  # after a longer build the worker is ended, which gives its memory back
ID_BYTES = 12

State = Literal["waiting", "running", "done", "failed", "cancelled"]


@dataclass
class Build:
    id: str
    folder: Path
    order: Order
    state: State = "waiting"
    status: Status = field(default_factory=lambda: Status("Waiting for another build"))
    refusal: FabricateError | None = None  # once it has failed
    built: tasks.Built | None = None  # once it is done


class _Cancelled(Exception):
    pass


class Builds:
    def __init__(self, folder: Path, uploads: Uploads) -> None:
        folder.mkdir()
        self._folder = folder
        self._uploads = uploads
        self._builds: dict[str, Build] = {}  # the oldest first
        self._lock = threading.RLock()  # held for every change of a build's state
        self._threads = ThreadPoolExecutor(MOST_RUNNING)
        self._is_closed = False
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()  # the last one used is the warmest
        for _ in range(MOST_RUNNING):
            self._idle.put(Worker())

    def start(self, body: Mapping[str, object]) -> Build:
        """Put a request's build in the queue."""
        with self._lock:
            if self._is_closed or len(self._in_state("waiting", "running")) >= MOST_UNFINISHED:
                raise Busy("Too many builds are under way. Wait for one to finish, or cancel one.")
            build = self._new_build(body)
            self._builds[build.id] = build
            self._threads.submit(self._run, build)
            return build

    def get(self, build_id: str) -> Build:
        with self._lock:
            if build_id not in self._builds:
                raise Missing("That build is no longer kept. Build it again.")
            return self._builds[build_id]

    def cancel(self, build: Build) -> None:
        """A build that has finished stays as it is."""
        with self._lock:
            if build.state == "waiting":
                shutil.rmtree(build.folder, ignore_errors=True)
            self._finish(build, "cancelled")

    def close(self) -> None:
        """Cancel every build, and return when no worker is left."""
        with self._lock:
            self._is_closed = True
            for build in self._in_state("waiting", "running"):
                self.cancel(build)
        self._threads.shutdown()
        while not self._idle.empty():
            self._idle.get().stop()

    def _new_build(self, body: Mapping[str, object]) -> Build:
        build_id = secrets.token_hex(ID_BYTES)
        folder = self._folder / build_id
        folder.mkdir()
        inputs = folder / "inputs"
        inputs.mkdir()
        try:
            return Build(build_id, folder, take_order(body, self._uploads, inputs))
        except FabricateError:
            shutil.rmtree(folder)
            raise

    def _run(self, build: Build) -> None:
        with self._lock:
            if build.state == "cancelled":
                return
            build.state = "running"
        worker = self._idle.get()
        try:
            build.built = worker.run(partial(tasks.build, build.order, build.folder), partial(_watch, build))
        except _Cancelled:
            pass
        except FabricateError as refusal:
            build.refusal = refusal
        except Exception:
            traceback.print_exc()
            build.refusal = FabricateError(FAULT)
        if build.status.seconds > HEAVY_SECONDS:
            worker.stop()
        self._idle.put(worker)
        self._finish(build, "done" if build.built else "failed")
        _clear_unless_done(build)

    def _finish(self, build: Build, state: State) -> None:
        """Give a build its last state, unless it has one, and drop those that finished longest ago."""
        with self._lock:
            if build.state not in ("waiting", "running"):
                return
            build.state = state
            self._builds[build.id] = self._builds.pop(build.id)
            # Counted apart, so that a run of cancelled builds does not push out one that is on show.
            for finished in (self._in_state("done"), self._in_state("failed", "cancelled")):
                for old in finished[:-MOST_FINISHED]:
                    del self._builds[old.id]
                    shutil.rmtree(old.folder, ignore_errors=True)

    def _in_state(self, *states: State) -> list[Build]:
        return [build for build in self._builds.values() if build.state in states]


def _clear_unless_done(build: Build) -> None:
    if build.state != "done":
        shutil.rmtree(build.folder, ignore_errors=True)


def _watch(build: Build, status: Status) -> None:
    build.status = status
    if build.state == "cancelled":
        raise _Cancelled
    if status.seconds > MOST_SECONDS:
        raise FabricateError(
            f"The build was stopped after {MOST_SECONDS / 60:g} minutes. "
            "Give fewer tiles, or run the page's command in a terminal, where there is no limit."
        )
