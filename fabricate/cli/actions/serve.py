"""fabricate serve: run the web page until it is stopped."""

import contextlib
import signal
import threading
import time
import webbrowser

from fabricate.errors import FabricateError
from fabricate.web.server import serving

from ..signals import on_stop

LAST_PORT = 65535
NAP = 0.1  # seconds between looks at whether a signal has come


def serve(port: int | None, opens_browser: bool) -> None:
    if port is not None and not 0 <= port <= LAST_PORT:
        raise FabricateError(f"There is no port {port}. Give one up to {LAST_PORT}, or 0 for any that is free.")

    # A signal is only noted, so that a second one cannot break off the clearing up.
    stops: list[int] = []

    def note(number: int, frame: object) -> None:
        stops.append(number)

    on_stop(note)
    signal.signal(signal.SIGINT, note)  # even if it was ignored, as in a script's background job

    with serving(port) as url:
        print(f"fabricate is at {url}", flush=True)
        print("Press Ctrl-C to stop. Download what you want to keep first.", flush=True)
        if opens_browser:  # in a thread, since some browsers do not return until they are closed
            threading.Thread(target=_open_browser, args=(url,), daemon=True).start()
        while not stops:
            time.sleep(NAP)


def _open_browser(url: str) -> None:
    with contextlib.suppress(webbrowser.Error):
        if webbrowser.open(url):
            return
    print("No browser could be started. Open the address above in one.", flush=True)
