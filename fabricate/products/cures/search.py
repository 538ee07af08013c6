"""The search for a cure: greedy best-first, over changes of settings.

A guess may uncover other faults, whose guesses are tried on top of it. The next to be tried comes from the trial with
the fewest kinds of fault, and of those from the latest. So a chain of refusals is followed depth-first.
No number is moved both up and down, so cures cannot go in a circle.
"""

import heapq
import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from fabricate.errors import FabricateError
from fabricate.messages import sentences_of
from fabricate.project.loading import value_of, with_changes
from fabricate.project.values.units import round_down, round_up
from fabricate.surface.source import surface_after

from .design import Design, size_for
from .faults import EDGE, Changes, Fault, kinds_of

AnyDesign = TypeVar("AnyDesign", bound=Design)
Unwanted = Callable[[Fault], bool]  # which warnings a cure should not leave


class Budget(NamedTuple):
    """A search gives up when it has made this many trials of either sort."""

    slow: int
    quick: int  # those that are refused early


@dataclass
class Trial:
    design: Design
    faults: Sequence[Fault] = ()  # its warnings if it is built, and otherwise its refusal
    is_built: bool = False
    is_slow: bool = False
    cost: Callable[[], str] = str  # of making it, in words, where the product tells
    changes: Changes = field(default_factory=dict)  # all, from the user's settings
    last_guess: Changes = field(default_factory=dict)
    causes: dict[str, Fault] = field(default_factory=dict)  # by key, the fault that first called for each change


class _Step(NamedTuple):
    """A guess that waits to be tried on top of a trial. The least is taken first."""

    kinds_left: int
    order: int
    trial: Trial
    guess: Changes
    called_for_by: dict[str, Fault]


