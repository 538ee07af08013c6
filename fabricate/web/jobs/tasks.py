"""What the workers do. Each of these runs in a child process, which is why it may change the working folder."""

import contextlib
import json
import zipfile
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from fabricate.drawing.page import TILE_TINTS
from fabricate.pipeline.build import write_job
from fabricate.pipeline.job import PROJECT_FILE, Job
from fabricate.pipeline.manifest import MANIFEST
from fabricate.pipeline.preview import Preview, kept_tiling
from fabricate.products.viewer.model import model_of
from fabricate.progress import Progress
from fabricate.project.catalogue import templates
from fabricate.project.loading import load
from fabricate.project.settings import Settings
from fabricate.surface.picture import framing_of
from fabricate.tiling.files.writers import json_bytes

from ..orders import Order
from ..refusals import notes_json
from ..views import editor
from ..views.command_line import command
from ..views.downloads import model_name, tiling_name
from ..views.picture_frame import picture_frame
from ..views.results import facts
from .worker import Task

# What a build leaves in its folder.
FILES = "files"
ARCHIVE = "files.zip"
MODEL = "model.json"

QUICKEST_PACKING = 1  # the ZIP travels no further than this computer
MOST_LIGHT_TILES = 200  # a net or a print of this many takes a few seconds


class Built(NamedTuple):
    names: list[str]  # of the files, as in "paper/net.pdf"
    report: dict[str, Any]
    stem: str  # what the names of its downloads start with


class Edited(NamedTuple):
    board: dict[str, Any]
    file: bytes | None = None  # the new tiling, unless the board was only asked for
    name: str = ""  # of that file
    values: Mapping[str, str | None] = {}  # what else must change, for the request to build that file


def preview(order: Order, progress: Progress) -> str:
    """The answer to a preview as JSON, so that the server need not spend time on a large one."""
    with contextlib.chdir(order.folder):
        job = Preview(order.template, order.values)
    answer = {
        "model": model_of(job.surface, job.settings, []),
        **notes_json(job.warnings),
        "command": command(order.template, order.values),
        "facts": facts(job.surface_report),
        "frame": job.picture and picture_frame(job.picture, framing_of(job.settings.paper), job.surface),
        "light": _is_light(job.settings, len(job.tiling)),
    }
    return json.dumps(answer)


def _is_light(settings: Settings, tiles: int) -> bool:
    searches_long = "paper" in settings.products and settings.paper.effort == "best"
    return tiles <= MOST_LIGHT_TILES and "exhibit" not in settings.products and not searches_long


def warm_ups() -> list[Task[object]]:
    """A preview of each template, which loads the libraries that real previews will need."""
    return [partial(preview, Order(name, {}, Path())) for name in templates()]


def build(order: Order, folder: Path, progress: Progress) -> Built:
    """Build as the command line does, and add the viewer's model and a ZIP of the whole."""
    with contextlib.chdir(order.folder):
        job = Job(order.template, order.values, None, progress)
        result = write_job(job, folder / FILES)
        progress("Drawing the model", 0)
        left_out: list[str] = []
        model = model_of(job.surface, job.settings, job.made, left_out)
    (folder / MODEL).write_text(json.dumps(model), "utf-8")

    names = [path.relative_to(result.folder).as_posix() for path in result.files]
    with zipfile.ZipFile(folder / ARCHIVE, "w", zipfile.ZIP_DEFLATED, compresslevel=QUICKEST_PACKING) as archive:
        for done, name in enumerate([*names, MANIFEST]):
            progress("Packing the files", done / len(names))
            archive.write(result.folder / name, name)

    notes = [*job.warnings, *(note for note in left_out if note not in job.warnings)]  # viewer.html may have said it
    sources = [name for name in names if name == PROJECT_FILE or name.startswith("inputs/")]
    project = b"".join((result.folder / name).read_bytes() for name in sources)
    stem = model_name(order.template, job.settings, len(job.tiling), project)
    return Built(names, {**result.report, "warnings": notes}, stem)


def edit(order: Order, change: object, progress: Progress) -> Edited:
    """The editor's board, after the change if there is one."""
    with contextlib.chdir(order.folder):
        settings = load(order.template, order.values)
        if not settings.tiling.file:
            editor.check_size(settings.tiling.tiles)  # before the time is spent on making them
        before = kept_tiling(settings.tiling, [])
    colours = settings.colours or TILE_TINTS
    if change is None:
        return Edited(editor.board(before, colours))
    after = editor.edited(before, change)
    values = editor.values_for_file(settings, before, order.values)
    file = json_bytes(after)
    return Edited(editor.board(after, colours), file, tiling_name(order.template, settings, len(after), file), values)
