"""Turning a line of text into glyphs in their places, in the steps that a browser takes.

1. Unicode's bidirectional algorithm gives each letter a level, which is odd where text reads from right to left.
2. The line is cut into runs of one level and one script, and the runs are put in the order in which they are seen.
3. Each run is shaped with the first font: by harfbuzz_font.py, or by simple_font.py where HarfBuzz is not installed.
4. What that font could not set is shaped again with the next.
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from fontTools.unicodedata import script as script_of

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Point

from .font_file import MISSING, QUOTED_LETTERS, Contour, Font, Run
from .wrapping import reads_leftwards

SHARED_SCRIPTS = ("Zyyy", "Zinh", "Zzzz")  # of spaces, digits, punctuation and accents
# The bidirectional classes that can raise a level: Hebrew, Arabic and its digits, and marks that set a direction.
TURNING = frozenset({"R", "AL", "AN", "LRE", "RLE", "LRO", "RLO", "LRI", "RLI", "FSI"})
NEAR = 100  # characters
LINE_ENDS = re.compile("[\n\u2028\u2029]")  # inside one line, a browser shows each as a space


class Cluster(NamedTuple):
    """Glyphs that stand for some letters together, such as a ligature or a syllable. Lengths are in font sizes."""

    letters: str  # reversed where text reads from right to left
    font: Font
    glyphs: tuple[tuple[int, Point], ...]  # each with its offset from the left end of the cluster's baseline
    advance: float

    def outlines(self, at: Point = 0) -> list[list[Contour]]:
        """The contours of each glyph, with the cluster's left end at this point."""
        outlines = []
        for glyph, offset in self.glyphs:
            contours = self.font.outline(glyph)
            outlines.append([_moved(contour, at + offset) for contour in contours])
        return outlines


class Shaper:
    """Shapes lines with these fonts, each letter in the first that has it."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.fonts = [_open_font(path) for path in paths]
        self._shaped: dict[tuple[str, bool], list[Cluster]] = {}

    def shape(self, line: str, kerned: bool) -> list[Cluster]:
        """The line's clusters from left to right. Refuses a letter that no font has."""
        if (line, kerned) not in self._shaped:
            spaced = LINE_ENDS.sub(" ", line)
            clusters = []
            for run in _in_seen_order(_runs(spaced)):
                clusters += _shape_run(spaced, run, self.fonts, kerned)
            self._shaped[line, kerned] = clusters
        return self._shaped[line, kerned]


def _open_font(path: Path) -> Font:
    try:
        from .harfbuzz_font import HarfBuzzFont
    except ImportError:
        from .simple_font import SimpleFont

        return SimpleFont(path)
    return HarfBuzzFont(path)


def _levels(line: str) -> list[int]:
    """Each letter's level."""
    if TURNING.isdisjoint(map(unicodedata.bidirectional, line)):
        return [0] * len(line)

    from fpdf.bidi import BidiParagraph  # slow, since it loads all of fpdf2
    from fpdf.enums import TextDirection

    leftwards = reads_leftwards(line)
    # The library recurses along a row of signs, so it is given only the ends of a long one.
    places = [place for place in range(len(line)) if place < NEAR or _is_near_a_letter(line, place)]
    shortened = "".join(line[place] for place in places)
    paragraph = BidiParagraph(shortened, TextDirection.RTL if leftwards else TextDirection.LTR)
    found = {places[letter.character_index]: letter.embedding_level for letter in paragraph.get_characters()}

    # The algorithm drops joiners and some invisible marks too. Whatever is dropped goes with the letter before it.
    level = int(leftwards)
    levels = []
    for place in range(len(line)):
        level = found.get(place, level)
        levels.append(level)
    return levels


def _is_near_a_letter(line: str, place: int) -> bool:
    around = line[place - NEAR : place + NEAR]
    return any(unicodedata.bidirectional(letter) in ("L", "R", "AL", "EN", "AN") for letter in around)


