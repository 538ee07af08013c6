"""The steps of assembly: each as panels with pictures, or all as a list."""

from collections.abc import Iterator, Sequence
from functools import partial

from fabricate.drawing.documents.figures import Figure, caption, moved, one_under_another
from fabricate.drawing.documents.panels import Panel
from fabricate.drawing.page import Box, Item, Text
from fabricate.drawing.text.fonts import LEADING, Typeface
from fabricate.geometry.arrays import Floats

from ..assembly.plan import Plan
from ..assembly.tasks import GuideTask
from ..pages.layout import Layout
from ..unfolding.piece import Piece
from .pictures.cameras import StepView, choose_views
from .pictures.flat_pieces import flat_pieces
from .pictures.step_picture import step_picture
from .pictures.styles import CAPTION_HEIGHT, CAPTION_SIZE
from .step_words import StepWords

FLAT_SHARE = 0.45  # of a picture's width, for the flat piece
FLAT_SHARE_OF_SECTION = 0.33  # a whole section needs more of the room, and its pieces are folded by then
FEW_LABELS = 6  # more would bury the flat pieces in a narrow panel

# Of a list, in mm.
TEXT_SIZE = 2.9
INDENT = 4  # of a step's further lines
BASELINE = 1  # above the foot of a line


def step_panels(plan: Plan, layout: Layout, polygons: Floats, task: GuideTask, words: StepWords) -> Iterator[Panel]:
    """One panel, or more if the step's seams are many or cannot all be seen from one side."""
    old = [face for piece in task.built for face in piece.faces]
    faces = old + [face for piece in task.step.pieces for face in piece.faces]
    new = {faces[index]: index for index in range(len(old), len(faces))}
    views = choose_views(plan.model, polygons[faces], new, {seam: plan.tab_of[seam] for seam in task.step.seams})
    for index, view in enumerate(views):
        picture = partial(_flat_and_folded, plan, layout, polygons, faces, task, view)
        title, note = words.title(task, view.numbers), words.advice(task, view.numbers)
        labels = _labels_on_flat_pieces(plan, task, view.numbers)
        yield Panel(title, note, picture, "continued" if index else "step", labels if labels > FEW_LABELS else 0)


def _pieces_shown_flat(plan: Plan, task: GuideTask, seams: range) -> list[Piece]:
    reached = {piece for seam in seams for piece in plan.pieces_at(seam)}
    return [*task.cut_out_for(seams), *(piece for piece in task.step.pieces if piece in reached)]


def _labels_on_flat_pieces(plan: Plan, task: GuideTask, seams: range) -> int:
    """Each piece has its name, and a seam has its number on both of its edges."""
    shown = set(_pieces_shown_flat(plan, task, seams))
    return len(shown) + sum(piece in shown for seam in seams for piece in plan.pieces_at(seam))


def _flat_and_folded(
    plan: Plan, layout: Layout, polygons: Floats, faces: list[int], task: GuideTask, view: StepView, box: Box
) -> list[Item]:
    room = box.without_bottom(CAPTION_HEIGHT)
    flat = room._replace(width=room.width * (FLAT_SHARE if task.uncut else FLAT_SHARE_OF_SECTION))
    folded = Box(flat.right, room.bottom, room.width - flat.width, room.height)

    is_new = {piece: piece in task.step.pieces for piece in _pieces_shown_flat(plan, task, view.numbers)}
    side = f"Seen {view.angle.words}."
    if not all(seam.shows.all() for seam in view.seams):
        side += " Dashed: hidden."
    return [
        *flat_pieces(plan, layout, is_new, view.numbers, flat),
        caption("Flat, as on its page", flat, CAPTION_HEIGHT, CAPTION_SIZE),
        *step_picture(plan, polygons, faces, task.step, view, folded),
        caption(side, folded, CAPTION_HEIGHT, CAPTION_SIZE),
    ]


def list_panels(tasks: Sequence[GuideTask], words: StepWords, typeface: Typeface, room: Box) -> Iterator[Panel]:
    """Panels with a line or two for each step. Each has at least this `room`."""
    entries: list[Figure] = []
    first = 0
    for task in tasks:
        entry = _entry(words.as_a_line(task), typeface, room.width)
        if entries and entry.height + sum(other.height for other in entries) > room.height:
            yield _list_panel(first, entries)
            entries = []
        if not entries:
            first = task.number
        entries.append(entry)
    if entries:
        yield _list_panel(first, entries)


def _list_panel(first: int, entries: list[Figure]) -> Panel:
    title = f"Steps {first} to {first + len(entries) - 1}" if len(entries) > 1 else f"Step {first}"
    return Panel(title, "", lambda box: moved(one_under_another(entries).items, box.top_left))


def _entry(text: str, typeface: Typeface, width: float) -> Figure:
    items: list[Item] = []
    height = 0.0
    for row in typeface.wrap(text, TEXT_SIZE, width - INDENT):
        height += TEXT_SIZE * LEADING
        items.append(Text(row, complex(INDENT if items else 0, BASELINE - height), TEXT_SIZE, role="listed"))
    return Figure(width, height, items)
