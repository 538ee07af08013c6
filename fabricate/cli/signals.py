"""The signals that stop a command."""

import signal
import sys
from collections.abc import Callable

if sys.platform == "win32":
    from .windows_endings import signal_at_endings

# Ctrl-C, a request to end, the closing of the terminal, and Windows' Ctrl-Break. No system has all four.
NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


def on_stop(handler: Callable[[int, object], None]) -> list[int]:
    """Have each stop call the handler, and give their numbers. One that is ignored, as under nohup, stays so."""
    numbers = [getattr(signal, name) for name in NAMES if hasattr(signal, name)]
    heeded = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]
    for number in heeded:
        signal.signal(number, handler)
    if sys.platform == "win32":
        signal_at_endings()
    return heeded
