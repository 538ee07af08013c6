"""The print product: from the settings to the files in print/."""

from collections.abc import Callable

import numpy as np

from ..common import Files, Product, Progress, rounded
from ..objfile import obj_bytes
from ..settings import Settings
from ..surface.model import Surface
from .body import bed_axes, plaque
from .formats import stl_bytes
from .mesh import Mesh, rigid


def prepare(surface: Surface, settings: Settings) -> Callable[[Progress], Product]:
    def make(progress: Progress) -> Product:
        progress("Making the solid", 0)
        mesh, turn = plaque(surface, settings.print.thickness), bed_axes(surface.slope)
        transform = rigid(turn, -(mesh.points @ turn.T).min(axis=0))
        mesh = mesh.moved(transform)
        report = {"transform": rounded(transform, 9), "size_mm": rounded(np.ptp(mesh.points, axis=0))}
        return Product(report, _files(mesh, settings))

    return make


def _files(mesh: Mesh, settings: Settings) -> Files:
    if settings.writes("stl"):
        yield "print/model.stl", stl_bytes(mesh)
    if settings.writes("obj"):
        yield "print/model.obj", obj_bytes(mesh.points, mesh.triangles)
