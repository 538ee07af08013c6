"""The server's life: listen on loopback, answer until told to stop, and leave nothing behind."""

import contextlib
import errno
import os
import socket
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from waitress.server import create_server

from fabricate.errors import FabricateError

from .app import create_app
from .guards import LOOPBACK
from .jobs import tasks
from .routes import Workshop
from .uploads import LARGEST_UPLOAD_MB

USUAL_PORT = 8536  # always the same if it is free, so that a saved address works again
ANY_PORT = 0
CLOSED = -1  # the number of a socket that has been closed
THREADS = 16  # a browser opens six connections, and previews may wait in line on all of them
# Waitress stores a body before we see it. Up to here an upload that is too large gets our words, and beyond, its own.
LARGEST_BODY = 5 * LARGEST_UPLOAD_MB * 10**6


@contextlib.contextmanager
def serving(port: int | None) -> Iterator[str]:
    """Serve the page for the length of the block, and give its URL. The process should end after the block."""
    with (
        _listener(port) as listener,
        tempfile.TemporaryDirectory(prefix="fabricate-", ignore_cleanup_errors=True) as folder,
        contextlib.closing(Workshop(Path(folder).resolve())) as workshop,
    ):
        app = create_app(workshop)
        server = create_server(app, sockets=[listener], threads=THREADS, max_request_body_size=LARGEST_BODY)
        threading.Thread(target=_answer, args=(server.run, listener), daemon=True).start()
        threading.Thread(target=workshop.quick.warm_up, args=(tasks.warm_ups(),), daemon=True).start()
        yield f"http://{LOOPBACK}:{listener.getsockname()[1]}/"


def _answer(run: Callable[[], None], listener: socket.socket) -> None:
    """The listener is closed under the running server when we stop, and waiting on it then is an error."""
    try:
        run()
    except OSError:
        if listener.fileno() != CLOSED:
            raise


def _listener(port: int | None) -> socket.socket:
    if port is None:
        with contextlib.suppress(FabricateError):
            return _listener(USUAL_PORT)
        return _listener(ANY_PORT)
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = "another program is using it" if error.errno == errno.EADDRINUSE else os.strerror(error.errno or 0)
        raise FabricateError(
            f"Cannot listen on port {port}: {cause}. Give another with --port, or leave --port out to get a free one."
        ) from None
