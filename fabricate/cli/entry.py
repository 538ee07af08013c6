"""Where the command starts and ends. It imports next to nothing, so that Ctrl-C is caught from the first moment."""

import atexit
import contextlib
import gc
import io
import logging
import os
import sys

from fabricate.errors import OUT_OF_MEMORY, FabricateError, is_out_of_memory

# A net is many small objects and no cycles, so the garbage collector may let this many pile up between searches.
OBJECTS_BETWEEN_COLLECTIONS = 1_000_000
NO_MEMORY = 1
BAD_INPUT = 2
SIGNALLED = 128  # a shell reports a signal as this plus its number
CTRL_C = 2  # the number of SIGINT


def main() -> None:
    interrupts: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        interrupts.append(number)
        # A closing terminal sends its signal twice, and the second must not break off the clearing up.
        if len(interrupts) == 1 or number == CTRL_C:
            raise KeyboardInterrupt

    try:
        import signal  # which is slow enough to be interrupted

        from .signals import on_stop

        for number in on_stop(interrupt):
            atexit.register(signal.signal, number, signal.SIG_IGN)  # once the work is done, there is none to stop
        code = _run()
    except KeyboardInterrupt:
        code = SIGNALLED + CTRL_C
    except Exception as error:
        if interrupts:  # a library that is interrupted as it loads may raise an error of its own instead
            code = SIGNALLED + CTRL_C
        elif is_out_of_memory(error):
            code = NO_MEMORY
            print(f"Error: {OUT_OF_MEMORY}", file=sys.stderr)
        else:
            raise
    if code == SIGNALLED + CTRL_C:
        code = SIGNALLED + interrupts[0] if interrupts else code
        with contextlib.suppress(OSError):  # the terminal may be gone
            print("Interrupted.", file=sys.stderr)
    sys.exit(code)


def _spare_last_collection() -> None:
    """Spare the search of every loaded library that Python makes as it ends.

    Solids need that search: the traceback of a refusal holds them in a cycle, and manifold3d reports any left over.
    """
    if "manifold3d" not in sys.modules:
        gc.freeze()


def _run() -> int:
    """Do what the command line says, and give the exit code."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(_spare_last_collection)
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
