"""The steps of assembly: each as a panel with a picture, or all as a list."""

import math
from typing import NamedTuple

import numpy as np

from fabricate.drawing.documents.document import Document
from fabricate.drawing.documents.figures import Figure
from fabricate.drawing.page import GREY, Box, Item, Text
from fabricate.drawing.text.fonts import LEADING, Typeface
from fabricate.geometry.arrays import Floats
from fabricate.surface.model import FLAT

from ..assembly.plan import GluingStep, Plan, Section
from ..model import PaperModel
from ..unfolding.piece import Piece
from ..unfolding.tabs import tab_fold
from .cameras import StepView, choose_views
from .seam_words import SeamWords
from .step_picture import step_picture

# Lengths are in mm on the page.
AREA_PER_DIGIT = 85  # mm² of a picture, for each digit of a seam's number; a step with more seams takes more pictures
CAPTION_SIZE, CAPTION_HEIGHT = 2.6, 3.2
TEXT_SIZE = 3.1
NARROWEST_COLUMN = 90
INDENT = 4  # of a step's further lines
BASELINE = 1  # above the foot of a line
MOST_JOINS_NAMED = 4
MOST_NUMBERS_NAMED = 6


class GuideTask(NamedTuple):
    """A step as the guide tells it."""

    number: int
    step: GluingStep
    section: Section  # that it builds, or glues on
    is_joining: bool
    pieces: list[Piece]  # it is added to the first `done` of these
    done: int


def tasks_of(plan: Plan) -> list[GuideTask]:
    """Every step, numbered: those of each section, and then those that join the sections."""
    tasks: list[GuideTask] = []
    for section in plan.sections:
        for done, step in enumerate(section.steps):
            tasks.append(GuideTask(len(tasks) + 1, step, section, False, section.pieces, done))
    standing = list(plan.sections[0].pieces)
    for section, step in plan.joining:
        tasks.append(GuideTask(len(tasks) + 1, step, section, True, standing, len(standing)))
        standing += section.pieces
    return tasks


def draw_step(document: Document, plan: Plan, polygons: Floats, task: GuideTask, wording: SeamWords) -> None:
    """Add a step's panels: one, or more if its seams are many or cannot all be seen from one side."""
    step = task.step
    old = [face for piece in task.pieces[: task.done] for face in piece.faces]
    faces = old + [face for piece in step.pieces for face in piece.faces]
    new = np.arange(len(old), len(faces))
    solid = polygons[faces]
    views: list[StepView] = []
    for seams in _batches(step.seams, document.panel_picture):
        views += choose_views(plan.model, solid, new, {seam: plan.tab_of[seam] for seam in seams})

    for index, view in enumerate(views):
        if index == 0:
            box = document.panel(_title(plan, task), _advice(plan, task, wording), "step")
        else:
            box = document.panel(f"Step {task.number}, continued", _further_note(view), "continued")
        document.add(step_picture(plan, polygons, faces, step, view, box.without_bottom(CAPTION_HEIGHT)))
        caption = f"Seen {view.angle.words}."
        if not all(seam.shows.all() for seam in view.seams):
            caption += " Dashed seams lie behind."
        if len(views) > 1:
            caption += f" Picture {index + 1} of {len(views)}."
        document.add([Text(caption, complex(box.left, box.bottom), CAPTION_SIZE, colour=GREY)])


def _batches(seams: range, picture: Box) -> list[range]:
    """The seams in the fewest equal runs that each fit a picture; one empty run if there are none."""
    if not seams:
        return [seams]
    pictures = math.ceil(len(seams) * len(str(seams[-1])) * AREA_PER_DIGIT / (picture.width * picture.height))
    size = math.ceil(len(seams) / pictures)
    return [seams[first : first + size] for first in range(0, len(seams), size)]


def step_in_words(plan: Plan, task: GuideTask, wording: SeamWords) -> str:
    """All that a step's panel says, without its number."""
    return f"{_heading(plan, task)}. {_advice(plan, task, wording)}"


