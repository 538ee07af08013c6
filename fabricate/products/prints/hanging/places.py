"""How many keyholes a model hangs by, and where they go.

A light model hangs from one, straight above its centre of mass. Any other hangs from a pair, one on each side
of that centre. More are added greedily: until every part has a keyhole or touches a part that has one, and then in
the widest gaps, until there are enough for the weight. A seat is a place where a keyhole's middle can go.
"""

import math

import numpy as np
import shapely

from fabricate.geometry.arrays import Flags, Ints, Point
from fabricate.geometry.mesh import moved
from fabricate.geometry.regions import inscribed_circle
from fabricate.messages import Message
from fabricate.products.cures.faults import Fault, other_sizes, scaled_by
from fabricate.project.values.units import plural

from ..estimate.mass import volume_and_centre
from ..estimate.slicer_model import filament_grams
from ..solid.bed import onto_bed
from ..solid.pocket_sizes import KEYHOLE_DEPTH
from ..solid.underside import Underside
from .keyhole import LOAD_GRAMS, REACH, SLOT, Keyhole, keyhole

BELOW_TOP = 0.15  # of the height over which a keyhole could go
PAIR_SPREAD = 0.28  # of the width, to each side; a beam sags least on supports that stand so
ROW_STEP = 1.0  # mm between the heights that are tried
SPACING = 2 * REACH  # mm; the least between two keyholes' middles
LEAST_RISE = 0.1  # of the model's height, from its centre of mass up to a lone screw; lower, it swings too easily
MOST_TILT = 1.0  # degrees
MOST_KEYHOLES = 500  # far more screws than anyone would line up; each takes longer to place than the last
ROOM_TO_BALANCE = 1.25  # times the size; a guess, which is repeated if it falls short

_NO_KEYHOLE = {"print.keyhole": False}
_ON_A_BOARD = "Glue it to a board if it is to stay as it is."


def hang(
    underside: Underside, region: shapely.Geometry, groups: list[Ints], density: float
) -> tuple[list[Keyhole], list[Fault]]:
    """Keyholes claimed within the region, and any warnings. `groups` are the tiles of each part, if it is split."""
    whole = underside.footprint(slice(None), 0)
    seats = underside.free_part(region).buffer(-REACH)
    if seats.is_empty:
        raise _too_small(underside, whole)
    grams, centre = _weight_and_centre(underside, density)
    needed = math.ceil(grams / LOAD_GRAMS)
    parts = _Parts(underside, groups)

    lone = _over_centre(seats, centre)
    is_enough = needed == 1 and _is_steady(lone, centre, whole) and not parts.loose([lone]).any()
    places = [lone] if is_enough else _pair(seats, centre, whole) or [lone]
    places = _with_parts_held(places, seats, parts)
    if needed <= MOST_KEYHOLES:
        places = _with_gaps_filled(places, seats, whole, needed)

    surface = underside.surface
    warnings = []
    if len(places) < needed:
        cause = Message(
            "The print weighs about {weight:.1f} kg and has only {keyholes}, of {load:g} kg each.",
            weight=grams / 1000,
            keyholes=plural(len(places), "keyhole"),
            load=LOAD_GRAMS / 1000,
        )
        lighter = scaled_by(math.sqrt(len(places) / needed), surface)  # the weight goes at least as the area
        warnings.append(Fault(cause, lighter, _NO_KEYHOLE, otherwise=_ON_A_BOARD))
    if len(places) == 1 and _tilt(lone, centre) > MOST_TILT:
        askew = "There is no room for a keyhole above the centre of mass, so the print will hang askew."
        warnings.append(Fault(askew, scaled_by(ROOM_TO_BALANCE, surface), _NO_KEYHOLE))
    if parts.loose(places).any():
        loose = "Some parts are far from a keyhole."
        warnings.append(Fault(loose, *other_sizes(surface), _NO_KEYHOLE, otherwise=_ON_A_BOARD))
    return [keyhole(underside, place) for place in places], warnings