class Search(ABC):
    """A product says how to shape one trial, and may add guesses of its own. No settings are shaped twice."""

    smallest_edge = 0.0  # mm, below which no guess goes
    nearly_sure: frozenset[str] = frozenset()  # guesses at these settings are tried first

    def __init__(self, design: Design) -> None:
        self.design = design
        self._shaped: list[Trial] = []

    @abstractmethod
    def shape(self, trial: Trial) -> Sequence[Fault]:
        """Its warnings; or it raises its refusal. It marks the trial as slow once the quick checks are passed."""

    def guesses(self, fault: Fault, trial: Trial) -> Sequence[Changes]:
        """For one of the trial's faults, the best first."""
        return fault.guesses

    def trials(
        self, start: Trial, budget: Budget, is_unwanted: Unwanted = lambda fault: True, earlier: Sequence[Changes] = ()
    ) -> Iterator[Trial]:
        """Each that builds, with any warnings. None turns back from the `earlier` cures."""
        queue: list[_Step] = []
        latest_first = itertools.count(step=-1)

        def offer(trial: Trial, faults: Sequence[Fault], kinds_left: int) -> None:
            guesses = [self._usable_guesses(fault, trial, earlier) for fault in faults]
            called_for_by = {key: fault for fault, own in zip(faults, guesses) for guess in own for key in guess}
            for guess in reversed(self._in_order(guesses)):
                heapq.heappush(queue, _Step(kinds_left, next(latest_first), trial, guess, called_for_by))

        offer(start, start.faults, len(kinds_of(start.faults)))
        visited = [self.design.settings]
        slow = quick = 0
        while queue and slow < budget.slow and quick < budget.quick:
            step = heapq.heappop(queue)
            trial = self._take(step)
            if trial is None or trial.design.settings in visited:
                continue
            visited.append(trial.design.settings)
            slow += trial.is_slow
            quick += not trial.is_slow
            if trial.is_built:
                yield trial
                unwanted = list(filter(is_unwanted, trial.faults))
                offer(trial, unwanted, len(kinds_of(unwanted)))
            else:
                offer(trial, trial.faults, step.kinds_left)  # a refusal hides how many faults are left

    def _take(self, step: _Step) -> Trial | None:
        changes = {**step.trial.changes, **step.guess}
        changes = {key: value for key, value in changes.items() if value != self._given(key)}
        trial = self._shaped_with(changes)
        if trial is None:
            return None
        causes = {key: step.trial.causes.get(key) or step.called_for_by[key] for key in changes}
        return replace(trial, changes=changes, last_guess=step.guess, causes=causes)

    def _shaped_with(self, changes: Changes) -> Trial | None:
        """None if a value is out of its setting's range, or if nothing is changed."""
        try:
            settings = with_changes(self.design.settings, changes)
        except FabricateError:
            return None
        if settings == self.design.settings:
            return None
        for known in self._shaped:
            if known.design.settings == settings:
                return known

        trial = Trial(Design(self.design.surface, settings))
        try:
            trial.design = Design(surface_after(self.design.surface, self.design.settings, settings), settings)
            trial.faults = self.shape(trial)
            trial.is_built = trial.is_slow = True
        except Fault as refusal:
            refusal.__traceback__ = refusal.__context__ = None  # which would keep all that was shaped in memory
            trial.faults = [refusal]
        except FabricateError as refusal:  # from outside the product, with advice of its own after its cause
            trial.faults = [Fault(sentences_of(refusal.message)[0], refusal.cure)]
        self._shaped.append(trial)
        return trial

    def _usable_guesses(self, fault: Fault, trial: Trial, earlier: Sequence[Changes]) -> list[Changes]:
        """Those that change something, and take nothing back."""
        return [
            guess
            for guess in map(self._in_users_terms, self.guesses(fault, trial))
            if any(value != trial.changes.get(key, self._given(key)) for key, value in guess.items())
            and not any(self._turns_back(guess, changes) for changes in (trial.changes, *earlier))
        ]

    def _in_order(self, guesses_by_fault: list[list[Changes]]) -> list[Changes]:
        """The best guess for every fault at once, and then each guess alone."""
        together: dict[str, object] = {}
        for guesses in guesses_by_fault:
            if not any(self._goes_as_far(together, guess) for guess in guesses):
                together |= next((guess for guess in guesses if not self._turns_back(guess, together)), {})
        alone = sorted(itertools.chain(*guesses_by_fault), key=lambda guess: not guess.keys() <= self.nearly_sure)
        return alone if together in alone else [together, *alone]

    def _in_users_terms(self, guess: Changes) -> Changes:
        """With any size by the key that the model was sized by, so that it can be typed on top of the same command."""
        others = dict(guess)
        edge = others.pop(EDGE, None)
        if not isinstance(edge, int | float):
            return others
        surface, settings = self.design.surface, self.design.settings
        ((key, size),) = size_for(edge, surface, settings).items()
        least = size_for(self.smallest_edge, surface, settings)[key]
        rounded = round_up if edge > surface.edge else round_down  # so that it goes at least as far
        return {key: max(rounded(size), round_up(least))} | others

    def _turns_back(self, guess: Changes, changes: Changes) -> bool:
        """Whether the guess gives up any of the way that the changes have moved a number."""
        return any(_reverses(self._given(key), changes[key], guess[key]) for key in guess.keys() & changes.keys())

    def _goes_as_far(self, changes: Changes, guess: Changes) -> bool:
        """Whether the changes do all that the guess does, in the same direction and by at least as much."""
        return guess.keys() <= changes.keys() and all(
            value == changes[key] or _lies_between(self._given(key), value, changes[key])
            for key, value in guess.items()
        )

    def _given(self, key: str) -> object:
        return value_of(self.design.settings, key)


def first_cure(design: AnyDesign, guesses: Iterable[Changes], works: Callable[[AnyDesign], object]) -> Changes | None:
    """The search where no guess leads to another, so that the queue is just their list. `works` may raise a refusal."""
    for guess in guesses:
        with suppress(FabricateError):
            if works(design.changed(guess)):
                return guess
    return None


def _reverses(first: object, second: object, third: object) -> bool:
    if isinstance(first, int | float) and isinstance(second, int | float) and isinstance(third, int | float):
        return (second - first) * (third - second) < 0
    return False


def _lies_between(given: object, guessed: object, cured: object) -> bool:
    return _reverses(given, cured, guessed) and _reverses(cured, given, guessed)
