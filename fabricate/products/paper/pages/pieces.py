"""Drawing the pieces on their sheet: faces, tabs, folds, the cut round them, and their labels."""

from fabricate.drawing.page import Item, Shape, Style, Text, line
from fabricate.geometry.arrays import Point
from fabricate.geometry.sheet_check import require_laid_apart
from fabricate.surface.model import FLAT

from ..assembly.plan import Plan
from ..model import PaperModel, Side
from ..unfolding.piece import Piece
from ..unfolding.tabs import tab_fold
from .card_allowance import fold_as_cut, outline_as_cut, tab_beyond_fold
from .labels import Labeller, PlacedLabel, Room, write
from .layout import Layout
from .lines import CUT, LINE_WIDTH, fold_line, waste_bands
from .tile_edges import inner_halves
from .tints import face_tints, ground


def sheet_items(plan: Plan, pieces: list[Piece], layout: Layout, labeller: Labeller) -> list[Item]:
    """Everything that is printed for the pieces of one sheet. Later items lie on top of earlier ones."""
    model = plan.model
    tints = face_tints(model, layout)
    widths = labeller.edge_widths
    cuts = [outline_as_cut(model, piece) for piece in pieces]
    require_laid_apart(cuts, layout.room)
    outlines = [layout.all_on_page(cut) for cut in cuts]
    items: list[Item] = [*waste_bands(outlines)]
    for piece, outline in zip(pieces, outlines):
        items += ground(model, piece, tints, layout)
        items += _folds(model, piece, widths, layout)
        items.append(Shape(outline, CUT, role="cut", data=(("piece", plan.names[piece]),)))
        if not layout.back:
            items += inner_halves(model, piece, widths, layout)
        items += _labels(piece, layout, labeller)
    return items


def _folds(model: PaperModel, piece: Piece, widths: dict[Side, float], layout: Layout) -> list[Item]:
    """A line for each fold between faces and at the root of each tab, as seen from the printed side."""
    between_faces = sorted(side for side in piece.folds if model.stands_for_pair(side))
    items: list[Item] = []
    for side in [*between_faces, *piece.tabs]:
        if side in piece.tabs:
            start, _, _, end = tab_beyond_fold(model, piece, side)
            fold = tab_fold(model, side)
        else:
            start, end = fold_as_cut(model, piece, side)
            fold = model.folds[side]
        start, end = layout.on_page(start), layout.on_page(end)
        if layout.back:
            fold = -fold
        width = widths.get(side, LINE_WIDTH)
        if fold >= FLAT:
            items += fold_line(start, end, "mountain", width)
        elif fold <= -FLAT:
            items += fold_line(start, end, "valley", width)
        elif side in piece.tabs or model.is_tile(side[0]):
            items.append(line(start, end, Style(width=width), "flat"))
    return items


def _labels(piece: Piece, layout: Layout, labeller: Labeller) -> list[Item]:
    items: list[Item] = []
    for face in piece.faces:
        placing = Placing(*piece.side((face, 0)), layout)
        items += map(placing.mark, labeller.marks(face))
        items += placing.labels(labeller.on_face(face))
    for side in piece.tabs:
        placing, room = placed_tab(piece, side, layout, labeller)
        items += placing.labels(labeller.on_tab(side, room))
    return items


def placed_tab(piece: Piece, side: Side, layout: Layout, labeller: Labeller) -> tuple["Placing", Room]:
    """Where the tab on this side lies on the page, and its room for labels."""
    tab = tab_beyond_fold(labeller.model, piece, side)
    start, end = tab[0], tab[-1]
    root = end - start
    levelled = [(point - start) * abs(root) / root for point in tab]
    return Placing(start, end, layout), labeller.room_on_tab(side, levelled)


class Placing:
    """Carries what is drawn in a face's or tab's own coordinates onto the page."""

    def __init__(self, origin: Point, on_x_axis: Point, layout: Layout) -> None:
        """The two points say where those coordinates lie in the nested piece."""
        self.origin = layout.on_page(origin)
        x_axis = layout.on_page(on_x_axis) - self.origin
        self.along = x_axis / abs(x_axis)
        self.mirrored = layout.back

    def point(self, point: Point) -> Point:
        if self.mirrored:
            point = point.conjugate()
        return self.origin + self.along * point

    def direction(self, direction: Point) -> Point:
        return self.point(direction) - self.origin

    def labels(self, labels: list[PlacedLabel]) -> list[Item]:
        items: list[Item] = []
        for spot, size, words in labels:
            items += write(self.point(spot.centre), self.direction(spot.direction), size, words)
        return items

    def mark(self, item: Shape | Text) -> Item:
        if isinstance(item, Shape):
            return item._replace(points=[self.point(point) for point in item.points])
        direction = self.direction(item.direction)
        if self.mirrored:  # letters are not mirrored, so they run the other way to stay above their baseline
            direction = -direction
        return item._replace(at=self.point(item.at), direction=direction)
