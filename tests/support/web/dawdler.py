"""A task for a worker, which loads a library in the middle of its work."""

import sys
import time

NAP = 0.3  # seconds: several of the server's looks


def load_then_work(folder, progress):
    sys.path.insert(0, str(folder))
    import slow_library

    progress("working", 0)
    time.sleep(NAP)
    return slow_library.__name__
