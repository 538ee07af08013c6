"""The sighting post: a ring round the eye point, on two cheeks that stand on a foot.

On the floor the cheeks lean towards the visitor like a crane, over a wheelchair's knees and footrests, and the foot
is screwed down. On a table they stand upright, and the foot runs on as a strip whose fork fits a corner of the base.
Lengths "ahead" run from the eye towards the exhibit.
"""

from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, unit
from fabricate.products.cures.faults import Fault
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import round_up
from fabricate.surface.model import Surface

from ..parts.hardware import Head, Screw, bolt_for, stock_length
from ..parts.joints import edge_joint
from ..parts.marking import engrave
from ..parts.part import TOUCH, Part, X, Y, Z, centred_pose, circle, hull, largest, pose_of, with_round_corners
from ..parts.steps import SITE, Fastener, Step
from ..parts.stock import Stock, fits, room_on
from .post_pieces import on_pieces, spliced

WORK = "post"
SLIDE_INTO_PLACE = "Slide the peephole along the table until the fork of its foot sits tight on the corner of the base."
SCREW_DOWN = (
    "Stand the post where floor-template.pdf puts it. Look through the ring, and shift the post until the dark lines "
    "are even all over. Only then drill, and screw its foot to the floor."
)

KNEE_HEIGHT = 685.5  # mm; the US Access Board asks for 27 inches over knees, and a cane finds no edge that is higher
CANE_OVERHANG = 305.0  # mm that it lets a thing on a post stand out beyond what a cane finds
EYE_RELIEF = 30.0  # mm that an eye may stay behind the ring, as with glasses, and still see the whole picture
ARM_FALL = 0.55  # mm down for each mm ahead, unless knees need it higher or the picture lower
ELBOW = 60.0  # mm from the arm's underside up to the column's top
LEDGE = 6  # bolt diameters of level edge at the arm's top, which keep wood over the ring's upper nut
LEAST_COLUMN = 250.0  # mm of height, for the joint with the front plate
FRONT_PLATE_WIDTH = 260.0  # mm, at its bottom
LEAST_AISLE = 30.0  # mm between the foot and the barrier, or on a table the exhibit
CURE_SPARE = 50.0  # mm added to a guess at a farther eye point, which also reshapes the exhibit

# The foot on the floor, in mm.
FOOT_WIDTH = 460.0
FOOT_AHEAD = 70.0  # of the column
TONGUE_WIDTH = 240.0  # it passes between a wheelchair's castors, and under its footrests
TONGUE_LENGTHS = (420.0, 300.0, 200.0, 100.0, 30.0)  # the longest that fits the sheet is taken
SCREW = 6.0
SCREW_DEPTH = 40.0  # in the floor
SCREW_INSET = 45.0
CORNER_RADIUS = 15.0

# The foot on a table, in mm.
PAD_BORDER = 45.0
STRIP_WIDTH = 50.0
FORK_RADIUS = 70.0

Spot = tuple[float, float]  # ahead, and y


class Form(NamedTuple):
    """The sizes of a post, in mm."""

    bore: float  # of the ring, at least
    rim: float  # the width of the ring's band
    spread: float  # between the cheeks
    neck: float  # the length of their joints with the ring's plate
    reach: float  # ahead to the column
    depth: float  # of the column
    keel: bool = False  # the arm comes down to knee height near the ring, where a cane finds it


CRANE = Form(bore=80, rim=35, spread=70, neck=150, reach=600, depth=140)  # no child's head passes this bore
KEELED_CRANE = CRANE._replace(keel=True)  # where the sheet is large enough
UPRIGHT = CRANE._replace(reach=0)  # where there is no room for the crane


def crane_length(stock: Stock) -> float:
    """The clear floor, in mm ahead of the eye, that a post needs to leave room for a wheelchair."""
    return stock.thickness / 2 + CRANE.reach + CRANE.depth + FOOT_AHEAD + LEAST_AISLE


