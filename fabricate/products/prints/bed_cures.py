"""The refusal of a print that does not fit the bed, with a cure that has been tried."""

from fabricate.errors import FabricateError
from fabricate.messages import Message
from fabricate.progress import quiet
from fabricate.project.cures import Unbuildable, follow_cures
from fabricate.project.settings import Settings
from fabricate.project.values.units import bed_size
from fabricate.surface.eye import resized
from fabricate.surface.model import Surface

from .checks import checked_body
from .solid.bed import BedTooSmall, Size, scale_to_fit
from .solid.model_size import ModelSize, size_of
from .styles.table import STYLES

SPARE = 0.995  # a foot or a wall does not shrink with the tiles, so each guess at a size is this much smaller
NEAR_ENOUGH = 1.03  # a print that could grow by less fills the bed; with an eye point, a first guess falls short


def with_tried_cure(refusal: BedTooSmall, surface: Surface, settings: Settings, room: Size | None) -> FabricateError:
    """A print in one piece is told the size that fits the room, if there is one. Any other is told a larger bed."""
    if room and STYLES[settings.print.style].too_large:
        size = _size_that_fits(surface, settings, room)
        if size:
            words = "{refusal} Give {size} or less, or a larger {print.bed}."
            return FabricateError(Message(words, refusal=refusal.message, size=size.in_words), cure=size.cure)
    return _with_tried_bed(refusal, surface, settings)


class _OtherSize(Unbuildable):
    """Its cure is a size that is nearer to filling the bed."""


def _size_that_fits(surface: Surface, settings: Settings, room: Size) -> ModelSize | None:
    """None if the tiles would be too small to print."""
    given = size_of(surface, settings)
    fitting: list[ModelSize] = []

    def attempt(changed: Settings) -> None:
        size = size_of(surface, changed)
        body, _ = checked_body(resized(surface, size.mm / given.mm), changed.print, None)
        scale = scale_to_fit(body.size(), room)
        if scale >= 1 and size.mm < given.mm:
            fitting.append(size)
        if not 1 <= scale < NEAR_ENOUGH:
            raise _OtherSize("It does not fill the bed.", size.scaled(scale * SPARE).cure)

    try:
        attempt(settings)
    except _OtherSize as first:
        follow_cures(first, settings, attempt, lambda fault: isinstance(fault, _OtherSize))
    return max(fitting, default=None)


def _with_tried_bed(refusal: BedTooSmall, surface: Surface, settings: Settings) -> FabricateError:
    """The refusal, with a bed on which the print has been made. A larger bed changes the parts, so it may fail too."""

    def attempt(changed: Settings) -> None:
        bed = bed_size(str(changed.print.bed))
        body, split = checked_body(surface, changed.print, bed)
        if STYLES[changed.print.style].has_stand:  # only its peg and bosses can outgrow a bed that its tiles fit
            from .fittings import with_fittings

            with_fittings(body, split, changed, bed, quiet)

    smaller = "a smaller model of fewer tiles" if STYLES[settings.print.style].too_large else "a smaller edge or width"
    trial = follow_cures(refusal, settings, attempt, lambda fault: isinstance(fault, BedTooSmall))
    if isinstance(trial.standing, BedTooSmall):  # a fault of another kind has its own refusal
        return FabricateError(f"{refusal} Give a larger bed, or {smaller}.", setting="print.bed")
    bed = trial.cure["print.bed"]
    return FabricateError(f'{refusal} Give a bed such as "{bed}", or {smaller}.', cure=trial.cure)
