"""From a print's fault to a refusal or a warning, whose cure has been built. No cure is another bed.

Each of a fault's guesses begins a search of its own, so that two cures are two ways out.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from fabricate.errors import FabricateError
from fabricate.messages import Change, Message, joined, listed, with_cure
from fabricate.products.cures.design import WIDTH, Design
from fabricate.products.cures.faults import EDGE, NO_CURE, Changes, Fault, kinds_of, scaled_by
from fabricate.products.cures.search import Budget, Search, Trial, Unwanted
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.surface.model import Surface

from .bed_cures import filling_the_bed
from .documents.summary import cost_text
from .draft import Draft
from .solid.bed import BedTooSmall
from .styles.table import STYLES

BUDGET = Budget(slow=5, quick=12)  # for one guess
BUDGET_IF_LARGE = Budget(slow=2, quick=6)
LARGE = 500  # tiles, from which fittings take seconds
WITHIN_MARGINS = 0.8  # times the size; a guess for a print in parts, which is repeated if it falls short
WAY_OF_PRINTING = {"print.style", "print.vase"}  # a change of these changes the cost severalfold
SIZE_NAMES = {WIDTH: "a width", EDGE: "an edge"}


class Cures(Search):
    """The cures of one print."""

    def __init__(self, surface: Surface, settings: Settings, progress: Progress) -> None:
        super().__init__(Design(surface, settings))
        self.progress = progress
        self.is_large = len(surface.faces) >= LARGE

    def shape(self, trial: Trial) -> list[Fault]:
        self.progress("Trying a cure", 0)
        draft = Draft(trial.design.surface, trial.design.settings)
        trial.is_slow = True
        shaped = draft.shape(self.progress)
        trial.cost = lambda: cost_text(shaped.costs(draft.settings, draft.surface))
        return shaped.warnings

    def guesses(self, fault: Fault, trial: Trial) -> Sequence[Changes]:
        if not isinstance(fault, BedTooSmall):
            return fault.guesses
        surface, settings = trial.design.surface, trial.design.settings
        guesses = [scaled_by(WITHIN_MARGINS, surface), *fault.guesses] if fault.is_of_margins else fault.guesses
        was_resized = not trial.last_guess.keys().isdisjoint(SIZE_NAMES)  # then the bed need not be filled again
        if not was_resized and (fault.is_of_margins or STYLES[settings.print.style].too_large):
            return filling_the_bed(surface, settings) + guesses
        return guesses

    def refusal(self, fault: Fault) -> FabricateError:
        """It names the best cure, and a second if that is quick to try."""
        wanted = 1 if self.is_large else 2
        cures = []
        if isinstance(fault, BedTooSmall):  # at best with its margins, too
            wanted = 1
            cures = list(islice(self._cures(fault, lambda other: isinstance(other, BedTooSmall)), wanted))
        cures = cures or list(islice(self._cures(fault, lambda other: False), wanted))
        if not cures:
            return FabricateError(_sentences(fault.message, NO_CURE, fault.otherwise), setting=fault.setting)

        best = cures[0]
        cost = _cost(cures)
        further = dict.fromkeys(cause.message for cause in best.causes.values() if cause.message != fault.message)
        causes = [fault.message, "Mending that alone would not do.", *further] if further else [fault.message]
        advice = Message("Give {cures}.", cures=joined(", or ", dict.fromkeys(map(_in_words, cures))))
        words = _sentences(*causes, cost, advice, fault.otherwise)
        refusal = FabricateError(words, cure=best.changes, setting=fault.setting)
        costly = "print.style" if "print.style" in best.changes else "print.vase"
        for key, cause in best.causes.items():
            refusal.causes[key] = _sentences(cause.message, cost if key == costly else "")
        return refusal

    def warnings(self, faults: list[Fault]) -> list[str]:
        """Their cures can be taken together, since none undoes an earlier one or brings a new warning."""
        taken: list[Trial] = []
        warnings: list[str] = []
        for fault in faults:
            if not fault.guesses:
                warnings.append(_sentences(fault.message, fault.otherwise))
                continue
            cure = self._warnings_cure(fault, kinds_of(faults), taken)
            if cure is None:
                warnings.append(_sentences(fault.message, NO_CURE, fault.otherwise))
                continue
            taken.append(cure)
            advice = Message("Give {cure}.", cure=_in_words(cure))
            warnings.append(with_cure(_sentences(fault.message, advice, fault.otherwise), cure.changes))
        return warnings

    def _warnings_cure(self, fault: Fault, present: set[str], taken: list[Trial]) -> Trial | None:
        for cure in taken:
            if fault.kind not in kinds_of(cure.faults):
                return cure

        def is_unwanted(other: Fault) -> bool:
            return bool(other.guesses) and (other.kind == fault.kind or other.kind not in present)

        return next(self._cures(fault, is_unwanted, [cure.changes for cure in taken]), None)

    def _cures(self, fault: Fault, is_unwanted: Unwanted, earlier: Sequence[Changes] = ()) -> Iterator[Trial]:
        """A cure for each of the fault's guesses that leads to one."""
        budget = BUDGET_IF_LARGE if self.is_large else BUDGET
        for guess in self.guesses(fault, Trial(self.design)):
            trials = self.trials(Trial(self.design, [Fault(fault.message, guess)]), budget, is_unwanted, earlier)
            cures = (trial for trial in trials if not any(map(is_unwanted, trial.faults)))
            yield from islice(cures, 1)


def _cost(cures: list[Trial]) -> str:
    """What the best cure costs if it is another way of printing, beside any second that keeps to the chosen way."""
    best, *others = cures
    if WAY_OF_PRINTING.isdisjoint(best.changes):
        return ""
    way = "Without vase mode" if "print.style" not in best.changes else f"In the style {best.changes['print.style']}"
    if others and WAY_OF_PRINTING.isdisjoint(others[0].changes):
        return f"{way} it takes about {best.cost()}, instead of {others[0].cost()}."
    return f"{way} it takes about {best.cost()}."


def _in_words(cure: Trial) -> Message:
    return listed(_change_in_words(key, value) for key, value in cure.changes.items())


def _change_in_words(key: str, value: object) -> object:
    if key in SIZE_NAMES and isinstance(value, float):
        return f"{SIZE_NAMES[key]} of {value:g} mm"
    return Change(key, value)


def _sentences(*sentences: str) -> Message:
    return joined(" ", filter(None, sentences))
