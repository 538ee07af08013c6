"""Finding the tiles in a drawing that may hold other things too.

Tiles are looked for as closed shapes, whole or in halves, and then between loose lines. Kites and darts are
turned into rhombs.
"""

from itertools import compress, pairwise

import numpy as np
import shapely

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Flags, Point
from fabricate.project.values.units import plural

from .diagnosis import check_no_misshapen_tile, no_tiles_error, report_polygons
from .half_tiles import golden_triangles, join_halves
from .kites import are_halves_of_kites, mostly_kites, rhombs_from_kites
from .loose_lines import Enclosed, kites_between, rhombs_beside, rhombs_between
from .pixel_grid import TOLERANCE, PixelGrid, grid_of
from .quads import (
    NO_QUADS,
    Points,
    Position,
    commonest,
    coordinates,
    edge_of,
    is_kite_or_dart,
    is_rhomb,
    is_wide,
    lies_on,
    position,
    side_lengths,
    total_area,
)
from .shrunk_tiles import close_joints
from .surplus import cut_by_frame, is_box, is_repeat, is_tile_shaped, repeated, subdivided, with_corners

FARTHEST = 1e15  # from the origin, in the drawing's units; beyond it a float holds hardly a fraction
MOST_LINES_A_TILE = 10  # with more lines than this for each tile found, the tiling may be drawn as bare edges
SIZES_TRIED = 3
RARE_SIZE = 5  # a size of tile that is this many times rarer than the commonest is never the tiling's
MANY_SPARE = 0.2  # if more of the lines are on no rhomb, they may draw kites and darts
KITES_COVER = 0.5  # of the area of rhombs between the same lines, at least; smaller ones are ornaments
RHOMBS_COVER = 0.8  # of the area of kites between the same lines; rhombs that cover more are the tiling itself
SURPLUS = (  # each test, what it finds, and the note on it
    (subdivided, "larger shape", "Read the finest subdivision, and ignored {shapes} from earlier ones."),
    (repeated, "duplicate tile", "Ignored {shapes}."),
    (cut_by_frame, "tile", "Left out {shapes} that the drawing's frame cuts."),
)

Stroke = list[Point]  # a run of straight lines; a closed one ends on its first point


def trace(strokes: list[Stroke], notes: list[str], largest: bool, position: Position = position) -> Points:
    """The rhombs among these strokes, as a row of corners each. What is left over is counted in `notes`.

    A shape that parts the tiling is an error, unless only the `largest` part is wanted.
    Messages name places by `position`.
    """
    grid = _grid_of_strokes(strokes)
    strokes = _without_surplus(strokes, grid, notes)
    lines = _lines_of(strokes)
    outlines, loose = _sorted_strokes(strokes)
    quads, _ = with_corners(outlines, 4)
    triangles, _ = with_corners(outlines, 3)
    polygons = [np.array(outline) for outline in outlines if len(outline) > 4]

    whole = _whole_tiles(quads[is_rhomb(quads, grid)], grid)
    kites = _closed_kites(quads, triangles, len(whole), grid)
    if len(kites):
        return _traced_kites(kites, strokes, grid, notes, position)

    joint_notes: list[str] = []
    joined, single_halves = _joined_halves(triangles, whole, grid, joint_notes)
    tiles = whole
    if len(joined):
        tiles = _of_one_size(np.concatenate([whole, joined]), grid)
        tiles = tiles[~is_repeat(tiles, grid)]

    # Half-darts pair up like halves of wide rhombs, and half-kites like halves of narrow ones.
    may_be_kites = len(joined) > len(whole) and len(np.unique(is_wide(joined))) == 1
    if may_be_kites or len(lines) > MOST_LINES_A_TILE * len(tiles):
        enclosed = _between_lines(lines, tiles, grid, notes, position)
        if len(enclosed.tiles) > len(tiles):
            report_polygons(enclosed.other_faces, enclosed.tiles, grid, largest, notes, position)
            return grid.rounded(enclosed.tiles)
    if not len(tiles):
        raise no_tiles_error(quads, polygons, lines, grid, position)

    notes += joint_notes
    strokes_in_tiles = len(tiles) + len(joined)  # a joined tile took two
    tiles, strokes_used = _with_loose_tiles(tiles, loose, grid, notes)
    check_no_misshapen_tile(quads[~is_rhomb(quads, grid)], tiles, grid, position)
    report_polygons(polygons, tiles, grid, largest, notes, position)
    if single_halves:
        notes.append(f"Ignored {plural(single_halves, 'half-tile')} with no other half.")
    _note_other_shapes(len(strokes) - strokes_in_tiles - strokes_used - single_halves, notes)
    return tiles


