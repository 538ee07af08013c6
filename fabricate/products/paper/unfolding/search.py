"""From the paper model to pieces on sheets: join faces greedily, improve the pieces by annealing, and nest them."""

from fabricate.geometry.nesting import Grid
from fabricate.progress import Progress, quiet

from ..model import PaperModel
from .annealing import anneal
from .joining import join_greedily
from .nesting import EFFORTS, FEW_PIECES, FEW_SHEETS, Effort, Nester, Sheets
from .net import Net
from .teams import Share, share_of_faces

PIECE_GAP = 1.0  # mm
SMALL_MODEL = 100  # faces; up to here a second try, for very few pieces, takes little time
SMALL_FOR_CUTS = 120  # faces; up to here a third, for few sheets, takes a few seconds
MANY_SHEETS = 6  # a net on more is worth that third try even when nobody asks for it


def unfold(
    model: PaperModel,
    shares: list[Share],
    room: tuple[float, float],
    depth: float,
    effort: str = "normal",
    progress: Progress = quiet,
) -> Sheets:
    """The pieces on each sheet, with tabs of this `depth`. Every face must fit the `room` with its tabs."""
    efforts = [EFFORTS[effort]]
    if len(model.faces) <= SMALL_MODEL:
        efforts.append(FEW_PIECES)
    tries = [_unfold_once(model, shares, room, depth, each, progress) for each in efforts]
    # Teams need it most, since each may spill a piece or two on to a further sheet.
    is_wanted = shares[0].team or effort == "best" or min(map(len, tries)) > MANY_SHEETS
    if len(model.faces) <= SMALL_FOR_CUTS and is_wanted:
        tries.append(_unfold_once(model, shares, room, depth, FEW_SHEETS, progress))
    return min(tries, key=_sheets_then_pieces)


def _sheets_then_pieces(sheets: Sheets) -> tuple[int, int]:
    return len(sheets), sum(len(pieces) for pieces in sheets)


def _unfold_once(
    model: PaperModel, shares: list[Share], room: tuple[float, float], depth: float, effort: Effort, progress: Progress
) -> Sheets:
    width, height = room
    net = Net(model, depth, (width * effort.span, height * effort.span), share_of_faces(shares))
    join_greedily(net, progress)
    anneal(net, effort.moves * len(model.faces), effort.piece_cost, progress)
    grid = Grid(room, PIECE_GAP, effort.cells)
    return Nester(net, grid, effort, progress).lay_out(shares)