def piece_title(plan: Plan, piece: Piece) -> str:
    """As in "Piece 2a, page 2"."""
    kind = "Piece" if plan.model.is_tile(min(piece.faces)) else "Frame piece"
    return f"{kind} {plan.names[piece]}, page {plan.page_of[piece]}"


def _title(plan: Plan, task: GuideTask) -> str:
    return f"{task.number}. {_heading(plan, task)}"


def _heading(plan: Plan, task: GuideTask) -> str:
    text = f"Glue on {task.section.name}" if task.is_joining else piece_title(plan, task.step.pieces[0])
    seams = task.step.seams
    return f"{text}: {_seams_in_words(seams)}" if seams else text


def _seams_in_words(seams: range) -> str:
    if len(seams) == 1:
        return f"seam {seams[0]}"
    between = "and" if len(seams) == 2 else "to"
    return f"seams {seams[0]} {between} {seams[-1]}"


def _advice(plan: Plan, task: GuideTask, wording: SeamWords) -> str:
    """What to do in a step, in the order of its seams."""
    step = task.step
    names = [plan.names[piece] for piece in step.joins]
    others = _listed(names) if len(names) <= MOST_JOINS_NAMED else "the grey part"
    if task.is_joining:
        if not step.seams:
            return "Keep it ready: a later step holds it in place."
        return f"Hold it against {others} as shown. {wording.joining}"

    tabs = [plan.tab_of[seam] for seam in step.seams]
    own = len([tab for tab in tabs if plan.piece_of[tab[0]] is plan.piece_of[plan.model.glued_to(tab)]])
    sentences = [f"Start {task.section.name}."] if task.done == 0 else []
    (piece,) = step.pieces
    sentences.append(_cutting(plan.model, piece))
    if own:
        sentences.append(f"Close it up with {_seams_in_words(step.seams[:own])}.")
    if names:
        sentences.append(f"Join it to {others} with {_seams_in_words(step.seams[own:])}.")
    if task.done == 0 and own and own < len(piece.tabs):
        sentences.append("Leave the other tabs for later.")
    return " ".join(sentences)


def _cutting(model: PaperModel, piece: Piece) -> str:
    if any(abs(model.folds[side]) >= FLAT for side in piece.folds):
        return "Cut it out and fold it."
    if any(abs(tab_fold(model, tab)) >= FLAT for tab in piece.tabs):
        return "Cut it out, and fold each tab whose line has ticks."
    return "Cut it out."


def _further_note(view: StepView) -> str:
    numbers = [str(seam.number) for seam in view.seams]
    if len(numbers) > MOST_NUMBERS_NAMED:
        return "More seams of the same step. Keep to the order of the numbers."
    if len(numbers) > 1:
        return f"This picture shows seams {_listed(numbers)} of the same step."
    return f"This picture shows seam {_listed(numbers)} of the same step."


def _listed(words: list[str]) -> str:
    """As in "2a, 2b and 3a"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def list_steps(document: Document, plan: Plan, tasks: list[GuideTask]) -> None:
    """Add pages on which the steps run down columns. No step is split between columns."""
    columns = document.body.columns(max(1, int(document.body.width // NARROWEST_COLUMN)))
    entries = [_entry(plan, task, document.typeface, columns[0].width) for task in tasks]
    document.add_columns("the order of assembly", entries, columns)


def _entry(plan: Plan, task: GuideTask, typeface: Typeface, width: float) -> Figure:
    text = _title(plan, task)
    if task.step.joins and not task.is_joining:
        text += "; joins " + ", ".join(plan.names[other] for other in task.step.joins)
    items: list[Item] = []
    height = 0.0
    for row in typeface.wrap(text, TEXT_SIZE, width - INDENT):
        height += TEXT_SIZE * LEADING
        items.append(Text(row, complex(INDENT if items else 0, BASELINE - height), TEXT_SIZE, role="step"))
    return Figure(width, height, items)
