"""Turn Windows' endings into SIGTERM: the closing of the console, logging off and shutting down.

Windows tells of each by a call in another thread, and kills the process when that call returns, or after about five
seconds. So our calls do not return, and the main thread has that long to clear up and exit.
"""

import _thread
import atexit
import ctypes
import functools
import signal
import sys
import threading
from ctypes import wintypes

assert sys.platform == "win32"

CONSOLE_ENDINGS = (2, 5, 6)  # CTRL_CLOSE_EVENT, CTRL_LOGOFF_EVENT and CTRL_SHUTDOWN_EVENT
WM_ENDSESSION = 0x16
GWLP_WNDPROC = -4  # where a window keeps the function that takes its messages
MESSAGE = (wintypes.HWND, wintypes.UINT, wintypes.WPARAM, wintypes.LPARAM)

kernel32 = ctypes.WinDLL("kernel32")
user32 = ctypes.WinDLL("user32")
user32.CreateWindowExW.restype = wintypes.HWND
user32.DefWindowProcW.argtypes = MESSAGE
user32.DefWindowProcW.restype = wintypes.LPARAM


@functools.cache  # once is enough
def signal_at_endings() -> None:
    kernel32.SetConsoleCtrlHandler(_on_console_event, True)
    atexit.register(_leave_console)
    threading.Thread(target=_keep_hidden_window, daemon=True).start()


def _leave_console() -> None:
    """Python cannot be called once it has ended."""
    kernel32.SetConsoleCtrlHandler(_on_console_event, False)


def _keep_hidden_window() -> None:
    """Once a process has loaded user32.dll, as ours does, only its windows hear of logging off and shutting down."""
    style = left = top = width = height = 0
    parent = menu = module = extra = None
    window = user32.CreateWindowExW(
        style, "STATIC", "fabricate", style, left, top, width, height, parent, menu, module, extra
    )
    if not window:  # there is no desktop to log off from
        return
    # A 32-bit Windows has only the older function.
    set_pointer = getattr(user32, "SetWindowLongPtrW", user32.SetWindowLongW)
    set_pointer(wintypes.HWND(window), GWLP_WNDPROC, _on_window_message)
    message = ctypes.byref(wintypes.MSG())
    while user32.GetMessageW(message, None, 0, 0) > 0:
        user32.DispatchMessageW(message)


@ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)  # type: ignore[untyped-decorator]
def _on_console_event(event: int) -> bool:
    if event in CONSOLE_ENDINGS:
        atexit.unregister(_leave_console)  # which would wait for this call to return
        _stop_and_wait()
    return False  # Ctrl-C and Ctrl-Break go on to Python, which has signals for them


@ctypes.WINFUNCTYPE(wintypes.LPARAM, *MESSAGE)  # type: ignore[untyped-decorator]
def _on_window_message(window: int, message: int, is_ending: int, detail: int) -> int:
    if message == WM_ENDSESSION and is_ending:  # it also comes when the user has called the ending off
        _stop_and_wait()
    answer: int = user32.DefWindowProcW(window, message, is_ending, detail)
    return answer


def _stop_and_wait() -> None:
    _thread.interrupt_main(signal.SIGTERM)
    threading.Event().wait()