def could_draw_tiles(strokes: list[Stroke]) -> bool:
    """Whether a stroke has the shape of a tile or its half, or they enclose one together."""
    if not all(abs(point) < FARTHEST for stroke in strokes for point in stroke):
        return False
    strokes = [stroke for stroke in strokes if not (_is_closed(stroke) and is_box(stroke[:-1]))]
    outlines, _ = _sorted_strokes(strokes)
    if is_tile_shaped(outlines, _grid_of_strokes(strokes)).any():
        return True
    try:
        trace(strokes, [], largest=True)
    except FabricateError:
        return False
    return True


def _grid_of_strokes(strokes: list[Stroke]) -> PixelGrid:
    lines = _lines_of(strokes)
    return grid_of(lines[:, 1] - lines[:, 0])


def _without_surplus(strokes: list[Stroke], grid: PixelGrid, notes: list[str]) -> list[Stroke]:
    """The strokes without the closed shapes that would be mistaken for tiles, or upset the counting of them."""
    kept = np.ones(len(strokes), bool)
    closed = np.flatnonzero([_is_closed(stroke) for stroke in strokes])
    outlines = [strokes[number][:-1] for number in closed]
    for find, noun, note in SURPLUS:
        found = find(outlines, grid)
        if found.any():
            notes.append(note.format(shapes=plural(int(found.sum()), noun)))
            kept[closed[found]] = False
            closed = closed[~found]
            outlines = list(compress(outlines, ~found))
    return list(compress(strokes, kept))


def _sorted_strokes(strokes: list[Stroke]) -> tuple[list[Stroke], list[Stroke]]:
    """The corners of the closed strokes; and the strokes that are too long or too open to be a tile or its half."""
    outlines = []
    loose = []
    for stroke in strokes:
        closed = _is_closed(stroke)
        corners = stroke[:-1]
        if closed:
            outlines.append(corners)
        if not closed or len(corners) > 4:
            loose.append(stroke)
    return outlines, loose


def _is_closed(stroke: Stroke) -> bool:
    if len(stroke) <= 3:
        return False
    gap = abs(stroke[-1] - stroke[0])
    first_side = abs(stroke[1] - stroke[0])
    return gap <= TOLERANCE * first_side


def _lines_of(strokes: list[Stroke]) -> Points:
    lines = [line for stroke in strokes for line in pairwise(stroke)]
    return np.array(lines, complex).reshape(-1, 2)


def _whole_tiles(shapes: Points, grid: PixelGrid) -> Points:
    """The tiles among these shapes. They have one size, unless an inset has left the narrow ones smaller."""
    tiles = _of_one_size(shapes, grid)
    if len(tiles) == len(shapes):
        return tiles
    wide = is_wide(shapes)
    inset = np.concatenate([_of_one_size(shapes[wide], grid), _of_one_size(shapes[~wide], grid)])
    joints_found: list[str] = []
    if len(inset) > len(tiles):
        close_joints(inset, grid, joints_found)
    return inset if joints_found else tiles


def _of_one_size(tiles: Points, grid: PixelGrid) -> Points:
    """The tiles of the size that covers most, so that small ones drawn as ornaments do not win."""
    if not len(tiles):
        return tiles
    edges = side_lengths(tiles).mean(axis=1)

    sizes: list[Flags] = []  # which tiles have each size, the commonest first
    unsorted = np.ones(len(tiles), bool)
    while unsorted.any() and len(sizes) < SIZES_TRIED:
        edge = commonest(edges[unsorted], grid)
        size = abs(edges - edge) < max(2 * TOLERANCE * edge, float(grid.slack(edge)))
        sizes.append(size)
        unsorted &= ~size

    too_few = max(1, sizes[0].sum() / RARE_SIZE)
    frequent = [size for size in sizes if size.sum() > too_few]
    areas = edges**2
    chosen = max(frequent, key=lambda size: areas[size].sum(), default=sizes[0])
    return tiles[chosen]


def _joined_halves(triangles: Points, whole: Points, grid: PixelGrid, notes: list[str]) -> tuple[Points, int]:
    """The rhombs that are drawn as two triangles, and how many halves are left single."""
    halves, _ = golden_triangles(triangles, grid)
    if not len(halves):
        return NO_QUADS, 0
    if len(triangles) > len(whole):
        grown, grown_grid = (halves, grid) if len(whole) else close_joints(halves, grid, notes)
        joined, singles = join_halves(grown, grown_grid)
        return grown_grid.rounded(joined[is_rhomb(joined, grown_grid)]), len(singles)

    # A few triangles among many whole tiles may be ornaments, so they count only where there is no tile.
    edge = edge_of(whole, grid)
    halves = halves[abs(side_lengths(halves)[:, 1] - edge) < grid.slack(edge)]
    joined, singles = join_halves(halves[~lies_on(halves, whole, TOLERANCE * edge)], grid)
    return joined[is_rhomb(joined, grid)], len(singles)


