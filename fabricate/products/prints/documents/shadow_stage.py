"""What a torch needs to throw a print's whole shadow: a wall behind the print, and a book under it.

The torch is level with the print's centre, so its lower rays run downhill, and a table would catch them. On a book
they clear the table. They clear the book too, if the print stands along its back edge.
"""

import math
from typing import NamedTuple

import numpy as np
from trimesh import Trimesh
from trimesh.creation import box

from fabricate.geometry.arrays import Floats

WALL_AWAY = 1.3  # times the print's length, so that it does not hide its shadow from a person beside the torch
BOOK_DEPTH = 0.5  # of the print's length
# In mm.
WALL_STEP, BOOK_STEP = 50, 10  # to which the wall's distance and the book's thickness are rounded up
LEAST_BOOK = 20


class Stage(NamedTuple):
    wall: float  # how far it is behind the print's centre
    thickness: float  # of the book
    book: Trimesh  # in the view frame


def stage_for(points: Floats, face_axes: Floats, torch: float) -> Stage:
    """`face_axes` run along the print's face and out of it. All is in the view frame, with the torch on +z."""
    along, off = face_axes @ points.T
    length = float(np.ptp(along))
    wall = math.ceil(WALL_AWAY * length / WALL_STEP) * WALL_STEP

    _, y, z = points.T
    lowest_shadow = (y * (torch + wall) / (torch - z)).min()
    thickness = max(math.ceil((y.min() - lowest_shadow) / BOOK_STEP) * BOOK_STEP, LEAST_BOOK)

    front = max(off.max(), off.min() + BOOK_DEPTH * length)
    book = box(bounds=[(along.min(), y.min() - thickness, off.min()), (along.max(), y.min(), front)])
    book.vertices = book.vertices @ np.array([face_axes[0], (0, 1, 0), face_axes[1]])
    return Stage(wall, thickness, book)
