"""Taking the cures that refusals name. One cure may uncover another refusal, so they are followed one upon another."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from fabricate.errors import FabricateError

from .loading import value_of, with_changes
from .settings import Settings

MOST_TRIALS = 8  # of cures, one upon another


@dataclass
class Trial:
    """How far a refusal's cures led."""

    settings: Settings  # with every cure that was taken
    cured: list[FabricateError] = field(default_factory=list)  # the refusals whose cures were taken, in order
    standing: FabricateError | None = None  # the refusal that was not cured; None if the last attempt worked

    @property
    def cure(self) -> dict[str, object]:
        """All the cures together. Of two values for one setting, the later counts."""
        return {key: value for refusal in self.cured for key, value in refusal.cure.items()}


def follow_cures(
    refusal: FabricateError,
    settings: Settings,
    attempt: Callable[[Settings], object],
    may_take: Callable[[FabricateError], bool],
) -> Trial:
    """Take the refusal's cure and attempt again, and so on while the attempt raises refusals.

    It stops at a cure that `may_take` turns down, that changes nothing, or that is out of a setting's range.
    """
    trial = Trial(settings, standing=refusal)
    while trial.standing and len(trial.cured) < MOST_TRIALS and may_take(trial.standing):
        changed = _changed(trial.settings, trial.standing.cure)
        if changed is None:
            break
        trial.settings = changed
        trial.cured.append(trial.standing)
        try:
            attempt(changed)
            trial.standing = None
        except FabricateError as next_refusal:
            trial.standing = next_refusal
    return trial


def _changed(settings: Settings, cure: Mapping[str, object]) -> Settings | None:
    if all(value_of(settings, key) == value for key, value in cure.items()):
        return None
    try:
        return with_changes(settings, cure)
    except FabricateError:
        return None