def _closed_kites(quads: Points, triangles: Points, rhomb_count: int, grid: PixelGrid) -> Points:
    """The kites and darts, or else their halves, if they outnumber the rhombs."""
    if len(quads) > 2 * rhomb_count and mostly_kites(quads, grid):
        return _whole_tiles(quads[is_kite_or_dart(quads, grid)], grid)
    if len(triangles) > rhomb_count and are_halves_of_kites(triangles, grid):
        halves, _ = golden_triangles(triangles, grid)
        return halves
    return NO_QUADS


def _traced_kites(
    kites: Points, strokes: list[Stroke], grid: PixelGrid, notes: list[str], position: Position
) -> Points:
    """The rhombs for these closed kites and darts, and for any more that the other strokes enclose."""
    if len(strokes) > len(kites):
        enclosed = kites_between(_lines_of(strokes), grid)
        half_a_tile = total_area(kites) / len(kites) / 2
        if total_area(enclosed.tiles) > total_area(kites) + half_a_tile:
            _note_spare_lines(enclosed, notes)
            return rhombs_from_kites(enclosed.tiles, grid, notes, position)
    _note_other_shapes(len(strokes) - len(kites), notes)
    return rhombs_from_kites(kites, grid, notes, position)


def _between_lines(
    lines: Points, closed_tiles: Points, grid: PixelGrid, notes: list[str], position: Position
) -> Enclosed:
    """The rhombs that the lines enclose, or that the kites and darts between them determine."""
    rhombs = rhombs_between(lines, grid)
    if rhombs.spare_lines > MANY_SPARE * len(lines):
        kites = kites_between(lines, grid)
        are_kites = kites.tiles.shape[1] == 4 or are_halves_of_kites(kites.tiles, grid)
        use_more_lines = kites.spare_lines < rhombs.spare_lines
        least_area = max(KITES_COVER * total_area(rhombs.tiles), total_area(closed_tiles))
        if (
            are_kites
            and use_more_lines
            and total_area(kites.tiles) > least_area
            and not _is_finer(rhombs.tiles, kites.tiles, grid)
        ):
            _note_spare_lines(kites, notes)
            return Enclosed(rhombs_from_kites(kites.tiles, grid, notes, position))
    if len(rhombs.tiles) > len(closed_tiles):
        _note_spare_lines(rhombs, notes)
    return rhombs


def _is_finer(rhombs: Points, kites: Points, grid: PixelGrid) -> bool:
    """Whether the rhombs subdivide the kites, which then are only what the lines of earlier subdivisions enclose."""
    short_side = float(np.median(side_lengths(kites).min(axis=1)))
    if not len(rhombs) or edge_of(rhombs, grid) > short_side + grid.slack(short_side):
        return False
    covered = shapely.union_all(shapely.make_valid(shapely.polygons(coordinates(kites))))  # false kites overlap
    return bool(total_area(rhombs) > RHOMBS_COVER * covered.area)


def _with_loose_tiles(tiles: Points, loose: list[Stroke], grid: PixelGrid, notes: list[str]) -> tuple[Points, int]:
    """The closed tiles and those that loose strokes enclose beside them; and how many of the strokes that took."""
    if not loose:
        return tiles, 0
    more, used_lines = rhombs_beside(tiles, _lines_of(loose), grid)
    if not len(more):
        return tiles, 0
    notes.append(f"Found {plural(len(more), 'tile')} between open lines, beside {len(tiles):,} drawn as closed shapes.")
    stroke_of_line = np.repeat(np.arange(len(loose)), [len(stroke) - 1 for stroke in loose])
    return np.concatenate([tiles, grid.rounded(more)]), len(np.unique(stroke_of_line[used_lines]))


def _note_spare_lines(enclosed: Enclosed, notes: list[str]) -> None:
    if enclosed.merged_lines:
        merged = plural(enclosed.merged_lines, "line")
        notes.append(f"Lines are merged across kites and darts. Divided {merged} at the tiles' corners.")
    if enclosed.spare_lines:
        notes.append(f"Ignored {plural(enclosed.spare_lines, 'line')} on no whole tile.")


def _note_other_shapes(count: int, notes: list[str]) -> None:
    if count > 0:
        notes.append(f"Ignored {plural(count, 'other straight-sided shape')}.")
