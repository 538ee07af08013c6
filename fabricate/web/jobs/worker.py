"""A child process that does slow work for the server, and can be killed in the middle of it.

A thread cannot be stopped while it is inside numpy or manifold, and would hold up the page. A process can.
This file imports nothing heavy, so that a new child learns to ignore Ctrl-C within its first moments.
"""

import builtins
import contextlib
import ctypes
import gc
import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from types import ModuleType
from typing import Any, NamedTuple, TypeVar, cast

from fabricate.errors import OUT_OF_MEMORY, FabricateError, is_out_of_memory
from fabricate.progress import Progress

if sys.platform != "win32":
    import resource

MOST_MEMORY = 8 * 10**9  # bytes for each worker; the largest net and the largest plain print take under a tenth
GLANCE = 0.05  # seconds between looks at whether the work is still wanted
OBJECTS_BETWEEN_COLLECTIONS = 200_000  # as on the command line

Answer = TypeVar("Answer")
Task = Callable[[Progress], Answer]  # it must be picklable: a module's function, or a partial of one


class Status(NamedTuple):
    """How far a task is."""

    stage: str = "Starting"
    share: float = 0.0
    seconds: float = 0.0  # of work; starting a process and loading libraries, slow under a virus scanner, are not


Watcher = Callable[[Status], None]  # it stops the task by raising


class Worker:
    """Runs one task at a time, for one thread at a time. Its process stays for the next, with its libraries loaded."""

    def __init__(self) -> None:
        self._child: tuple[BaseProcess, Connection] | None = None
        self._imports = multiprocessing.RawValue(ctypes.c_int)  # how many the child is in the middle of

    def run(self, task: Task[Answer], watch: Watcher) -> Answer:
        """Give what the task gives, or raise its refusal. If `watch` raises, the process is killed."""
        try:
            kind, content = self._outcome(task, watch)
        except (EOFError, ConnectionError):
            self.stop()
            raise FabricateError(
                "The work stopped without a word, as it does when memory runs out. "
                "Give fewer tiles or a smaller picture."
            ) from None
        except BaseException:
            self.stop()
            raise
        if kind == "no memory":
            self.stop()  # a library may have been left half loaded
            raise FabricateError(OUT_OF_MEMORY)
        if kind == "refusal":
            raise content
        if kind == "fault":
            raise RuntimeError(f"A task failed in its worker:\n{content}")
        return cast(Answer, content)

    def stop(self) -> None:
        """Kill the process. The next task starts a new one."""
        if self._child:
            process, pipe = self._child
            self._child = None
            process.kill()
            process.join()
            pipe.close()

    def _outcome(self, task: Task[Answer], watch: Watcher) -> tuple[str, Any]:
        status = Status()
        watch(status)
        pipe = self._pipe()
        pipe.send(task)
        while not pipe.poll(GLANCE):
            watch(status)
        pipe.recv()  # the word that it has begun
        seconds = 0.0
        last_look = time.monotonic()
        while True:
            if pipe.poll(GLANCE):
                kind, content = pipe.recv()
                if kind != "progress":
                    return kind, content
                status = Status(*content)
            now = time.monotonic()
            if self._imports.value == 0:
                seconds += now - last_look
            last_look = now
            watch(status._replace(seconds=seconds))

    def _pipe(self) -> Connection:
        """The way to a living process."""
        if self._child and self._child[0].is_alive():
            return self._child[1]
        self.stop()
        context = multiprocessing.get_context("spawn")  # forking is not safe in a server with threads
        ours, theirs = context.Pipe()
        self._imports.value = 0  # the last process may have been killed in one
        process = context.Process(target=_work, args=(theirs, self._imports), daemon=True)
        process.start()
        theirs.close()
        self._child = process, ours
        return ours


def _work(pipe: Connection, imports: ctypes.c_int) -> None:
    """The life of the child: take a task, report on it, and wait for the next."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches us too, but it is for the server to end us
    threading.Thread(target=_end_with_server, daemon=True).start()
    _cap_memory()
    _count_imports(imports)
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    logging.getLogger().addHandler(logging.NullHandler())  # or libraries would print their own remarks on a file

    def progress(stage: str, share: float) -> None:
        pipe.send(("progress", (stage, float(share))))

    while True:
        try:
            task = pipe.recv()  # the first one loads the libraries
            pipe.send(("begun", None))
        except (EOFError, ConnectionError):
            return
        try:
            pipe.send(("answer", task(progress)))
        except FabricateError as refusal:
            # A plain copy, since a subclass with arguments of its own cannot be unpickled.
            pipe.send(("refusal", FabricateError(refusal.message, cure=refusal.cure, setting=refusal.setting)))
        except Exception as error:
            if is_out_of_memory(error):
                pipe.send(("no memory", None))
            else:
                pipe.send(("fault", traceback.format_exc()))


def _count_imports(imports: ctypes.c_int) -> None:
    """Keep the number of imports under way where the server can read it, and stop its clock for them.

    Most libraries are loaded in the middle of the first task that needs them, and again after each kill.
    """
    plain_import = builtins.__import__

    def counted_import(*arguments: Any, **keywords: Any) -> ModuleType:
        imports.value += 1
        try:
            return plain_import(*arguments, **keywords)
        finally:
            imports.value -= 1

    builtins.__import__ = counted_import


def _cap_memory() -> None:
    """Have work that runs away fail, before the computer grinds to a halt.

    Linux holds a process to this limit. macOS may refuse or ignore it, and Windows has none.
    """
    if sys.platform != "win32":
        limit, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        if limit == resource.RLIM_INFINITY or limit > MOST_MEMORY:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, ceiling))


def _end_with_server() -> None:
    """A server that is killed outright cannot end its children, so each watches for that."""
    server = multiprocessing.parent_process()
    if server:
        server.join()
        os._exit(1)