class Post(NamedTuple):
    steps: list[Step]
    foot: Part  # whole, even if it is cut in pieces; its own x is the view's, and its y is ahead
    bore: float
    knee_room: bool
    cane_finds_it: bool


def make_post(
    surface: Surface, eye: Floats, base: shapely.Polygon, front: float, stock: Stock, options: ExhibitSettings
) -> Post:
    """The post, in the best form that has room. Raises a Fault.

    `base` is what the exhibit stands on, as x and ahead, and `front` is how far ahead the free floor ends.
    """
    if options.mount == "table":
        stout = max(1, stock.nominal / 6)  # thicker sheet takes larger bolts, which need longer joints
        forms = [Form(bore=25, rim=25 * stout, spread=40 * stout, neck=90 * stout, reach=0, depth=110 * stout)]
    else:
        forms = [KEELED_CRANE, CRANE, UPRIGHT]
    *better, last = (_PostBuilder(surface, eye, form, stock, options) for form in forms)
    for builder in better:
        try:
            return builder.build(base, front)
        except Fault:
            continue
    return last.build(base, front)


class _PostBuilder:
    def __init__(self, surface: Surface, eye: Floats, form: Form, stock: Stock, options: ExhibitSettings):
        self.eye = eye
        self.form = form
        self.stock = stock
        self.thickness = thickness = stock.thickness
        self.options = options
        self.on_table = options.mount == "table"
        self.room = room_on(options)

        # The picture as slopes from the eye.
        slopes = surface.points[:, :2] / (eye[2] - surface.points[:, 2:])
        widest = float(np.linalg.norm(slopes, axis=1).max())
        lowest = float(-slopes[:, 1].min())
        self.bore = float(np.ceil(max(form.bore, 2 * widest * (EYE_RELIEF + stock.nominal))))

        # The cheeks' outline: these are ahead,
        self.near = thickness / 2
        self.column = self.near + form.reach
        self.far = self.column + form.depth
        # and these are y.
        self.ground = -options.eye_height
        self.sole = self.ground + thickness
        self.shoulder = -self.bore / 2 - form.rim
        self.throat = self.shoulder - form.neck
        over_knees = max(self.throat - ARM_FALL * form.reach, self.ground + KNEE_HEIGHT)
        under_picture = self.shoulder / 2 - lowest * self.far
        self.top = min(min(over_knees, self.throat) + ELBOW, under_picture)
        self.elbow = min(self.top - ELBOW, self.throat)
        if form.keel:
            self.elbow = min(self.elbow, self.ground + KNEE_HEIGHT)
        self.cheek_x = (form.spread + thickness) / 2
        self.half_width = self.cheek_x + thickness / 2 + bolt_for(stock).washer

    def build(self, base: shapely.Polygon, front: float) -> Post:
        self._check_room(front)
        outline, approach = self._table_foot(base) if self.on_table else (self._floor_foot(), -Y)
        foot = self._part("VF", outline, pose_of(self.eye + self.ground * Y, X, -Z))
        cheeks = [self._cheek("VL", -1), self._cheek("VR", 1)]
        blanks = {part: part.outline for part in (foot, *cheeks)}

        soles = [(self.column, self.sole), (self.far, self.sole)]
        standing = [self._join(foot, cheek, soles, Y, Head.COUNTERSUNK) for cheek in cheeks]
        plates = [] if self.on_table else [self._front_plate(cheeks)]
        plates.append(self._ring(cheeks))
        screws = [] if self.on_table else self._screws(foot)
        if not all(fits(step.parts[0].outline, self.room) for step in plates):
            raise Fault("its plates do not fit the sheet")
        members = {foot: spliced(foot, blanks[foot], self.room, Head.COUNTERSUNK)}
        members |= {cheek: spliced(cheek, blanks[cheek], self.room, Head.BUTTON) for cheek in cheeks}

        steps = [step for member in members.values() for step in member.steps]
        text = "Under the post's foot, VF, countersink the four holes in line with its mortises. Lay it name upwards."
        steps.append(Step(text, WORK, members[foot].parts, -Y))
        for cheek, bolts in zip(cheeks, standing):
            text = f"Stand the cheek {cheek.name} in the foot, with its name outwards, and bolt it from below."
            steps.append(Step(text, WORK, members[cheek].parts, -Y, bolts))
        steps += plates
        parts = [part for step in steps if step.onto == WORK for part in step.parts]
        steps.append(Step(SLIDE_INTO_PLACE if self.on_table else SCREW_DOWN, SITE, parts, approach, screws))

        for step in steps:
            step.fasteners = [on_pieces(fastener, members) for fastener in step.fasteners]
        for part in parts:
            engrave(part, part.name)
        knee_room = self.form.reach > 0 and self.elbow >= self.ground + KNEE_HEIGHT - TOUCH
        return Post(steps, foot, self.bore, knee_room, self.form.keel or self.form.reach <= CANE_OVERHANG)

    def _check_room(self, front: float) -> None:
        lacking = self.far + (PAD_BORDER if self.on_table else FOOT_AHEAD) + LEAST_AISLE - front
        if lacking > 0:
            farther = round_up(self.eye[2] + lacking + CURE_SPARE)
            raise Fault("the eye is too near the exhibit", {"surface.eye": farther})
        least_column = self.form.neck / 2 if self.on_table else LEAST_COLUMN
        lacking = least_column - (self.elbow - self.sole)
        if lacking > 0:
            raise Fault("the eye is too low", {"exhibit.eye_height": round_up(self.options.eye_height + lacking)})

    def _part(self, name: str, outline: shapely.Polygon, pose: Floats) -> Part:
        return Part(name, "post", outline, pose, self.stock, apart=True)

    def _cheek(self, name: str, side: int) -> Part:
        """The left cheek, if `side` is -1, or the right. Each has its engraved face outwards."""
        underside = CANE_OVERHANG - self.thickness if self.form.keel else self.column  # where its slope ends
        profile = np.array(
            [
                (self.near, self.shoulder),
                (self.near, self.throat),
                (underside, self.elbow),
                (self.column, self.elbow),
                (self.column, self.sole),
                (self.far, self.sole),
                (self.far, self.top),
                (self.near + LEDGE * bolt_for(self.stock).diameter, self.shoulder),
            ]
        )
        outline = shapely.Polygon(profile * (side, 1)).simplify(TOUCH)
        pose = centred_pose(self.eye + X * side * self.cheek_x, -Z * side, Y, self.thickness)
        return self._part(name, outline, pose)

    def _join(self, plate: Part, cheek: Part, ends: list[Spot], direction: Floats, head: Head) -> list[Fastener]:
        """Join an edge of a cheek to a plate."""
        x = np.sign(cheek.pose[0, 3]) * self.cheek_x
        first, last = (self.eye + np.array([x, y, -ahead]) for ahead, y in ends)
        return edge_joint(plate, cheek, first, last, direction, head)

    def _ring(self, cheeks: list[Part]) -> Step:
        band = shapely.Point(0, 0).buffer(-self.shoulder, quad_segs=12)
        neck = shapely.box(-self.half_width, self.throat, self.half_width, self.shoulder)
        outline = band.union(with_round_corners(neck, self.thickness / 2)).convex_hull
        ring = self._part("VO", outline, centred_pose(self.eye, -X, Y, self.thickness))
        ring.cut(circle(np.zeros(2), self.bore))
        ends = [(self.near, self.throat), (self.near, self.shoulder)]
        bolts = [bolt for cheek in cheeks for bolt in self._join(ring, cheek, ends, -Z, Head.BUTTON)]
        return Step("Push the ring, VO, onto the tenons of both cheeks, and bolt it.", WORK, [ring], -Z, bolts)

    def _front_plate(self, cheeks: list[Part]) -> Step:
        """It ties the cheeks together, and spreads at the bottom to hold them upright."""
        short, long = self.room
        half_foot = min(FRONT_PLATE_WIDTH, short) / 2
        top = min(self.top, self.sole + long - half_foot)  # it is nested along a slanting side, which is longer
        right_side = [(max(half_foot, self.half_width), self.sole + TOUCH), (self.half_width, top)]
        outline = hull(np.vstack([right_side, np.multiply(right_side, (-1, 1))]))
        plate = self._part("VP", outline, pose_of(self.eye - Z * self.far, -X, Y))
        ends = [(self.far, self.sole), (self.far, top)]
        bolts = [bolt for cheek in cheeks for bolt in self._join(plate, cheek, ends, Z, Head.BUTTON)]
        return Step("Push the front plate, VP, onto the tenons of both cheeks, and bolt it.", WORK, [plate], Z, bolts)

    def _floor_foot(self) -> shapely.Polygon:
        """A broad slab beyond the visitor's toes, with a narrow tongue towards them. It is cut in one piece."""
        half_slab = min(FOOT_WIDTH, self.room[0] - 1) / 2
        half_tongue = max(TONGUE_WIDTH / 2, self.half_width)
        far = self.far + FOOT_AHEAD
        slab = shapely.box(-half_slab, self.column, half_slab, far)
        for length in TONGUE_LENGTHS:
            near = max(self.column - length, -PAD_BORDER)
            outline = with_round_corners(slab.union(shapely.box(-half_tongue, near, half_tongue, far)), CORNER_RADIUS)
            if fits(outline, self.room) and half_slab > self.half_width + 2 * SCREW_INSET:
                return outline
        raise Fault("its foot does not fit the sheet")

    def _screws(self, foot: Part) -> list[Fastener]:
        """One in each corner of the slab, and one in the tip of the tongue if that stands clear of the column."""
        _, near, half_slab, far = foot.outline.bounds
        x = half_slab - SCREW_INSET
        holes = [(side * x, ahead) for side in (-1, 1) for ahead in (self.column + SCREW_INSET, far - SCREW_INSET)]
        if near + 2 * SCREW_INSET < self.column:
            holes.append((0, near + SCREW_INSET))
        screw = Screw(SCREW, stock_length(self.stock.nominal + SCREW_DEPTH), "floor")
        foot.cut(*(circle(hole, screw.hole) for hole in np.array(holes)))
        return [Fastener(screw, at, -Y, (foot,)) for at in foot.in_view(np.array(holes), self.thickness)]

    def _table_foot(self, base: shapely.Polygon) -> tuple[shapely.Polygon, Floats]:
        """The foot, and the direction in which its fork slides onto the nearest corner of the base."""
        half_pad = self.half_width + PAD_BORDER
        pad = shapely.box(-half_pad, -PAD_BORDER, half_pad, self.far + PAD_BORDER)
        corners = shapely.get_coordinates(base.exterior)[:-1]
        nearest = int(np.linalg.norm(corners, axis=1).argmin())
        corner = corners[nearest]
        sides = corners[[nearest - 1, (nearest + 1) % len(corners)]] - corner
        inwards = unit(unit(sides).sum(axis=0))

        width = max(STRIP_WIDTH, 4 * bolt_for(self.stock).washer)
        strip = shapely.LineString([(0, self.far), corner - inwards * FORK_RADIUS / 2]).buffer(width / 2)
        fork = shapely.Point(corner).buffer(FORK_RADIUS, quad_segs=12)
        whole = shapely.union_all([with_round_corners(pad, CORNER_RADIUS), strip, fork])
        in_the_way = hull(np.vstack([corners, corners + inwards * 2 * FORK_RADIUS]))
        outline = largest(whole.difference(in_the_way.buffer(TOUCH, join_style="mitre")))
        return outline, np.array([inwards[0], 0, -inwards[1]])
