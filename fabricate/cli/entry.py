"""Where the command starts and ends. It imports next to nothing, so that Ctrl-C is caught from the first moment."""

import atexit
import gc
import io
import logging
import os
import sys

from fabricate.errors import FabricateError

# A net is many small objects and no cycles, so the garbage collector may let this many pile up between searches.
OBJECTS_BETWEEN_COLLECTIONS = 1_000_000
BAD_INPUT = 2
INTERRUPTED = 130  # as a shell reports Ctrl-C


def main() -> None:
    interrupts: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    try:
        import signal  # which is slow enough to be interrupted

        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, interrupt)
        atexit.register(signal.signal, signal.SIGINT, signal.SIG_IGN)  # once the work is done, there is none to stop
        code = _run()
    except KeyboardInterrupt:
        code = INTERRUPTED
    except Exception:
        if not interrupts:  # a library that is interrupted as it loads may raise an error of its own instead
            raise
        code = INTERRUPTED
    if code == INTERRUPTED:
        print("Interrupted.", file=sys.stderr)
    sys.exit(code)


def _run() -> int:
    """Do what the command line says, and give the exit code."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # spares the search of every loaded library that Python makes as it ends
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # spares a search of every installed package
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and idle threads spin as they wait
    logging.getLogger().addHandler(logging.NullHandler())  # or libraries would print their own remarks on a file
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may lack some of our signs
            stream.reconfigure(errors="backslashreplace")
    try:
        from .commands import app
        from .usage import run

        return run(app)
    except FabricateError as error:
        one_line = "\\n".join(str(error).splitlines())  # a name that is quoted may hold a line break
        print(f"Error: {one_line}", file=sys.stderr)
        return BAD_INPUT
