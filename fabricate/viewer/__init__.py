"""viewer.html: the surface in a browser, as one file that needs no network."""

import base64
import html
import json
from importlib.resources import files
from string import Template

from ..drawing.page import NARROW_TINT, WIDE_TINT
from ..surface.model import Surface


def viewer_bytes(surface: Surface, title: str, places: list[str]) -> bytes:
    """`places` say, for each tile, where the maker finds it."""
    arrays = {
        "points": surface.points.round(4).astype("<f4"),
        "faces": surface.faces.astype("<u4"),
        "wide": surface.wide,
    }
    model = {name: base64.b64encode(array.tobytes()).decode() for name, array in arrays.items()}
    data = json.dumps(model | {"eye": surface.eye, "places": places, "tints": [NARROW_TINT, WIDE_TINT]})
    page, script = (files(__package__).joinpath(name).read_text("utf-8") for name in ("page.html", "viewer.js"))
    return (
        Template(page).substitute(title=html.escape(title), data=data.replace("<", "\\u003c"), script=script).encode()
    )
