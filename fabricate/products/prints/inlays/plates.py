"""Laying inlays face up on plates, in rows that read like a page, so that the maker can count along to one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fabricate.geometry.arrays import Floats, apply, as_points, unit
from fabricate.geometry.sheet_check import require_laid_apart
from fabricate.products.cures.faults import Fault, scaled_by
from fabricate.surface.model import Surface

from ..solid.bed import SPARE, Size
from .shapes import NO_INLAYS, Inlays

USUAL_PLATE = (170.0, 170.0)  # mm, if no bed is given: a 180 mm bed, less room for a skirt
GAP = 2.0  # mm between inlays, for the corner of a scraper


class Laid(NamedTuple):
    """One inlay on its plate."""

    tile: int
    label: str
    transform: Floats  # 4 × 4, from the view frame to the plate
    outline: Floats  # its face's four corners on the plate, in the order of the tile's


def lay_on_plates(inlays: Inlays, labels: Sequence[str], bed: Size | None, surface: Surface) -> list[list[Laid]]:
    """The inlays of each plate, in the order given. This is shelf packing: a row is filled, then the next begun."""
    lying = [
        _lying_flat(int(tile), label, outline, normal, inlays.thickness)
        for tile, label, outline, normal in zip(inlays.tiles, labels, inlays.outlines, inlays.normals)
    ]
    sizes = np.array([inlay.outline[:, :2].max(axis=0) for inlay in lying])
    length, width = _plate_size(sizes.max(axis=0), bed, surface)

    plates: list[list[Laid]] = [[]]
    left = top = row_height = 0.0  # `top` is measured from the back of the plate
    for inlay, (across, height) in zip(lying, sizes):
        if left + across > length:
            left = 0.0
            top += row_height + GAP
            row_height = 0.0
        if top + height > width:
            plates.append([])
            left = top = row_height = 0.0
        plates[-1].append(_shifted(inlay, left, -top - height))
        left += across + GAP
        row_height = max(row_height, height)
    plates = [_in_corner(plate) for plate in plates]
    for plate in plates:
        require_laid_apart([as_points(inlay.outline) for inlay in plate], (length, width))
    return plates


def _plate_size(largest: Floats, bed: Size | None, surface: Surface) -> Floats:
    if bed is None:
        return np.asarray(np.maximum(USUAL_PLATE, largest))
    if (largest > bed[:2]).any():
        cause = (
            f"Laid flat, the inlays need up to {largest[0]:.0f} x {largest[1]:.0f} mm each, which the bed cannot take."
        )
        raise Fault(cause, scaled_by(float((bed[:2] / largest).min()) * SPARE, surface), NO_INLAYS)
    return np.array(bed[:2])


def _lying_flat(tile: int, label: str, outline: Floats, normal: Floats, thickness: float) -> Laid:
    """Face up in the corner of the bed, with its longest side along x, which makes the lowest rows."""
    sides = np.roll(outline, -1, axis=0) - outline
    lengths = np.linalg.norm(sides, axis=1).round(6)  # so that rounding errors do not decide a tie
    along = unit(sides[lengths.argmax()])
    axes = np.array([along, np.cross(normal, along), normal])
    transform = np.eye(4)
    transform[:3, :3] = axes
    transform[:3, 3] = [0, 0, thickness] - (outline @ axes.T).min(axis=0)
    return Laid(tile, label, transform, apply(transform, outline))


def _shifted(inlay: Laid, x: float, y: float) -> Laid:
    shift = np.eye(4)
    shift[:2, 3] = x, y
    return inlay._replace(transform=shift @ inlay.transform, outline=apply(shift, inlay.outline))


def _in_corner(plate: list[Laid]) -> list[Laid]:
    front = min(inlay.outline[:, 1].min() for inlay in plate)
    return [_shifted(inlay, 0, -front) for inlay in plate]
