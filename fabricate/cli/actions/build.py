"""fabricate build: do the job, and say what it made."""

from collections.abc import Mapping
from pathlib import Path

from fabricate.cli.terminal import progress_bar, warn
from fabricate.pipeline.build import Result, folder_for, write_job
from fabricate.pipeline.folder import mend
from fabricate.pipeline.job import Job
from fabricate.project.values.units import plural


def build(source: str, out: Path | None, overrides: Mapping[str, object]) -> None:
    if out is not None:
        mend(folder_for(source, out))  # first, since the project file and its inputs may lie there
    with progress_bar() as progress:
        job = Job(source, overrides, None, progress)
        result = write_job(job, folder_for(source, out))
    print(_summary(job, result))
    warn(job.warnings)


def _summary(job: Job, result: Result) -> str:
    """A line for the whole, and then each product's own lines."""
    tiles = plural(job.surface_report["tiles"], "tile")
    width, height = job.surface_report["seen_mm"]
    lines = [f"Built {tiles}, {width:.0f} x {height:.0f} mm as seen, in {result.folder}"]
    paths = {path.relative_to(result.folder).as_posix(): path for path in result.files}
    for line in job.summary:
        path = next((paths[name] for name in paths if name.startswith(line.file)), None)
        where = f"{path}: " if path else ""
        lines.append(f"  {line.label:<8}{where}{line.text}")
    return "\n".join(lines)
