"""The kinds of thing that a product offers to the formats. A product says what it has, and not how it is written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from fabricate.drawing.page import TILE_TINTS, Page
from fabricate.geometry.arrays import Floats, Ints

from .slicing import ORDINARY, Slicing

if TYPE_CHECKING:
    from trimesh import Trimesh

    from fabricate.drawing.text.fonts import Typeface

Files = Iterator[tuple[str, bytes]]  # paths in the build folder with their contents, made as they are asked for
FlipEdge = Literal["long", "short"]  # of the paper, when it is printed on both sides


@dataclass(frozen=True)
class Booklet:
    """Pages to print together."""

    pages: Sequence[Page]
    typeface: "Typeface"
    title: str
    flip_edge: FlipEdge | None = None  # if they are meant for both sides of the paper


@dataclass(frozen=True)
class Drawing:
    """One page to look at or edit."""

    page: Page
    typeface: "Typeface | None" = None  # with it, texts lie as they do in a PDF


@dataclass(frozen=True)
class Toolpaths(Drawing):
    """A page whose layers are work for a cutting machine."""


@dataclass(frozen=True)
class Polygons:
    """Flat faces in millimetres, which need not enclose anything."""

    points: Floats
    faces: Ints | Sequence[Sequence[int]]


@dataclass(frozen=True)
class Solid:
    """A closed mesh to print, lying as on the bed."""

    mesh: "Trimesh"


@dataclass(frozen=True)
class PaintedSolid(Solid):
    """A solid whose triangles take filaments by their roles."""

    has_tiles: bool  # without tiles it is all of one filament
    colours: Sequence[str] = TILE_TINTS  # of the tiles
    two_filaments: bool = False  # the body takes the filament of the wide tiles
    one_filament: bool = False  # in spite of its tiles, as a vase is
    slicing: Slicing = ORDINARY
    thumbnail: bytes | None = None  # a PNG


@dataclass(frozen=True)
class Showpiece:
    """A painted solid to look at in a 3D program."""

    mesh: "Trimesh"
    colours: Sequence[str] = TILE_TINTS  # of the tiles


@dataclass(frozen=True)
class PlacedSolids:
    """Closed solids in their places. Each is a name, a colour, points in millimetres with y up, and triangles."""

    solids: Sequence[tuple[str, str, Floats, Ints]]
