"""However a build ends, it leaves no half-made folder and says one line at most."""

import signal
import subprocess
import sys

import pytest

BUILD_THAT_MEETS = """
import signal
from fabricate.pipeline.job import Job
whole = Job.files
def files(job, free_name):
    for name, data in whole(job, free_name):
        yield name, data
        if name == "surface.obj":
            {trouble}
Job.files = files
{before}
import fabricate.__main__
"""


def build_that_meets(trouble, folder, before=""):
    script = BUILD_THAT_MEETS.format(trouble=trouble, before=before)
    command = [sys.executable, "-c", script, "build", "--tiles", "3", "--only", "viewer", "-o", folder]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize("name", [name for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)])
def test_a_signal_clears_up(tmp_path, name):
    heeded = f"signal.signal(signal.{name}, signal.SIG_DFL)"
    done = build_that_meets(f"signal.raise_signal(signal.{name})", tmp_path / "out", heeded)
    assert (done.returncode, done.stderr) == (128 + getattr(signal, name), "Interrupted.\n")
    assert not list(tmp_path.iterdir())


SIGNAL_WHILE_CLEARING_UP = """
import shutil
remove = shutil.rmtree
def signal_and_remove(*arguments, **options):
    signal.raise_signal(signal.SIGTERM)
    remove(*arguments, **options)
shutil.rmtree = signal_and_remove
"""


def test_a_second_signal_does_not_break_off_the_clearing_up(tmp_path):
    trouble = f"exec({SIGNAL_WHILE_CLEARING_UP!r}, globals()); signal.raise_signal(signal.SIGTERM)"
    done = build_that_meets(trouble, tmp_path / "out")
    assert done.stderr == "Interrupted.\n"
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not hasattr(signal, "SIGHUP"), reason="Windows has no SIGHUP")
def test_a_build_under_nohup_outlasts_its_terminal(tmp_path):
    nohup = "signal.signal(signal.SIGHUP, signal.SIG_IGN)"
    done = build_that_meets("signal.raise_signal(signal.SIGHUP)", tmp_path, nohup)
    assert done.returncode == 0 and (tmp_path / "viewer.html").exists()


@pytest.mark.parametrize("trouble", ["bytearray(2**60)", "raise RuntimeError('std::bad_alloc')"])
def test_running_out_of_memory_gives_one_line(tmp_path, trouble):
    done = build_that_meets(trouble, tmp_path / "out")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "ran out of memory" in done.stderr
    assert not list(tmp_path.iterdir())


def test_solids_left_in_a_cycle_bring_no_leak_report(tmp_path):
    done = build_that_meets("import manifold3d; job.cycle = [job, manifold3d.Manifold.cube()]", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
