"""A first look at a file that was dropped on the page. It runs in a worker, since a file can be slow to read."""

import contextlib
from pathlib import Path, PureWindowsPath
from typing import Any

from fabricate.drawing.picture_formats.table import is_picture
from fabricate.errors import FabricateError
from fabricate.messages import Key, Message
from fabricate.pipeline.preview import Preview
from fabricate.progress import Progress
from fabricate.project.catalogue import DEFAULT_TEMPLATE, templates
from fabricate.project.loading import load_without_files
from fabricate.project.settings import RIVALS, Settings
from fabricate.tiling.files.table import holds_pdf, read

from ..views.form import values_of
from ..views.gallery import as_opened
from ..views.labels import in_labels

PROJECT_ENDING = ".toml"
FONT_ENDINGS = (".ttf", ".otf", ".ttc", ".woff", ".woff2")
# A file so named goes to the picture's reader whatever it holds, which can then say what is wrong with it.
PICTURE_ENDINGS = (".png", ".jpg", ".jpeg", ".jfif", ".gif", ".webp", ".bmp", ".tif", ".tiff", ".heic", ".avif")
LARGEST_BIT_ARRAY = 200_000  # bytes; a larger PNG is taken for a picture without being read
KINDS = {"tiling.file": "a tiling", "paper.picture": "a picture", "font": "a font"}
DRAWING_ENDINGS = (".svg", ".svgz", ".pdf", ".ai", ".eps", ".dxf")
OFFICE_ENDINGS = (".doc", ".docx", ".ppt", ".pptx", ".odt", ".odp", ".odg")  # where a school often keeps its logo
AS_A_PICTURE = "To show a logo or another drawing as a picture on the model, save it as PNG and use that."


def suited_setting(name: str, path: Path, progress: Progress) -> str:
    """The key of the setting that the upload of this name suits."""
    if holds_pdf(path):
        return "tiling.file"
    ending = Path(name).suffix.lower()
    if ending in FONT_ENDINGS:
        return "font"
    if ending == ".png" and _is_bit_array(path):
        return "tiling.file"
    return "paper.picture" if ending in PICTURE_ENDINGS or is_picture(path) else "tiling.file"


def hint_for(setting: str, name: str, path: Path) -> str:
    """What to tell someone who may have meant this file for another setting."""
    is_drawing = name.lower().endswith(DRAWING_ENDINGS + OFFICE_ENDINGS) or holds_pdf(path)
    return AS_A_PICTURE if is_drawing and setting == "tiling.file" else ""


def fault_in(path: Path, setting: str, progress: Progress) -> str:
    """Why no model can use the file for this setting, or "" if some can."""
    reader = "viewer" if setting == "tiling.file" else "paper"  # the product that reads it with the least work
    try:
        with contextlib.chdir(path.parent):  # so that a refusal shows the name alone
            Preview(DEFAULT_TEMPLATE, {setting: path.name, "products": reader})
    except FabricateError as refusal:
        if refusal.setting == setting and not refusal.cure:
            return in_labels(refusal.message)
    return ""


def _is_bit_array(path: Path) -> bool:
    if path.stat().st_size > LARGEST_BIT_ARRAY:
        return False
    try:
        read(path, largest=True, notes=[])
    except FabricateError:
        return False
    return True


def opened_project(path: Path, progress: Progress) -> dict[str, Any]:
    """A project file as the nearest template, the values that differ from it, and notes for the user."""
    notes: list[str] = []
    with contextlib.chdir(path.parent):  # so that a refusal shows the name alone
        settings, files = load_without_files(Path(path.name), notes)
    changes = {name: _changes(as_opened(name), settings) for name in (DEFAULT_TEMPLATE, *templates())}
    nearest = min(changes, key=lambda name: len(changes[name]))
    for key, file in files.items():
        name = PureWindowsPath(file).name  # which splits at either kind of slash
        words = "The project uses the file {name:.80} for {key}. Drop that file in too."
        notes.append(Message(words, name=name, key=Key(key)))
    return {"template": nearest, "values": changes[nearest], "notes": [in_labels(note) for note in notes]}


def _changes(template: Settings, project: Settings) -> dict[str, str]:
    usual = values_of(template)
    wanted = values_of(project)
    changes = {key: text for key, text in wanted.items() if text != usual[key]}
    for rivals in RIVALS:
        if any(changes.get(key) for key in rivals):  # setting one takes the other away by itself
            changes = {key: text for key, text in changes.items() if text or key not in rivals}
    return changes
