"""Refusing at once a lesson that would not fit its pages, or that would not be true of the model."""

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from fabricate.errors import FabricateError
from fabricate.messages import Advice, Change, Message, changes_in_words, joined, with_cure
from fabricate.project.settings import PaperSettings, Settings
from fabricate.project.values.units import round_up

from ..checks import MOST_LESSON_TILES, smallest_edge
from ..model import PaperModel
from .pictures import room_for_true_sizes

LONGEST_PATCH = 7  # edges, across or up; a longer one would make those names too small to read
MOST_WIDTH, MOST_HEIGHT = 184.0, 115.0  # mm that the first page has for pictures, on A4 and on Letter
WITHOUT_LESSON = {"paper.lesson": False}
NO_SIZE = f"No size will do, so the lesson needs another tiling: a round patch of at most {MOST_LESSON_TILES} tiles."

Changes = dict[str, object]
ModelWith = Callable[[Mapping[str, object]], PaperModel | None]  # the model after some changes, unless it is refused


def check_lesson(model: PaperModel, settings: Settings, model_with: ModelWith) -> None:
    """Raises a FabricateError whose cure keeps the lesson, if any can. Its fallback is to do without."""
    unsuited = list(_unsuited_settings(settings))
    causes = [cause for cause, _, _ in unsuited]
    if misfit := _misfit(model):
        causes.append(misfit)
    if not causes:
        return

    suited = {key: value for _, key, value in unsuited}
    cure = _cure_that_fits(suited, model, settings, model_with)
    way_out = Message("The lesson fits with {changes}.", changes=changes_in_words(cure)) if cure else NO_SIZE
    words = joined(" ", [*causes, way_out])
    message = Message("{words} Or {without}.", words=words, without=Advice("paper.lesson", False, "give"))
    refusal = FabricateError(message, cure=cure or WITHOUT_LESSON)
    refusal.fallback = FabricateError(with_cure(words, cure or {}), cure=WITHOUT_LESSON)
    raise refusal


def _unsuited_settings(settings: Settings) -> Iterator[tuple[str, str, object]]:
    """Each as a cause, a key, and the value that suits."""
    paper = settings.paper
    if paper.frame != "box":
        yield "The lesson uses the floor of the box.", "paper.frame", "box"
    if settings.surface.projection != "mu":
        words = "The lesson needs both an exact picture and the floor's grid, which only {mu} gives."
        yield Message(words, mu=Change("surface.projection", "mu")), "surface.projection", "mu"
    if settings.surface.eye:
        yield "The lesson uses the floor's grid, and an eye point moves corners off it.", "surface.eye", None
    if paper.picture:
        yield "A picture covers the tiles that the lesson looks at.", "paper.picture", None
    if paper.teams > 1:
        yield "In the lesson each pair builds a whole model, so there are no teams.", "paper.teams", 1


def _misfit(model: PaperModel) -> str | None:
    return _too_many_tiles(model) or _too_large(model)


def _too_many_tiles(model: PaperModel) -> str | None:
    """Why the map has no room for the patch, whatever its edge."""
    if model.tiles > MOST_LESSON_TILES:
        return f"The lesson has room to name the corners of {MOST_LESSON_TILES} tiles, not of {model.tiles:,}."
    span = np.ptp(model.surface.points[:, :2], axis=0).max() / model.surface.edge
    if span > LONGEST_PATCH:
        return f"The lesson's map has room for a patch {LONGEST_PATCH} edges long, and this one is {span:.2f}."
    return None


def _too_large(model: PaperModel) -> str | None:
    width, height = map(math.ceil, room_for_true_sizes(model))
    if width > MOST_WIDTH or height > MOST_HEIGHT:
        return (
            f"The lesson shows the tiles at true size, which takes {width} x {height} mm here, and its page "
            f"has room for {MOST_WIDTH:g} x {MOST_HEIGHT:g} mm."
        )
    return None


def _cure_that_fits(suited: Changes, model: PaperModel, settings: Settings, model_with: ModelWith) -> Changes | None:
    """These changes, with the most tiles and then the largest edge at which the lesson fits. Each is tried."""

    def fitting(changes: Changes) -> PaperModel | None:
        changed = model_with(changes)
        return changed if changed and not _misfit(changed) else None

    for patch, smallest in _patches(model, settings):
        changes = suited | patch
        if fitting(changes):
            return changes
        # At the given width, fewer tiles may be too large for any page. So their shape is found at the smallest edge.
        small = fitting(changes | {"surface.width": None, "surface.edge": smallest})
        for size in _smaller_sizes(small, settings) if small else ():
            if fitting(changes | size):
                return changes | size
    return None


def _patches(model: PaperModel, settings: Settings) -> Iterator[tuple[Changes, int]]:
    """Ever fewer tiles, each with its smallest edge. Deep tabs need large tiles, so the usual ones are tried too."""
    paper, usual_tab = settings.paper, PaperSettings().tab
    counts = [model.tiles] if settings.tiling.file else range(min(model.tiles, MOST_LESSON_TILES), 0, -1)
    for tiles in counts:
        if tiles > MOST_LESSON_TILES:
            continue
        fewer: Changes = {"tiling.tiles": tiles} if tiles < model.tiles else {}
        yield fewer, math.ceil(smallest_edge(model.surface, paper))
        if paper.tab > usual_tab:
            shallower = paper.model_copy(update={"tab": usual_tab})
            yield fewer | {"paper.tab": usual_tab}, math.ceil(smallest_edge(model.surface, shallower))


def _smaller_sizes(small: PaperModel, settings: Settings) -> Iterator[Changes]:
    """The setting for each edge in whole mm, from that of a tiling as wide as the page down to this model's."""
    surface = small.surface
    edges_across = float(np.ptp(surface.points[:, 0])) / surface.edge
    largest = math.floor(MOST_WIDTH / edges_across)
    for edge in range(largest, round(surface.edge) - 1, -1):
        yield {"surface.width": round_up(edge * edges_across)} if settings.surface.width else {"surface.edge": edge}
