"""The command line that builds what the page shows."""

import json
from collections.abc import Mapping

from fabricate.project.loading import FIELDS
from fabricate.project.shells import can_be_quoted, command_of, escaped

# The settings that `fabricate build` has a flag for. Any other is given with --set.
FLAGS = {
    "tiling.tiles": "--tiles",
    "tiling.file": "--tiling",
    "tiling.pdf_page": "--pdf-page",
    "tiling.method": "--method",
    "tiling.seed": "--seed",
    "surface.edge": "--edge",
    "surface.width": "--width",
    "paper.page": "--page",
    "paper.frame": "--frame",
    "products": "--only",
    "formats": "--formats",
}
SWITCH_FLAGS = {"tiling.largest": "--largest", "tiling.crop": "--crop"}  # these can only turn a setting on


def command(template: str, values: Mapping[str, str]) -> str:
    """For this system's shells. `values` are the changed settings as typed, and an upload's is its file name."""
    words = ["fabricate", "build", template]
    for key in FIELDS:  # in a fixed order, whichever the user changed first
        if key in values:
            words += _arguments(key, values[key])
    return command_of(words)


def _arguments(key: str, text: str) -> list[str]:
    if key in SWITCH_FLAGS and text == "true":
        return [SWITCH_FLAGS[key]]
    if key in FLAGS and can_be_quoted(text):
        return [FLAGS[key], text]
    reads_as_toml = text.lstrip().startswith(("'", '"', "["))
    if can_be_quoted(f"{key}={text}") and not reads_as_toml:
        return ["--set", f"{key}={text}"]
    in_quotes = f"{key}={json.dumps(text, ensure_ascii=False)}"
    return ["--set", in_quotes if can_be_quoted(in_quotes) else f"{key}:={escaped(text)}"]
