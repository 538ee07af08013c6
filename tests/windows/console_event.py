"""Run under Wine: give the other processes of this Python a console's event, as Windows does. Wine has no way to.

Windows starts a thread at CtrlRoutine in each process, the newest first. Unless the event is a key, it kills the
process once that thread has ended.
"""

import ctypes
import sys
from ctypes import wintypes

CTRL_BREAK_EVENT = 1
ALL_ACCESS = 0x1FFFFF
PATIENCE_MS = 90_000  # Windows gives 5 seconds, but a test must pass on a busy machine
KILLED = 99

kernel32 = ctypes.WinDLL("kernel32")
kernel32.OpenProcess.restype = kernel32.CreateRemoteThread.restype = wintypes.HANDLE


def other_pythons():
    numbers, size = (wintypes.DWORD * 256)(), wintypes.DWORD()
    kernel32.K32EnumProcesses(numbers, ctypes.sizeof(numbers), ctypes.byref(size))
    for number in set(numbers) - {0, kernel32.GetCurrentProcessId()}:
        process = wintypes.HANDLE(kernel32.OpenProcess(ALL_ACCESS, False, number))
        name = ctypes.create_unicode_buffer(260)
        kernel32.QueryFullProcessImageNameW(process, 0, name, ctypes.byref(wintypes.DWORD(len(name))))
        if name.value == sys.executable:
            yield process


def start_time(process):
    times = [ctypes.c_uint64() for _ in range(4)]
    kernel32.GetProcessTimes(process, *map(ctypes.byref, times))
    return times[0].value


event = int(sys.argv[1])
processes = sorted(other_pythons(), key=start_time, reverse=True)
for process in processes:
    routine = ctypes.WinDLL("kernelbase").CtrlRoutine
    thread = kernel32.CreateRemoteThread(process, None, ctypes.c_size_t(0), routine, ctypes.c_void_p(event), 0, None)
    if event != CTRL_BREAK_EVENT:
        kernel32.WaitForSingleObject(wintypes.HANDLE(thread), PATIENCE_MS)
        kernel32.TerminateProcess(process, KILLED)
print(len(processes))
