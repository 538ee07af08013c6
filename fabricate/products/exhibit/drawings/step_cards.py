"""The steps of assembly as the reader meets them: numbered, and with each series told once."""

import re
from collections import Counter, defaultdict
from itertools import groupby
from typing import NamedTuple

from fabricate.project.values.units import plural

from ..assembly import Assembly
from ..parts.part import Part
from ..parts.steps import SITE, Fastener, Step

NAME_OR_NUMBER = re.compile(r"\w*\d\w*")
END_OF_SENTENCE = re.compile(r"(?<=\.) ")


class Card(NamedTuple):
    """One picture and its words."""

    heading: str
    text: str
    step: Step  # what the picture shows
    standing: list[Part]  # the work before it
    named: list[Part]
    close_up: bool = False


def cards_for(assembly: Assembly) -> list[Card]:
    """A card for each step that is one of a kind, a close-up for each series, and a card for each run of a series."""
    panel_names = {panel.name for panel in assembly.panels}

    def run_of(step: Step) -> tuple[bool, str]:
        return bool(step.series), "" if step.onto in panel_names else step.onto

    cards: list[Card] = []
    told_in: dict[str, int] = {}  # the number of each series' card
    works: dict[str, list[Part]] = defaultdict(list)
    for (is_series, work), group in groupby(assembly.steps, run_of):
        run = list(group)
        before = list(works[work])
        for step in run:
            standing = list(works[step.onto])
            works[step.onto] += [part for part in step.parts if part not in standing]
            if step.series in told_in:
                continue
            heading = _heading(len(cards) + 1, work)
            if is_series:
                told_in[step.series] = len(cards) + 1
                text = _series_text([other for other in assembly.steps if other.series == step.series])
                cards.append(Card(heading, text, step, standing, step.parts, close_up=True))
            else:
                named = _worth_naming(step.parts, assembly)
                text = _with_lists(step.text, named, step.fasteners)
                if named != step.parts:
                    text += "\nThe module moves whole, with its ribs and its panels."
                cards.append(Card(heading, text, step, standing, named))
        if is_series and work:
            cards.append(_run_card(_heading(len(cards) + 1, work), run, before, told_in))
    return cards


def _heading(number: int, work: str) -> str:
    if work == SITE:
        return f"Step {number}, on site"
    return f"Step {number}, on the bench: {work or 'each panel and its bracket'}"


def _worth_naming(parts: list[Part], assembly: Assembly) -> list[Part]:
    """A module that moves whole is known by its boards."""
    for module in assembly.structure.modules:
        if module.boards[0] in parts and any(part.kind == "panel" for part in parts):
            return module.boards
    return parts


def _series_text(steps: list[Step]) -> str:
    """The words of the first step, with whatever the others say differently, and the hardware of all."""
    sentences: dict[str, str] = {}
    for step in steps:
        for sentence in END_OF_SENTENCE.split(step.text):
            sentences.setdefault(NAME_OR_NUMBER.sub("", sentence), sentence)
    first = steps[0]
    text = _with_lists(first.text, first.parts, first.fasteners)
    variants = [sentence for sentence in sentences.values() if sentence not in first.text]
    if variants:
        text += f"\nFor some of the others: {' '.join(variants)}"
    if len(steps) > 1:
        text += f"\nThis is one of {len(steps)} that are done alike."
        fasteners = [fastener for step in steps for fastener in step.fasteners]
        if fasteners:
            text += f" Together they take: {_hardware(fasteners)}."
    return text


def _run_card(heading: str, run: list[Step], standing: list[Part], told_in: dict[str, int]) -> Card:
    """All that a run of series adds to one piece of work."""
    parts = [part for step in run for part in step.parts]
    fasteners = [fastener for step in run for fastener in step.fasteners]
    panels = [part for part in parts if part.kind == "panel"]
    numbers = sorted({told_in[step.series] for step in run})
    steps = f"{'steps' if len(numbers) > 1 else 'step'} {' and '.join(map(str, numbers))}"
    if panels:
        text = f"Follow {steps} for {plural(len(panels), 'panel')}, in this order. The maps show the hole for each."
    else:
        text = f"Follow {steps} for each of these, in this order."
    whole = Step(text, run[0].onto, parts, run[0].direction, fasteners)
    return Card(heading, _with_lists(text, panels or parts, fasteners), whole, standing, [] if panels else parts)


def _with_lists(text: str, parts: list[Part], fasteners: list[Fastener]) -> str:
    if parts:
        text += f"\nParts: {', '.join(part.name for part in parts)}."
    if fasteners:
        text += f"\nFasten at {plural(len(fasteners), 'place')}: {_hardware(fasteners)}."
    return text


def _hardware(fasteners: list[Fastener]) -> str:
    counts = Counter(item for fastener in fasteners for item in fastener.hardware.items)
    return ", ".join(f"{item} ({count})" for item, count in counts.items())
