"""The steps as the guide numbers them. A piece that needs no glue yet waits for the step that first glues it."""

from typing import NamedTuple

from ..unfolding.piece import Piece
from .plan import GluingStep, Plan


class GuideTask(NamedTuple):
    """A step as the guide tells it."""

    number: int
    step: GluingStep
    subject: str  # the section that it builds, or glues on, as in "the floor"
    is_joining: bool
    teams: tuple[int, ...]  # that do it; none for a lone maker, and for the frame
    pieces: list[Piece]  # it is added to the first `done` of these
    done: int
    uncut: list[Piece]  # those that it is the first to need

    @property
    def built(self) -> list[Piece]:
        return self.pieces[: self.done]

    def starts_with(self, seams: range) -> bool:
        """Whether these of its seams are the first."""
        return not seams or seams[0] == self.step.seams[0]

    def cut_out_for(self, seams: range) -> list[Piece]:
        return self.uncut if self.starts_with(seams) else []


def tasks_of(plan: Plan) -> list[GuideTask]:
    """Every step that glues something, numbered: those of each section, and then those that join the sections."""
    every: list[GuideTask] = []
    for section in plan.sections:
        own_team = () if section.team is None else (section.team,)
        done = 0
        for step in section.steps:
            every.append(GuideTask(0, step, section.name, False, own_team, section.pieces, done, []))
            done += len(step.pieces)
    for name, step, onto, teams in plan.joining:
        every.append(GuideTask(0, step, name, True, teams, onto, len(onto), []))

    gluing = [task for task in every if task.step.seams] or every[:1]  # a model may have no seam at all
    tasks = []
    cut: set[Piece] = set()
    for number, task in enumerate(gluing, 1):
        uncut = [piece for piece in [*task.step.joins, *task.step.pieces] if piece not in cut]
        cut.update(uncut)
        tasks.append(task._replace(number=number, uncut=uncut))
    return tasks
