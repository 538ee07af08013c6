"""The values that end an exhibit's refusal, or its warnings. Shaping takes seconds, so the search is short."""

from collections.abc import Sequence

from fabricate.errors import FabricateError
from fabricate.messages import Message, changes_in_words, joined, with_cure
from fabricate.products.cures.design import WIDTH, Design
from fabricate.products.cures.faults import EDGE, NO_CURE, Changes, Fault, kinds_of, scaled_by
from fabricate.products.cures.search import Budget, Search, Trial
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.project.values.units import sheet_size
from fabricate.surface.model import Surface

from .assembly import MOUNTS, Assembly
from .checks import SMALLEST_EDGE, check_settings, checked_assembly
from .parts.guesses import SIZE_STEP, larger_tiles, smaller_tiles
from .parts.sizes import sizes_for
from .reports.report import warnings_about
from .reports.safety import overloads
from .units.sizing import hopeless_bracket

# For all the warnings of one build. A refusal mostly comes early, so each counts as quick.
BUDGET = Budget(slow=5, quick=10)
BUDGET_IF_LARGE = Budget(slow=3, quick=10)
LARGE = 100  # tiles, beyond which a whole exhibit takes a good part of a minute
SHEET = "exhibit.sheet"
EYE_HEIGHT = "exhibit.eye_height"
SPARE = 0.9  # the mount does not shrink with the tiles, so a guess at a smaller size is this much smaller still
LEAST_SHARE = 0.5  # of the size, in one step towards fitting the sheet; a part in pieces needs less than a whole one


def assemble_or_refuse(surface: Surface, settings: Settings, progress: Progress) -> Assembly:
    """The exhibit as asked for, or a FabricateError whose cure is known to build."""
    try:
        return checked_assembly(surface, settings, progress)
    except FabricateError as refusal:
        fault = refusal if isinstance(refusal, Fault) else Fault(refusal.message, refusal.cure, setting=refusal.setting)
        raise _Cures(Design(surface, settings), progress).refusal(fault) from None


def with_cures(warnings: Sequence[str | Fault], surface: Surface, settings: Settings, progress: Progress) -> list[str]:
    """The warnings, with one set of values for all that can be ended together."""
    cure, left = _Cures(Design(surface, settings), progress).ending_most(_faults_among(warnings))

    def advised(warning: Fault) -> str:
        if warning.kind in left:
            return joined(" ", [warning.message, NO_CURE])
        words = Message("{cause} This ends with {changes}.", cause=warning.message, changes=changes_in_words(cure))
        return with_cure(words, cure)

    return [advised(warning) if isinstance(warning, Fault) else warning for warning in warnings]


class _Cures(Search):
    smallest_edge = SMALLEST_EDGE
    nearly_sure = frozenset({EYE_HEIGHT, "surface.eye", "exhibit.ballast", "exhibit.brackets"})

    def __init__(self, design: Design, progress: Progress) -> None:
        super().__init__(design)
        self.progress = progress
        self.budget = BUDGET_IF_LARGE if len(design.surface.faces) > LARGE else BUDGET
        self.refuses_weak_brackets = False  # which are seen to be overloaded before all is shaped
        self.met_the_sheet = False  # some part was too large for it
        self.may_change_sheet = False

    def shape(self, trial: Trial) -> list[Fault]:
        surface, settings = trial.design.surface, trial.design.settings
        if self.refuses_weak_brackets:
            _check_brackets(surface, settings)
        assembly = checked_assembly(surface, settings, lambda _, share: self.progress("Trying other settings", share))
        return _faults_among(warnings_about(assembly))

    def guesses(self, fault: Fault, trial: Trial) -> Sequence[Changes]:
        """After a refusal's own guess comes the size that might do in its place."""
        surface, options = trial.design.surface, trial.design.settings.exhibit
        if trial.is_built:
            return fault.guesses
        if not fault.guesses:
            return [larger_tiles(surface.edge), smaller_tiles(surface.edge)]
        own = fault.guesses[0]
        if SHEET in own and not self.may_change_sheet:
            self.met_the_sheet = True
            share = _share_of_sheet(options.sheet, str(own[SHEET]))
            return [scaled_by(max(LEAST_SHARE, min(share, 1 / SIZE_STEP)), surface)]
        if isinstance(needed := own.get(EYE_HEIGHT), int | float):
            return [*fault.guesses, scaled_by(SPARE * options.eye_height / needed, surface)]
        if any(key.endswith("thickness") for key in own):
            return [*fault.guesses, larger_tiles(surface.edge)]
        return fault.guesses

    def refusal(self, fault: Fault) -> FabricateError:
        """The sheet is a fact about the workshop, so another is named only if no size of the model will do."""
        built = self._first_built(fault)
        if not built and self.met_the_sheet:
            self.may_change_sheet = True
            built = self._first_built(fault)
        if not built:
            words = joined(" ", [_sentence(fault), "No setting was found that cures this; try another patch of tiles."])
            guessed = (key for guess in fault.guesses for key in guess)
            return FabricateError(words, setting=fault.setting or next(guessed, EDGE))

        cure = self._without_needless(built.changes)
        causes = dict.fromkeys(map(_sentence, built.causes.values()))
        no_size = ["No size was found that fits this sheet."] if SHEET in cure else []
        advice = Message("It can be built with {changes}.", changes=changes_in_words(cure))
        return FabricateError(joined(" ", [*causes, *no_size, advice]), cure=cure)

    def ending_most(self, warnings: list[Fault]) -> tuple[Changes, set[str]]:
        """A cure, and the kinds of warning that it leaves. It brings no new kind, so there is no circle."""
        self.refuses_weak_brackets = True
        cure: Changes = {}
        left = kinds_of(warnings)
        for trial in self.trials(Trial(self.design, warnings, is_built=True), self.budget):
            kinds = kinds_of(trial.faults)
            if kinds <= kinds_of(warnings) and len(kinds) < len(left):
                cure, left = trial.changes, kinds
            if not left:
                break
        return cure, left

    def _first_built(self, refusal: Fault) -> Trial | None:
        return next(self.trials(Trial(self.design, [refusal]), self.budget), None)

    def _without_needless(self, cure: Changes) -> Changes:
        """What was changed before the size may no longer be needed."""
        size = {key: value for key, value in cure.items() if key in (EDGE, WIDTH)}
        if not size or next(iter(cure)) in size:
            return cure
        from_the_size = self._first_built(Fault("", size))
        return min(cure, from_the_size.changes, key=len) if from_the_size else cure


def _check_brackets(surface: Surface, settings: Settings) -> None:
    options = settings.exhibit
    check_settings(surface, options)
    sizes = sizes_for(surface.edge, options)
    if weak := overloads(hopeless_bracket(surface, sizes, MOUNTS[options.mount].hand), sizes, options.mount):
        raise weak[0]


def _share_of_sheet(sheet: str, needed: str) -> float:
    return min(has / needs for has, needs in zip(sorted(sheet_size(sheet)), sorted(sheet_size(needed))))


def _sentence(refusal: Fault) -> str:
    """Only a refusal from outside the exhibit comes with a full stop."""
    return refusal.message if refusal.message.endswith(".") else Message("{cause}.", cause=refusal.message)


def _faults_among(warnings: Sequence[str | Fault]) -> list[Fault]:
    return [warning for warning in warnings if isinstance(warning, Fault)]
