"""What a job says of cures: those that it took for a template, and those that it has tried for the user."""

import re
from collections.abc import Callable, Iterable, Mapping
from itertools import takewhile

from fabricate.errors import FabricateError
from fabricate.messages import (
    Advice,
    Key,
    Message,
    Note,
    Value,
    changes_in_words,
    cure_of,
    joined,
    listed,
    sentences_of,
    with_cure,
)
from fabricate.project.cures import MOST_TRIALS, Trial
from fabricate.project.loading import unit_of, value_of
from fabricate.project.settings import Settings

# A refusal gives its cause, then what its cure costs if that is known, and then advice, which a note has no use for.
_ADVICE = re.compile(r"^(Give|Set|Leave|Use|Make|Choose|Try|Take|Keep|Fill)\b| = |, or |(will|would) do\b")

# What is lost when a template's choice gives way, where the new value does not say so itself.
COSTS = {
    "surface.eye": "The picture is exact only from there.",
    "print.style": "It will not look like the template's picture.",
    "print.grooves": "Only light and shade will show the tiles' edges.",
    "print.groove_width": "The lines between the tiles change with it.",
    "print.groove_depth": "The lines between the tiles change with it.",
    "print.vase": "Its wall is no longer one thin line.",
    "print.keyhole": "There is nothing to hang it by.",
    "print.low_floor": "That takes more filament.",
    "paper.frame": "It will not look like the template's picture.",
    "paper.lesson": "There is no worksheet and no teacher's page.",
    "exhibit.eye_height": "Visitors must look from that height.",
    **dict.fromkeys(
        ("exhibit.thickness", "exhibit.bracket_thickness", "exhibit.structure_thickness", "paper.card_thickness"),
        "You need sheets of that thickness.",
    ),
    **dict.fromkeys(("exhibit.bit", "exhibit.bracket_bit", "exhibit.structure_bit"), "Your cutter must match that."),
}


def notes_on_giving_way(trial: Trial, template: Settings) -> list[str]:
    """A note for each cause that changed any of a template's values."""
    by_cause: dict[str, list[tuple[str, str]]] = {}  # the keys, each with all that its refusal says of it
    for key, value in trial.cure.items():
        if value != value_of(template, key):
            refusal = next(refusal for refusal in trial.cured if key in refusal.cure)
            words = refusal.causes.get(key, refusal.message)
            by_cause.setdefault(sentences_of(words)[0], []).append((key, words))
    return [_note_on_giving_way(dict(words_by_key), trial, template) for words_by_key in by_cause.values()]


def _note_on_giving_way(words_by_key: Mapping[str, str], trial: Trial, template: Settings) -> str:
    """Why the values were changed, to what, and at what cost. A fallback's note ends with the way back."""
    changes = [
        Message(
            "{key} was changed from {old} to {new}",
            key=Key(key),
            old=_with_unit(key, value_of(template, key)),
            new=_with_unit(key, trial.cure[key]),
        )
        for key in words_by_key
    ]
    change = Message("So the template's {changes}.", changes=joined(", and its ", changes))
    costs = [COSTS[key] for key in words_by_key if key in COSTS]
    words = next(iter(words_by_key.values()))
    if isinstance(words, Note):
        *causes, way_back = sentences_of(words)
        return with_cure(joined(" ", [*causes, change, *costs, way_back]), words.cure)
    figures = [figure for each in words_by_key.values() for figure in _figures_in(each)]
    return joined(" ", dict.fromkeys([sentences_of(words)[0], change, *costs, *figures]))


def _figures_in(refusal: str) -> Iterable[str]:
    """Such as a print's hours and grams."""
    return takewhile(lambda sentence: not _ADVICE.search(sentence), sentences_of(refusal)[1:])


def _with_unit(key: str, value: object) -> Message:
    unit = unit_of(key) if isinstance(value, int | float) else ""
    return joined(" ", filter(None, [Value(key, value), unit]))


def fallbacks_in(trial: Trial) -> list[FabricateError]:
    """Each is known by its message: a note, whose own cure is the way back."""
    return [refusal for refusal in trial.cured if isinstance(refusal.message, Note)]


def values_to_keep(trial: Trial) -> dict[str, object]:
    """Those that replaced a template's, but for a fallback's. No cure should keep the user from getting that back."""
    given_up = {key for fallback in fallbacks_in(trial) for key in fallback.cure}
    return {key: value for key, value in trial.cure.items() if key not in given_up}


def with_values_kept(warnings: list[str], given_way: Mapping[str, object]) -> list[str]:
    """A product tried its cures with the values that replaced a template's, so those become part of each cure."""
    cured = {key for warning in warnings for key in cure_of(warning)}
    kept = {key: value for key, value in given_way.items() if key not in cured}
    if not kept:
        return warnings
    words = "That was tried with {changes}, as in this build. Give that too, or the template may go back to its own."
    keep = Message(words, changes=changes_in_words(kept))
    return [
        with_cure(joined(" ", [warning, keep]), cure_of(warning) | kept) if cure_of(warning) else warning
        for warning in warnings
    ]


def after_fallbacks(warning: str, fallbacks: list[FabricateError]) -> str:
    """The way back from a fallback comes first, so a warning whose cure makes another choice has to wait."""
    ways_back = {key: value for fallback in fallbacks for key, value in cure_of(fallback.message).items()}
    choices = {key: value for key, value in cure_of(warning).items() if isinstance(value, str)}
    if all(ways_back.get(key, value) == value for key, value in choices.items()):
        return warning
    return joined(" ", [warning, "That would undo the change that an earlier note names, so make that one first."])


def with_whole_cure(refusal: FabricateError, attempt: Callable[[Mapping[str, object]], object]) -> FabricateError:
    """The refusal, or if its cure is refused in turn, one with all that has to be changed.

    `attempt` adds a cure to the user's own command. So, unlike `follow_cures`, this can mend settings that do not load.
    """
    faults = [refusal]  # the first to ask for each setting; a later one would speak of a value that nobody gave
    cure = refusal.cure
    for _ in range(MOST_TRIALS if cure else 0):
        try:
            attempt(cure)
        except FabricateError as further:
            if further.cure.items() <= cure.items():
                break
            if not further.cure.keys() <= cure.keys():
                faults.append(further)
            cure = cure | further.cure
        else:
            return refusal if cure == refusal.cure else _as_one(faults, cure)
    return refusal


def _as_one(faults: list[FabricateError], cure: Mapping[str, object]) -> FabricateError:
    first, *others = cure.items()
    changes = [Advice(*first, "Give"), *(Advice(*other) for other in others)]
    words = Message(
        "{causes} {changes}.",
        causes=joined(" ", [sentences_of(fault.message)[0] for fault in faults]),
        changes=listed(changes),
    )
    return FabricateError(words, cure=cure, setting=faults[0].setting)
