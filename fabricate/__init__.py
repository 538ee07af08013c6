"""Penrose tilings as things that you can build. These names and fabricate.maths are the public API."""

from .builder import Result, build
from .errors import FabricateError
from .project import templates
from .tiling.model import Tiling
from .tilings import generate, make_tiling, read_tiling, write_tiling

__all__ = [
    "FabricateError",
    "Result",
    "Tiling",
    "build",
    "generate",
    "make_tiling",
    "read_tiling",
    "templates",
    "write_tiling",
]
