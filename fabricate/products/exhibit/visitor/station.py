"""All that stands where the visitor does. What has no room is left out with a warning, and the exhibit still builds."""

import cmath
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats
from fabricate.messages import Message
from fabricate.products.cures.faults import Fault
from fabricate.project.settings import ExhibitSettings
from fabricate.surface.eye import corrected, nearest_eye
from fabricate.surface.model import Surface

from ..parts.choices import Choices
from ..parts.part import Part, Y, Z, hull
from ..parts.steps import Step
from ..parts.stock import Stock, thinner
from .barrier import Barrier, make_barrier
from .enclosure import POST_RADIUS, TO_THE_EYE, Wall, extent_along, fenced, in_plan, is_seen_through, kept_clear
from .post import CURE_SPARE, Post, crane_length, make_post
from .stool import CHILD_EYE, HIGHEST_STEP, make_stool
from .ways import Ways, ways_round

WHEELCHAIR_EYE = 1295.0  # mm; seated eyes are usually given as from 1,090 up to this
STANDING_EYE = 1500.0  # mm; that of an adult about 1.6 m tall
EYE_FOR_ALL = {"exhibit.eye_height": 1250.0}  # mm; over the barrier, and within a seated visitor's reach
STIFF_SHEET = 9.0  # mm; a judgement of the least that makes a steady post on the floor
LOWEST_LAYER = 1.0  # mm; corners this near the exhibit's lowest point belong to its base
BASE_DETAIL = 2.0  # mm; a smaller bend in the base's outline is no corner
STEP_BEHIND_EYE = 200.0  # mm to the step's middle, which is under a child who stands at the ring
# The lamp, in viewing distances. A lamp at the eye casts no shadow that the eye can see, so it is near there, but
# ahead of the visitor's head. It is a little to the left, where most panels face; found by trial.
LAMP = np.array([-0.1, 0.22, 0.92])


class Places(NamedTuple):
    """Points in the view frame."""

    eye: Floats  # the middle of the ring
    post: Floats  # on the floor or the table, straight below the eye
    step: Floats | None  # the middle of the children's step, on the floor, if there is one
    lamp: Floats

    @property
    def distance(self) -> float:
        return float(self.eye[2])


@dataclass(eq=False)
class Station:
    places: Places
    base: shapely.Polygon  # the hull of the exhibit's underside, as x and the distance ahead of the eye
    lowest: list[Part]  # the parts that make up that underside
    post: Post | None = None
    barrier: Barrier | None = None  # a table has none,
    ways: Ways | None = None  # nor these
    steps: list[Step] = field(default_factory=list)
    warnings: list[str | Fault] = field(default_factory=list)


def make_station(
    surface: Surface, exhibit: list[Part], distance: float, stock: Stock, options: ExhibitSettings, choices: Choices
) -> Station:
    """The post, the step and the barrier for an exhibit with these parts, seen from this distance, in this sheet."""
    corners = np.concatenate([part.face_corners for part in exhibit])
    plan = in_plan(corners, distance)
    underside = corners[:, 1].min() + LOWEST_LAYER
    base = hull(plan[corners[:, 1] < underside]).simplify(BASE_DETAIL)
    lowest = [part for part in exhibit if part.face_corners[:, 1].min() < underside]
    eye = distance * Z
    below_eye = eye - options.eye_height * Y
    station = Station(Places(eye, below_eye, None, LAMP * distance), base, lowest)
    if options.mount == "table":
        _add_post(station, surface, plan[:, 1].min(), stock, options)
        return station

    panels = np.concatenate([part.face_corners for part in exhibit if part.kind == "panel"])
    facing = TO_THE_EYE * cmath.rect(1, -math.atan(surface.slope))
    wall = Wall(facing, -extent_along(hull(plan), -facing)) if options.mount == "wall" else None
    clear = choices.once("room kept clear", lambda: kept_clear(panels, corners, distance, options.eye_height))
    station.barrier = make_barrier(fenced(clear, facing, wall), wall, panels, below_eye, choices)

    front = _front_of(clear)
    if front < crane_length(stock):
        station.warnings.append(_too_near(surface, corners, distance, stock, options))
    if is_seen_through(panels, options.eye_height):
        cause = Message("The eye is so low that it sees the panels through the barrier.")
        station.warnings.append(Fault(cause, EYE_FOR_ALL))
    _add_post(station, surface, front, stock, options)
    if station.post:
        station.warnings += _floor_warnings(station.post, stock, options)
        if options.eye_height > CHILD_EYE:
            middle = below_eye + STEP_BEHIND_EYE * Z
            station.steps.append(make_stool(middle, options.eye_height))
            station.places = station.places._replace(step=middle)

    furniture = [hull(in_plan(part.face_corners, distance)) for step in station.steps for part in step.parts]
    station.ways = ways_round(station.barrier, furniture, distance, facing)
    station.steps += station.barrier.steps
    return station


