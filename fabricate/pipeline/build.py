"""The two ends that a job's files can have: kept in memory, or written to a folder."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fabricate.progress import Progress, quiet
from fabricate.project.catalogue import DEFAULT_TEMPLATE
from fabricate.project.user_files import at_home
from fabricate.tiling.model import Tiling

from .folder import mend, rebuilding
from .job import PROJECT_FILE, Job

RESOLVED_PROJECT_FILE = "project.resolved.toml"


@dataclass(frozen=True)
class Rendering:
    """A build in memory: the bytes of each file by its path, such as "paper/net.pdf", and the report."""

    files: dict[str, bytes]
    report: dict[str, Any]


@dataclass(frozen=True)
class Result:
    """A finished build: its folder, the files in it, and the contents of report.json."""

    folder: Path
    files: tuple[Path, ...]
    report: dict[str, Any]


def render(
    source: str | Path = DEFAULT_TEMPLATE,
    *,
    settings: Mapping[str, object] | None = None,
    tiling: Tiling | None = None,
    progress: Progress = quiet,
) -> Rendering:
    """Build in memory. Nothing is written, and builds in other threads do not interfere.

    Args:
        source: A template's name, or the path of a project file.
        settings: Values that override the source's, as in {"tiling.tiles": 60, "paper.page": "Letter"}.
        tiling: The tiling to lift, in place of the source's count of tiles or tiling file.
        progress: Called with the name of a stage and the share of it that is done.
            To cancel the build, raise any exception from it; that exception comes out of this call.

    Returns:
        The same files that `build` would write into an empty folder, less its list of checksums.

    Raises:
        FabricateError: The input is bad. The message names the cause and the cure.
    """
    job = Job(source, settings, tiling, progress)
    files = dict(job.files())
    return Rendering(files, job.report)


def build(
    source: str | Path = DEFAULT_TEMPLATE,
    out: str | Path | None = None,
    *,
    settings: Mapping[str, object] | None = None,
    tiling: Tiling | None = None,
    progress: Progress = quiet,
) -> Result:
    """Build as `render` does, into the folder `out`: by default output/NAME.

    Each file goes to disk as soon as it is made, so a large build is never held in memory whole.
    A build that is refused or cancelled leaves the folder as it was.
    While one build is writing to a folder, any other is refused there.

    Returns:
        The folder, the paths of the files in it, and the report.
    """
    if out is not None:
        mend(folder_for(source, out))  # first, since the project file and its inputs may lie there
    job = Job(source, settings, tiling, progress)
    return write_job(job, folder_for(source, out))


def folder_for(source: str | Path, out: str | Path | None) -> Path:
    return Path("output", Path(source).stem) if out is None else at_home(Path(out))


def write_job(job: Job, root: Path) -> Result:
    """Do the job's work, and swap its files into the folder once all are made."""
    with rebuilding(root) as folder:
        for name, data in job.files(folder.free_name):
            if name == PROJECT_FILE and folder.is_in_the_way(name, data):
                name = RESOLVED_PROJECT_FILE
                job.warnings.append(
                    f"project.toml is yours and was left as it is. This build's settings are in {name}."
                )
            folder.add(name, data)
    paths = tuple(root / name for name in folder.names)
    return Result(root, paths, job.report)