def _scripts(line: str) -> list[str]:
    """Each letter's script. What scripts share goes with the letter before it, or at the start with the first."""
    own = [script_of(letter) for letter in line]
    current = next((script for script in own if script not in SHARED_SCRIPTS), "Latn")
    scripts = []
    for script in own:
        if script not in SHARED_SCRIPTS:
            current = script
        scripts.append(current)
    return scripts


def _runs(line: str) -> list[Run]:
    if line.isascii():
        return [Run(0, len(line))] if line else []
    runs = []
    start = 0
    for (level, script), letters in groupby(zip(_levels(line), _scripts(line))):
        end = start + len(list(letters))
        runs.append(Run(start, end, level, script))
        start = end
    return runs


def _in_seen_order(runs: list[Run]) -> list[Run]:
    """Rule L2 of the algorithm: from the highest level down to 1, reverse each stretch at that level or above."""
    highest = max((run.level for run in runs), default=0)
    for level in range(highest, 0, -1):
        reordered: list[Run] = []
        for is_reversed, group in groupby(runs, key=lambda run: run.level >= level):
            stretch = list(group)
            reordered += stretch[::-1] if is_reversed else stretch
        runs = reordered
    return runs


def _shape_run(line: str, run: Run, fonts: Sequence[Font], kerned: bool, tried: int = 0) -> list[Cluster]:
    """The run's clusters from left to right, each in the first font that can set it, after those already tried."""
    clusters: list[Cluster] = []
    for is_set, group in groupby(_clusters(line, run, fonts[tried], kerned), key=lambda found: _is_set(found[1])):
        spans, stretch = zip(*group)
        lacking = run._replace(start=min(spans).start, end=max(spans).end)
        if is_set:
            clusters += stretch
        elif tried + 1 < len(fonts):
            clusters += _shape_run(line, lacking, fonts, kerned, tried + 1)
        else:
            clusters += _letter_by_letter(line, lacking, fonts, kerned)
    return clusters


def _letter_by_letter(line: str, run: Run, fonts: Sequence[Font], kerned: bool) -> list[Cluster]:
    """The last resort, for a letter that only one font has under an accent that only another has."""
    if run.end - run.start == 1:
        raise _refusal(line, line[run.start])
    letters = [run._replace(start=start, end=start + 1) for start in range(run.start, run.end)]
    clusters = []
    for letter in _in_seen_order(letters):
        clusters += _shape_run(line, letter, fonts, kerned)
    return clusters


def _clusters(line: str, run: Run, font: Font, kerned: bool) -> list[tuple[Run, Cluster]]:
    """What one font makes of a run, from left to right: each cluster, after its part of the line."""
    placed = font.place(line, run, kerned)
    starts = sorted({member.start for member in placed})
    ends = dict(zip(starts, [*starts[1:], run.end]))
    found = []
    for start, members in groupby(placed, key=lambda member: member.start):
        glyphs = []
        pen = 0.0
        for member in members:
            glyphs.append((member.glyph, (pen + member.offset) / font.em))
            pen += member.advance
        letters = line[start : ends[start]]
        cluster = Cluster(letters[::-1] if run.leftwards else letters, font, tuple(glyphs), pen / font.em)
        found.append((Run(start, ends[start]), cluster))
    return found


def _is_set(cluster: Cluster) -> bool:
    """Whether the font could set it. A font of coloured pictures has glyphs, but no outlines for them."""
    if any(glyph == MISSING for glyph, _ in cluster.glyphs):
        return False
    if any(cluster.font.outline(glyph) for glyph, _ in cluster.glyphs):
        return True
    return all(unicodedata.category(letter)[0] in "ZCM" for letter in cluster.letters)  # spaces and invisible marks


def _refusal(line: str, letter: str) -> FabricateError:
    name = unicodedata.name(letter, f"U+{ord(letter):04X}")
    return FabricateError(
        f"The font has no glyph for {letter!r} ({name}) in {line[:QUOTED_LETTERS]!r}. "
        "Leave that letter out, or set font to a .ttf, .otf or .ttc file that has it, such as one of the Noto fonts.",
        setting="font",
    )


def _moved(contour: Contour, shift: Point) -> Contour:
    return [tuple(point + shift for point in step) for step in contour]
