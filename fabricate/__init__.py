"""Penrose tilings as things that you can build. The names here are the public API; the rest is private."""

from .builder import Result, build
from .errors import FabricateError
from .project import templates

__all__ = ["FabricateError", "Result", "build", "templates"]