class _Parts:
    """The parts' footprints, and which of them touch."""

    def __init__(self, underside: Underside, groups: list[Ints]) -> None:
        self.footprints = [underside.footprint(tiles, 0) for tiles in groups]
        twins = underside.surface.twins.reshape(-1, 4)
        part_of = np.zeros(len(twins), np.int64)
        for number, tiles in enumerate(groups):
            part_of[tiles] = number
        self.touching = np.eye(len(groups), dtype=bool)  # each part counts as touching itself
        for number, tiles in enumerate(groups):
            across = twins[tiles]
            self.touching[number, part_of[across[across >= 0] // 4]] = True

    def loose(self, places: list[Point]) -> Flags:
        """For each part, whether it is more than one joint away from all of these keyholes."""
        points = shapely.multipoints([(place.real, place.imag) for place in places])
        has_keyhole = np.array([footprint.intersects(points) for footprint in self.footprints], bool)
        return np.asarray(~self.touching[has_keyhole].any(axis=0))


def _weight_and_centre(underside: Underside, density: float) -> tuple[float, Point]:
    """The body's printed weight in grams, and its centre of mass over the underside."""
    mesh = underside.body.mesh()
    on_bed = moved(mesh, onto_bed(mesh, underside.axes, None))
    _, centre = volume_and_centre(mesh)
    x, y = underside.axes[:2] @ centre
    return filament_grams(on_bed, density), complex(x, y)


def _rows(seats: shapely.Geometry) -> list[float]:
    """The heights at which to try the first keyholes, nearest to the ideal first."""
    _, lowest, _, highest = seats.bounds
    ideal = highest - BELOW_TOP * (highest - lowest)
    return sorted(np.arange(lowest, highest, ROW_STEP).tolist(), key=lambda row: abs(row - ideal))


def _over_centre(seats: shapely.Geometry, centre: Point) -> Point:
    """A high seat straight above the centre of mass, or else the seat nearest to such a place."""
    rows = _rows(seats)
    for row in rows:
        if row > centre.imag and shapely.contains_xy(seats, centre.real, row):
            return complex(centre.real, row)
    return _nearest(seats, complex(centre.real, rows[0]))


def _tilt(place: Point, centre: Point) -> float:
    """By how many degrees a model turns when it hangs from this keyhole alone."""
    to_screw = place + 1j * SLOT / 2 - centre
    return abs(math.degrees(math.atan2(to_screw.real, to_screw.imag)))


def _is_steady(place: Point, centre: Point, whole: shapely.Geometry) -> bool:
    _, bottom, _, top = whole.bounds
    rise = place.imag + SLOT / 2 - centre.imag
    return _tilt(place, centre) <= MOST_TILT and bool(rise >= LEAST_RISE * (top - bottom))


def _pair(seats: shapely.Geometry, centre: Point, whole: shapely.Geometry) -> list[Point]:
    """A seat on each side of the centre of mass, if there is room: level and above it, or else just high up."""
    left, bottom, right, top = whole.bounds
    spread = PAIR_SPREAD * (right - left)
    on_left = seats & shapely.box(left, bottom, centre.real - REACH, top)
    on_right = seats & shapely.box(centre.real + REACH, bottom, right, top)
    if on_left.is_empty or on_right.is_empty:
        return []
    for row in _rows(seats):
        if row + SLOT / 2 <= centre.imag:
            continue
        level = shapely.LineString([(left, row), (right, row)])
        to_left = on_left & level
        to_right = on_right & level
        if not to_left.is_empty and not to_right.is_empty:
            middle = complex(centre.real, row)
            return [_nearest(to_left, middle - spread), _nearest(to_right, middle + spread)]
    middle = complex(centre.real, top)
    return [_nearest(on_left, middle - spread), _nearest(on_right, middle + spread)]


def _with_parts_held(places: list[Point], seats: shapely.Geometry, parts: _Parts) -> list[Point]:
    """Greedy set cover: each new keyhole goes in the middle of the part that touches the most loose parts."""
    places = list(places)
    untried = np.ones(len(parts.footprints), bool)
    while True:
        gains = parts.touching[:, parts.loose(places)].sum(axis=1)
        gains[~untried] = 0
        if not gains.any():
            return places
        best = int(gains.argmax())
        untried[best] = False
        footprint = parts.footprints[best]
        room = _clear_of(places, seats & footprint)
        if not room.is_empty:
            places.append(_nearest(room, complex(*footprint.centroid.coords[0])))


def _with_gaps_filled(places: list[Point], seats: shapely.Geometry, whole: shapely.Geometry, count: int) -> list[Point]:
    """Up to this count, each new keyhole goes as far as it can from the others and from the rim."""
    places = list(places)
    while len(places) < count:
        room = _clear_of(places, seats)
        if room.is_empty:
            break
        widest_gap = inscribed_circle(_clear_of(places, whole), tolerance=ROW_STEP)
        places.append(_nearest(room, widest_gap.centre))
    return places


def _clear_of(places: list[Point], region: shapely.Geometry) -> shapely.Geometry:
    points = shapely.multipoints([(place.real, place.imag) for place in places])
    return region.difference(points.buffer(SPACING))


def _nearest(region: shapely.Geometry, wanted: Point) -> Point:
    return complex(*shapely.shortest_line(region, shapely.Point(wanted.real, wanted.imag)).coords[0])


def _too_small(underside: Underside, whole: shapely.Geometry) -> Fault:
    larger = scaled_by((REACH + KEYHOLE_DEPTH) / inscribed_circle(whole).radius, underside.surface)
    return Fault("The underside is too small for a keyhole.", _NO_KEYHOLE, larger)
