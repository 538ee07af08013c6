"""A quick look at a build: its surface, its notes, and the refusals that need no waiting for."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fabricate.drawing.framing import Size
from fabricate.drawing.image_file import whole_photo
from fabricate.errors import about
from fabricate.products.table import Row
from fabricate.progress import quiet
from fabricate.project.loading import with_changes
from fabricate.project.settings import TilingSettings
from fabricate.project.user_files import read_bytes
from fabricate.surface.picture import check_on_tiling, framing_of, screen_jpeg
from fabricate.tiling.model import Tiling
from fabricate.tiling.source import tiling_for

from .job import LARGEST_INPUT_MB, Job, quick_to_set_up
from .manifest import checksum

SHOW_PICTURES = {"paper", "exhibit"}
SMALL_PIXELS = 750  # enough to find a face by; a JPEG of 48 million pixels is then decoded at an eighth of its size
KEPT = 8  # tilings, and small pictures


class SmallPicture(NamedTuple):
    jpeg: bytes  # written afresh from the pixels, so it does not say where a photo was taken
    size: Size  # gives its shape, which the JPEG's whole pixels round off


class Preview(Job):
    """A job that is only set up, and only as far as is quick. Take no files from it."""

    def __init__(self, template: str, overrides: Mapping[str, object]) -> None:
        super().__init__(template, overrides, None, quiet)

    def _tiling_for(self, wanted: TilingSettings) -> Tiling:
        return kept_tiling(wanted, self.warnings)

    def _set_up(self, rows: list[Row], template_keys: set[str]) -> None:
        picture = self.settings.paper.picture
        self.picture: SmallPicture | None = None  # if a product will show it
        if picture and any(row.name in SHOW_PICTURES for row in rows):
            with about("paper.picture"):
                self.picture = _small_picture(picture, _contents(picture))
        # The bare surface does not show the picture, and a product would decode it again after every change.
        self.settings = with_changes(self.settings, {"paper.picture": None})
        super()._set_up(quick_to_set_up(rows, len(self.tiling)), template_keys)
        self.settings = with_changes(self.settings, {"paper.picture": picture})
        if self.picture:
            check_on_tiling(self.picture.size, framing_of(self.settings.paper), self.surface)


def kept_tiling(wanted: TilingSettings, notes: list[str]) -> Tiling:
    """As `tiling_for`, but the last few are kept, since most changes of a setting leave the tiling as it was."""
    with about("tiling.file"):
        contents = _contents(wanted.file) if wanted.file else None
    tiling, its_notes = _tiling_and_notes(wanted, contents)
    notes += its_notes
    return tiling


@lru_cache(KEPT)
def _tiling_and_notes(wanted: TilingSettings, contents: str | None) -> tuple[Tiling, list[str]]:
    notes: list[str] = []
    return tiling_for(wanted, notes), notes


@lru_cache(KEPT)
def _small_picture(path: Path, contents: str) -> SmallPicture:
    image, size = whole_photo(path, SMALL_PIXELS)
    return SmallPicture(screen_jpeg(image), size)


def _contents(path: Path) -> str:
    """What the caches above need to tell apart two files of one name."""
    return checksum(read_bytes(path, LARGEST_INPUT_MB))
