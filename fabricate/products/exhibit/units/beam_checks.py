"""Beam checks of the units: a hand pushes or pulls one panel, at the worst place and in the worst direction."""

import numpy as np
import shapely

from ..parts.hardware import NUT_DEPTH
from ..parts.loads import BEARING, EMBEDMENT, SHEAR, Check, bending, direct, worst
from ..parts.part import TOUCH, Part
from .unit import Unit

PANELS = "exhibit.thickness"
BRACKETS = "exhibit.bracket_thickness"
FAR = 1e4  # mm
WASHER_SEAT = 2.9  # the least area of a washer's face, in diameters of its bolt squared (ISO 7089, M3 to M8)


def unit_checks(units: list[Unit], hand: float) -> list[Check]:
    """The worst unit for each check, under a hand of this many N."""
    checks = []
    for check in (_panel, _plates, _tail, _wedge, _wedge_seat, _washer, _nut):
        found = [each for unit in units for each in check(unit, hand)]
        if found:
            checks.append(worst(found))
    return checks


def _width(part: Part, x: float) -> float:
    """The wood across a plate of a bracket, at one place along it."""
    return float(part.outline.intersection(shapely.LineString([(x, -FAR), (x, FAR)])).length)


def _arm(plate: Part) -> float:
    return float(plate.outline.bounds[3])


def _length(unit: Unit) -> float:
    """From the middle of the panel to the board. The wedge lies just behind that, and its thickness is counted in."""
    return float(-unit.stem.own(unit.wedge.pose[:3, 3])[0])


def _panel(unit: Unit, hand: float) -> list[Check]:
    """The tip that is farthest from the middle is a cantilever from the cross's end. The hand is spread over it."""
    panel = unit.panel
    face = panel.upper_face
    corners = shapely.get_coordinates(face.exterior)
    middle = np.array(face.centroid.coords[0])
    tip = corners[np.linalg.norm(corners - middle, axis=1).argmax()]
    outwards = (tip - middle) / np.linalg.norm(tip - middle)
    cross = np.concatenate([panel.own(plate.corners) for plate in (unit.stem, unit.brace)])
    bearing = cross[abs(cross[:, 2] - panel.thickness) < 2 * TOUCH, :2]
    root = middle + outwards * ((bearing - middle) @ outwards).max(initial=0)

    sideways = outwards[::-1] * (-FAR, FAR)
    width = face.intersection(shapely.LineString([root - sideways, root + sideways])).length
    if not width:  # the cross reaches the very tip
        return []
    overhang = face.intersection(shapely.Polygon([root - sideways, root + sideways, root + FAR * outwards]))
    lever = float((overhang.centroid.coords[0] - root) @ outwards)
    load = f"{hand:g} N spread over its tip"
    return [bending(f"panel {panel.name}", load, hand * lever, width, panel.thickness, PANELS)]


def _plates(unit: Unit, hand: float) -> list[Check]:
    """Stem and brace are cantilevers from the board, each bent in its own plane, less the slot that halves it."""
    load = f"{hand:g} N sideways on the panel"
    moment = hand * _length(unit)
    return [
        bending(f"bracket {plate.name}", load, moment, plate.thickness, 2 * _arm(plate) - plate.thickness, BRACKETS)
        for plate in (unit.stem, unit.brace)
    ]


def _tail_pull(unit: Unit, hand: float) -> float:
    """Pushed sideways, a bracket turns about the edge of its foot, and the tail holds it down."""
    return hand * max(1, _length(unit) / min(_arm(unit.stem), _arm(unit.brace)))


def _tail(unit: Unit, hand: float) -> list[Check]:
    """The wedge could shear out the wood beyond its window, along two planes."""
    stem = unit.stem
    window = min(stem.outline.interiors, key=lambda ring: ring.bounds[0])
    area = 2 * (window.bounds[0] - stem.outline.bounds[0]) * stem.thickness
    load = f"{hand:g} N sideways on the panel"
    return [direct(f"tail of {stem.name}, in shear", load, _tail_pull(unit, hand), area, SHEAR, BRACKETS)]


def _wedge(unit: Unit, hand: float) -> list[Check]:
    """The tail could shear through the wedge on either side of itself."""
    wedge = unit.wedge
    load = f"{hand:g} N sideways on the panel"
    pull = _tail_pull(unit, hand)
    return [
        direct(f"wedge {wedge.name}, in shear", load, pull, 2 * _width(wedge, 0) * wedge.thickness, SHEAR, BRACKETS)
    ]


def _wedge_seat(unit: Unit, hand: float) -> list[Check]:
    """The wedge and the tail could crush each other where they cross."""
    area = unit.wedge.thickness * unit.stem.thickness
    load = f"{hand:g} N sideways on the panel"
    return [direct(f"wedge {unit.wedge.name}, in bearing", load, _tail_pull(unit, hand), area, EMBEDMENT, BRACKETS)]


def _bolt_pulls(unit: Unit, hand: float) -> list[tuple[float, float]]:
    """The pull on each bolt of a panel, and its diameter. A hand on the tip levers the panel over the cross's end."""
    bolts = [each for each in unit.fasteners if "bolt" in each.hardware[0]]
    reach = float(shapely.minimum_bounding_radius(unit.panel.outline))
    lever = min(_arm(unit.stem), _arm(unit.brace))
    return [(hand * max(1, reach / lever - 1) / len(unit.fasteners), bolt.diameter) for bolt in bolts]


def _washer(unit: Unit, hand: float) -> list[Check]:
    member = f"panel {unit.panel.name}, under a washer"
    load = f"{hand:g} N on its tip"
    return [
        direct(member, load, pull, WASHER_SEAT * size**2, BEARING, BRACKETS) for pull, size in _bolt_pulls(unit, hand)
    ]


def _nut(unit: Unit, hand: float) -> list[Check]:
    """A nut could shear out the wood between itself and the panel."""
    member = f"nut in {unit.stem.name}, in shear"
    load = f"{hand:g} N on the panel's tip"
    return [
        direct(member, load, pull, 2 * NUT_DEPTH * size * unit.stem.thickness, SHEAR, BRACKETS)
        for pull, size in _bolt_pulls(unit, hand)
    ]
