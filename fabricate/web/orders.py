"""What the page asks to have made: a template and some changed values, checked so that they name no path.

The work is done as the command line would do it in a folder that holds the uploads under their own names.
So messages and reports say "cat.jpg", as they would there, and never show where the server keeps its files.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from fabricate.errors import FabricateError, about
from fabricate.messages import Key, Message
from fabricate.project.catalogue import template_files
from fabricate.project.loading import FIELDS, FILE_KEYS, TEXT_KEYS

from .uploads import Uploads
from .views.gallery import opening_values

LONGEST_VALUE = 10_000  # characters; well over the placard's text, which has its own refusal


@dataclass(frozen=True)
class Order:
    template: str
    values: dict[str, str]  # by full key, as typed; a file setting holds the name of a file in `folder`
    folder: Path


def take_order(body: Mapping[str, object], uploads: Uploads, folder: Path) -> Order:
    """Check a request's JSON, and put the uploads that it names into the empty `folder`."""
    template = _checked_template(body.get("template"))
    values = opening_values(template) | _checked_values(body.get("values", {}))
    upload_ids = {key: values[key] for key in FILE_KEYS if values.get(key)}
    for key, upload_id in upload_ids.items():
        with about(key):
            name = uploads.get(upload_id).name
            while (folder / name).exists():  # a picture and a tiling may have the same name
                name = f"_{name}"
            uploads.copy(upload_id, folder / name)
        values[key] = name
    return Order(template, values, folder)


def _checked_template(name: object) -> str:
    known = template_files()
    if not isinstance(name, str) or name not in known:
        raise FabricateError(f"There is no template {name!r:.80}. Choose one of {', '.join(known)}.")
    return name


def _checked_values(values: object) -> dict[str, str]:
    """Only full keys pass. The loader knows other spellings too, and one of those could slip a path past us."""
    if not isinstance(values, dict):
        raise FabricateError('The values are not understood. Send them as in {"tiling.tiles": "60"}.')
    for key, value in values.items():
        if key not in FIELDS:
            raise FabricateError(f"There is no setting {key!r:.80}. Give its full key, such as tiling.tiles.")
        if not isinstance(value, str):
            message = Message("The value of {key} is not text. Send it as it would be typed.", key=Key(key))
            raise FabricateError(message, setting=key)
        if len(value) > LONGEST_VALUE:
            message = Message("The value of {key} is far too long. Give a shorter one.", key=Key(key))
            raise FabricateError(message, setting=key)
    typed = {key: values[key].strip() for key in FIELDS if key in values}
    return {key: text for key, text in typed.items() if text or _can_be_empty(key)}


def _can_be_empty(key: str) -> bool:
    """Whether an empty field means "none". Any other setting that is left empty is left to the template."""
    if key in FILE_KEYS:  # no template has a file, and naming even an empty one would take its count of tiles away
        return False
    default = FIELDS[key].default
    return default is None or isinstance(default, tuple) or key in TEXT_KEYS
