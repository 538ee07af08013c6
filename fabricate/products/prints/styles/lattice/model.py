"""The lattice as a body: struts, legs and posts fused to the foot, with what the maker must be told of them."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from trimesh import Trimesh

from fabricate.geometry.arrays import Floats, Ints, rounded
from fabricate.geometry.booleans import fused, prism
from fabricate.geometry.mesh import Role, points_of
from fabricate.messages import Entry, Message
from fabricate.products.cures.faults import Fault
from fabricate.project.loading import least_value
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import round_down, round_up
from fabricate.surface.eye import nearest_eye, uncorrected
from fabricate.surface.model import Surface

from ...solid.bed import STANDING_AXES, upright_axes
from ...solid.body import PrintBody, StrutFigures, check_fits_tile
from . import struts
from .foot import foot_outline, foot_thickness, foot_top
from .framework import Framework, framework_of
from .trial import trial_piece

MOST_TILES = 5000
THICKEST = 0.5  # of the narrowest tile's width, so that light still passes through it
SLENDER = 0.3  # of that width, as in the template; what a strut that is too thick is thinned to
THINNEST = 3  # in nozzles; a bridge's flat underside, at 0.6 of that, is then nearly two lines wide

# How far an eye point may tilt the struts.
MOST_DROP = 0.25  # tile edges, of a bridge's underside; under half the rise of the strut on which it lands
MOST_ADDED_OVERHANG = 4.0  # degrees


@dataclass(frozen=True, eq=False)
class Lattice(PrintBody):
    """`thickness` is that of a strut, as it is seen."""

    framework: Framework = field(kw_only=True)

    def mesh(self, tiles: Ints | None = None) -> Trimesh:
        """The whole model, closed, in the view frame. A lattice is never made in parts."""
        return self._mesh

    def size(self) -> Floats:
        """Without fusing its parts, which is slow."""
        points = np.vstack([points_of(self._foot_mesh), *self._hulls])
        return np.asarray(np.ptp(points @ self.axes.T, axis=0))

    @cached_property
    def _mesh(self) -> Trimesh:
        return fused(self._foot_mesh, self._hulls, Role.WALL)

    @cached_property
    def _foot_mesh(self) -> Trimesh:
        return prism(self.foot, self.ground, self.ground + foot_thickness(self.framework), Role.WALL, STANDING_AXES)

    @cached_property
    def _hulls(self) -> list[Floats]:
        """The points of each strut, leg and post."""
        framework = self.framework
        in_foot = self.ground + foot_thickness(framework) / 2
        hulls = [struts.riser(framework, low, high) for low, high in framework.risers]
        drops = struts.bridge_drops(framework)
        for (low, high), drop in zip(framework.bridges, drops):
            hulls += struts.bridge(framework, low, high, drop)
        for corner in framework.legs:
            top = struts.knot_as_seen(self.surface, self.surface.points[corner], self.thickness)
            hulls.append(struts.leg(top, in_foot, self.thickness))
        for corner in framework.posts:
            drop = drops[framework.bridges[:, 1] == corner].max(initial=0)
            hulls += struts.post(framework, corner, in_foot, drop)
        return hulls

    @cached_property
    def ground(self) -> float:
        """The y of the table."""
        return foot_top(self.framework, self.foot) - foot_thickness(self.framework)

    @cached_property
    def foot(self) -> shapely.Polygon:
        """The outline of what rests on the table, in the plane of the first two STANDING_AXES."""
        return foot_outline(self.framework)

    @property
    def sole(self) -> tuple[shapely.Polygon, float]:
        return self.foot, self.ground

    @property
    def strut_figures(self) -> StrutFigures:
        framework = self.framework
        return StrutFigures(
            overhang_deg=rounded(_overhangs(self._worst_riser), 1),
            longest_bridge_mm=rounded(np.linalg.norm(self._longest_bridge), 1),
            snap_off_posts=len(framework.posts),
            corners_left_out=len(self.surface.points) - len(framework.corners),
            shadow_error_mm=rounded(struts.bridge_drops(framework).max(initial=0), 2),
        )

    def test_piece(self) -> Trimesh:
        return trial_piece(self._worst_riser, self._longest_bridge, self.thickness)

    @cached_property
    def _worst_riser(self) -> Floats:
        """From the lower end to the higher, of the strut that overhangs the most."""
        risers = self._spans(self.framework.risers)
        return np.asarray(risers[_overhangs(risers).round(6).argmax()])

    @cached_property
    def _longest_bridge(self) -> Floats:
        """From one end to the other; of no length if the patch has no level edge."""
        bridges = self._spans(self.framework.bridges)
        return max(bridges, key=lambda span: round(math.hypot(*span), 6), default=np.zeros(3))

    def _spans(self, pairs: Ints) -> Floats:
        return np.asarray(self.surface.points[pairs[:, 1]] - self.surface.points[pairs[:, 0]])


def _overhangs(spans: Floats) -> Floats:
    """In degrees from the vertical."""
    return np.asarray(np.degrees(np.arccos(spans[..., 1] / np.linalg.norm(spans, axis=-1))))


def lattice_body(surface: Surface, options: PrintSettings, split: bool) -> Lattice:
    if len(surface.faces) > MOST_TILES:
        raise Fault(f"A lattice has a limit of {MOST_TILES:,} tiles.", {"print.style": "plaque"})
    check_fits_tile(surface, "print.wall", options.wall, THICKEST, _room_for_light(surface, options))
    body = _lattice(surface, options.wall)
    if surface.eye and not _suits_eye(body):
        eye = nearest_eye(surface, lambda moved: _suits_eye(_lattice(moved, options.wall)))
        refusal = "{given} tilts a lattice's struts too far to print."
        given = Entry("surface.eye", f"{surface.eye:g} mm")
        raise Fault(Message(refusal, given=given), {"surface.eye": eye})
    return body


def _room_for_light(surface: Surface, options: PrintSettings) -> dict[str, object]:
    """The cure for struts that choke the tiles: thinner ones, or larger tiles if those would be frail."""
    thickness = max(round_down(SLENDER * surface.narrowest), round_up(THINNEST * options.nozzle))
    thickest = THICKEST * surface.narrowest
    if least_value("print.wall") <= thickness <= thickest:
        return {"print.wall": thickness}
    return {"surface.edge": round_up(surface.edge * options.wall / thickest)}


def _lattice(surface: Surface, thickness: float) -> Lattice:
    return Lattice(surface, upright_axes(surface.slope), thickness, framework=framework_of(surface, thickness))


def _suits_eye(body: Lattice) -> bool:
    """Whether every bridge can be levelled, and no other strut is tilted much nearer to the level."""
    figures = body.strut_figures
    without_eye = _lattice(uncorrected(body.surface), body.thickness).strut_figures
    added_overhang = figures["overhang_deg"] - without_eye["overhang_deg"]
    return figures["shadow_error_mm"] <= MOST_DROP * body.surface.edge and added_overhang <= MOST_ADDED_OVERHANG
