"""What the visitor sees of an exhibit's solids."""

import numpy as np
import shapely
from cutting import read_plan
from manifold3d import Manifold
from readback import as_seen, normal, surface_corners, tile_corners
from solids import overlap, rod

EXACT = 0.02  # mm
HAIRLINE = 0.6  # mm; a chink no wider, between two pieces of the board, is as dark as the board
SLIVER = 3.0  # mm of the board that may show past the rim, if the report warns of it
FAR = 1e4  # mm


def silhouette(part, eye):
    flat = part.solid.warp_batch(lambda xyz: np.column_stack([as_seen(xyz, eye), xyz[:, 2]])).project()
    rings = [shapely.Polygon(ring) for ring in flat.to_polygons()]
    solid = [shapely.make_valid(ring) for ring in rings if ring.exterior.is_ccw]
    holes = [shapely.make_valid(ring) for ring in rings if not ring.exterior.is_ccw]
    return shapely.union_all(solid).difference(shapely.union_all(holes))


class View:
    """Outlines are as seen on the plane z = 0."""

    def __init__(self, result, parts):
        self.eye = result.report.get("eye_mm", [None] * 3)[2]
        self.faces = surface_corners(result.folder)
        tiles = tile_corners(result.folder) * result.report["edge_mm"]
        self.tiles = tiles + as_seen(self.faces[0, 0], self.eye) - tiles[0, 0]
        self.tiling = shapely.union_all(shapely.buffer(shapely.polygons(self.tiles), EXACT, join_style="mitre"))
        self.panels = [parts[f"P{number}"] for number in range(1, len(tiles) + 1)]
        self.fronts = [shapely.Polygon(as_seen(panel.front, self.eye)) for panel in self.panels]
        self.parts = list(parts.values())
        self.fasteners = [each for step in read_plan(result.folder)["steps"] for each in step["fasteners"]]
        self.warned_of_slivers = any("Slivers" in warning for warning in result.report["warnings"])
        self.outlines = {part: silhouette(part, self.eye) for part in self.parts if not part.entry.get("apart")}

    def check(self):
        self.check_lines()
        self.check_nothing_hides_a_panel()
        self.check_joints_are_backed()
        self.check_structure_is_hidden()

    def check_lines(self):
        """Each front lies on the true surface, and as far from each edge of its tile as every other."""
        margins = []
        for panel, face, tile, front in zip(self.panels, self.faces, self.tiles, self.fronts):
            assert abs((panel.front - face[0]) @ normal(face)).max() < EXACT, f"{panel.name} is off the surface"
            assert shapely.Polygon(tile).contains(front), f"{panel.name} is outside its tile"
            margins.append(front.distance(shapely.linestrings(np.stack([tile, np.roll(tile, 1, axis=0)], axis=1))))
        assert np.ptp(margins) < 2 * EXACT, f"uneven lines, from {2 * np.min(margins)} to {2 * np.max(margins)} mm"
        return 2 * np.mean(margins)

    def check_nothing_hides_a_panel(self):
        fixed = list(self.outlines)
        tree = shapely.STRtree(list(self.outlines.values()))
        # A view from infinitely far is nobody's: the visitor is at the post, which therefore cannot be in its way.
        apart = [part for part in self.parts if part not in self.outlines] if self.eye else []
        for panel, front in zip(self.panels, self.fronts):
            lifted = panel.front - panel.axes[2] * EXACT
            towards_eye = [(0, 0, self.eye)] if self.eye else lifted + np.array([0, 0, FAR])
            sight = Manifold.hull_points(np.vstack([lifted, towards_eye]))
            for part in [fixed[index] for index in tree.query(front, "intersects")] + apart:
                if part is not panel and panel.on_sheet(part.points)[:, 2].min() < -EXACT:
                    assert not overlap(sight, part.solid), f"{part.name} hides some of {panel.name}"

    def check_joints_are_backed(self):
        """Between the panels the eye meets the exhibit's own dark parts, and never the room behind."""
        within_rim = self.tiling.buffer(-self.check_lines() / 2 - EXACT)
        tips = shapely.union_all([shapely.Polygon(front.exterior) for front in self.fronts])
        open_to_the_room = within_rim.difference(
            shapely.union_all([tips, *self.outlines.values(), *self._bolt_heads()])
        )
        chinks = shapely.get_parts(open_to_the_room.buffer(-HAIRLINE / 2))
        # The board stands back from the rim, and its tips are rounded; but no such notch runs on far inwards.
        rim = within_rim.boundary
        inland = within_rim.buffer(-np.linalg.norm(self.tiles[0, 1] - self.tiles[0, 0]) / 2)
        chinks = chinks[~shapely.is_empty(chinks)]
        bright = [chink for chink in chinks if chink.intersects(inland) or not chink.dwithin(rim, HAIRLINE)]
        assert not bright, f"the room shows through {len(bright)} joints, as at {bright[0].centroid}"

    def _bolt_heads(self):
        """Each covers its hole."""
        heads = [rod("head", each["at"], np.array(each["direction"]), each["head"], EXACT) for each in self.fasteners]
        return [shapely.multipoints(as_seen(head.points, self.eye)).convex_hull for head in heads]

    def check_structure_is_hidden(self):
        """All that shows is straight below the tiling, or lower than the whole of it."""
        _, bottom, _, _ = self.tiling.bounds
        lowered = self.tiles - (0, FAR)
        below = shapely.convex_hull(shapely.multipoints(np.concatenate([self.tiles, lowered], axis=1)))
        allowed = shapely.union_all([*shapely.buffer(below, EXACT), shapely.box(-FAR, -FAR, FAR, bottom)]).buffer(0.1)
        # A plinth lies under the whole outline, so its far end is seen beside the lowest tips of the ragged edge.
        lowest_middle = self.tiles.mean(axis=1)[:, 1].min()
        room = {
            "plinth": allowed.union(shapely.box(-FAR, -FAR, FAR, lowest_middle)),
            "board": allowed.buffer(SLIVER) if self.warned_of_slivers else allowed,
        }
        showing = [part.name for part, seen in self.outlines.items() if not room.get(part.kind, allowed).contains(seen)]
        assert not showing, f"{showing} show above or beside the tiling"