def _add_post(station: Station, surface: Surface, front: float, stock: Stock, options: ExhibitSettings) -> None:
    try:
        station.post = make_post(surface, station.places.eye, station.base, front, stock, options)
        station.steps += station.post.steps
    except Fault as why:
        cause = Message("The exhibit has no sighting post, since {why}.", why=why.message)
        smaller_post = {"exhibit.structure_thickness": thinner(stock)}  # with smaller bolts and joints
        station.warnings.append(Fault(cause, *(why.guesses or [smaller_post])))


def _front_of(clear: shapely.Polygon) -> float:
    """How far ahead of the eye the barrier round this floor begins."""
    return -extent_along(clear, TO_THE_EYE) - POST_RADIUS


def _too_near(surface: Surface, corners: Floats, distance: float, stock: Stock, options: ExhibitSettings) -> Fault:
    """A warning, with an eye point that has room. `corners` are those of the exhibit as it is now."""

    def has_room(farther: Surface) -> bool:
        assert farther.eye
        # Another eye point reshapes the surface. The base may grow by as much, both across the board and along it.
        growth = math.sqrt(2) * np.linalg.norm(farther.points - surface.points, axis=1).max()
        clear = kept_clear(farther.points, corners + growth * Z, farther.eye, options.eye_height)
        return _front_of(clear) >= crane_length(stock) + CURE_SPARE

    eye = nearest_eye(surface if surface.eye else corrected(surface, distance), has_room)
    cause = Message("The eye point is too near for the barrier to leave room for the sighting post and a wheelchair.")
    return Fault(cause, {"surface.eye": eye})


def _too_high(ring: float) -> Message:
    is_above_all = ring > STANDING_EYE + HIGHEST_STEP
    standing = " Many standing adults cannot reach it either, even on the step." if is_above_all else ""
    words = "The ring is {ring:g} mm high, and a wheelchair user's eye reaches about {seated:g} mm at most.{standing}"
    return Message(words, ring=ring, seated=WHEELCHAIR_EYE, standing=standing)


def _floor_warnings(post: Post, stock: Stock, options: ExhibitSettings) -> list[str | Fault]:
    warnings: list[str | Fault] = []
    if options.eye_height > WHEELCHAIR_EYE:
        warnings.append(Fault(_too_high(options.eye_height), EYE_FOR_ALL))
    if not post.knee_room:
        cause = Message(
            "The sighting post leaves no room for a wheelchair's knees. That takes an eye about 1.2 m high and "
            "a metre clear of the barrier, and a sheet of about 600x400 or more."
        )
        warnings.append(Fault(cause, EYE_FOR_ALL))
    if not post.cane_finds_it:
        warnings.append(
            "The sighting post's ring stands far out from anything that a blind visitor's cane would find, since the "
            "sheet is too small for an arm that reaches down. Keep the step under the ring."
        )
    if stock.nominal < STIFF_SHEET:
        cause = Message("A sighting post of {sheet:g} mm sheet will sway when it is touched.", sheet=stock.thickness)
        warnings.append(Fault(cause, {"exhibit.structure_thickness": STIFF_SHEET}))
    return warnings
