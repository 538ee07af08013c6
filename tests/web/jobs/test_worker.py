import sys
from functools import partial

import pytest
from dawdler import load_then_work
from greedy import reserve

from fabricate import FabricateError
from fabricate.web.jobs.worker import MOST_MEMORY, Worker


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to its cap")
def test_work_past_the_cap_on_memory_is_refused_and_the_next_is_done():
    worker = Worker()
    try:
        with pytest.raises(FabricateError, match=r"ran out of memory.*fewer tiles"):
            worker.run(partial(reserve, MOST_MEMORY), lambda status: None)
        assert worker.run(partial(reserve, 10**9), lambda status: None) == 10**9
    finally:
        worker.stop()


def test_the_clock_stands_while_a_library_loads_and_runs_during_the_work(tmp_path):
    loading, released = tmp_path / "loading", tmp_path / "released"
    (tmp_path / "slow_library.py").write_text(
        f"import os, time\nos.mkdir({str(loading)!r})\nwhile not os.path.exists({str(released)!r}): time.sleep(0.01)\n"
    )
    while_loading, while_working = [], []

    def watch(status):
        if status.stage == "working":
            while_working.append(status.seconds)
        elif loading.exists() and not released.exists():
            while_loading.append(status.seconds)
            if len(while_loading) == 5:
                released.touch()

    worker = Worker()
    try:
        assert worker.run(partial(load_then_work, tmp_path), watch) == "slow_library"
    finally:
        worker.stop()
    assert len(while_loading) == 5 and len(set(while_loading)) == 1
    assert while_working[-1] > while_loading[-1]
