"""A viewer at a finite distance."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Floats
from fabricate.messages import Entry, Key, Message
from fabricate.project.values.units import LONGEST, round_up

from .model import Surface

NEAREST = 2.0  # in radii of the model; any nearer, and the far tiles grow to over twice their size
EYE_STEP = 1.1  # from each distance that is tried as a cure to the next
USUAL_DISTANCE = 3000.0  # mm; across a room
TOLERATED_SHIFT = 0.25  # in tile edges; a chosen measure of how far an eye may stray
GOOD_PICTURE = 0.1  # tile edges; the cover of a paper model says "a tenth"
DISTANCE_STEP = 100  # mm, to which a distance is rounded up


def _nearest(surface: Surface) -> float:
    """The least distance that an eye may have from the model's centre, in mm."""
    radius = float(np.linalg.norm(surface.points, axis=1).max())
    return round_up(NEAREST * radius)


def _check_distance(surface: Surface, key: str, distance: float) -> None:
    nearest = _nearest(surface)
    if distance < nearest and nearest > LONGEST:
        message = Message(
            "{key} is inside or too near the model. Give a smaller model, or leave it unset.", key=Key(key)
        )
        raise FabricateError(message, cure={key: None})
    if distance < nearest:
        words = "{entry} is inside or too near the model. Give at least {nearest:g} mm, or a smaller model."
        raise FabricateError(Message(words, entry=Entry(key, f"{distance:g} mm"), nearest=nearest), cure={key: nearest})


def corrected(surface: Surface, eye: float) -> Surface:
    """The surface reshaped so that it shows the exact tiling from (0, 0, eye).

    The map p ↦ p / (1 + z/eye) undoes the perspective. It is projective, so faces stay flat and convex.
    """
    _check_distance(surface, "surface.eye", eye)
    return replace(surface, points=reshaped(surface.points, eye), eye=eye)


def reshaped(points: Floats, eye: float) -> Floats:
    """Where the correction for this eye point takes these points."""
    heights = points[..., 2:]
    return np.asarray(points / (1 + heights / eye))


def uncorrected(surface: Surface) -> Surface:
    """The surface as it was before it was given an eye point."""
    if not surface.eye:
        return surface
    heights = surface.points[:, 2:]
    return replace(surface, points=surface.points / (1 - heights / surface.eye), eye=None)


def nearest_eye(surface: Surface, suits: Callable[[Surface], bool]) -> float:
    """The first distance at which the surface suits, in steps outwards from its own eye point."""
    assert surface.eye
    plain = uncorrected(surface)
    eye = round_up(surface.eye * EYE_STEP)
    while not suits(corrected(plain, eye)):
        eye = round_up(eye * EYE_STEP)
    return eye


def resized(surface: Surface, factor: float) -> Surface:
    """The surface that another edge or width would give. Any eye point stays where it is."""
    plain = uncorrected(surface).scaled(factor)
    return corrected(plain, surface.eye) if surface.eye else plain


def viewing_distance(surface: Surface, wanted: float | None) -> float:
    """Where the viewer stands, in mm: at the surface's own eye point, or as `wanted`, or at a usual distance."""
    if surface.eye:
        return surface.eye
    if wanted:
        _check_distance(surface, "surface.distance", wanted)
        return wanted
    return max(USUAL_DISTANCE, _nearest(surface))


def distortion(surface: Surface, distance: float) -> float:
    """The farthest that a vertex appears from its place in the tiling, in mm, to an eye at this distance."""
    appears = replace(surface, eye=distance).seen(surface.points)
    belongs = surface.seen(surface.points)
    shifts = np.linalg.norm(appears - belongs, axis=1)
    return float(shifts.max())


def reported_distance(surface: Surface, wanted: float | None) -> float:
    """The distance at which distortion is reported. A surface with an eye point may be asked about another."""
    if surface.eye and wanted:
        return max(wanted, _nearest(surface))
    return viewing_distance(surface, wanted)


def leeway(surface: Surface, eye: float) -> float:
    """How far the eye may stray from its point, in mm and any way, before a vertex shifts by TOLERATED_SHIFT.

    A step s shifts a vertex at height z, seen at radius r, by at most s·|z|·√(1 + r²/eye²) / (eye − z − s).
    This solves that for s.
    """
    allowed = TOLERATED_SHIFT * surface.edge
    heights = surface.points[:, 2]
    radii = np.linalg.norm(surface.seen(surface.points), axis=1)
    levers = abs(heights) * np.hypot(1, radii / eye)
    steps = allowed * (eye - heights) / (levers + allowed)
    return float(steps.min())


def least_distance(surface: Surface, allowed: float) -> float:
    """The distance, in mm, from which on the distortion is at most `allowed` mm.

    From distance d, a vertex at radius r and height z appears r·|z| / (d − z) from its place. This solves that for d.
    """
    radii = np.linalg.norm(surface.points[:, :2], axis=1)
    heights = surface.points[:, 2]
    distances = heights + radii * abs(heights) / allowed
    return max(float(distances.max()), _nearest(surface))


def distance_in_hand(surface: Surface) -> float:
    """Where a print's guide puts the eye, in mm: as near as the picture tolerates, since a print is small."""
    return surface.eye or least_distance(surface, TOLERATED_SHIFT * surface.edge)


def distance_on_shelf(surface: Surface) -> float:
    """Where a paper model's cover puts the eye, in mm: far enough for a good picture."""
    if surface.eye:
        return surface.eye
    return math.ceil(least_distance(surface, GOOD_PICTURE * surface.edge) / DISTANCE_STEP) * DISTANCE_STEP
