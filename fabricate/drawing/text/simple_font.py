"""A font as fontTools reads it, for where HarfBuzz cannot be installed, which is on Windows on Arm.

It sets one glyph for each letter, and kerns them. Text that would be wrong that way is refused.
"""

import io
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont
from fontTools.unicodedata import mirrored
from fontTools.unicodedata import script as script_of

from fabricate.errors import FabricateError

from .font_file import MISSING, QUOTED_LETTERS, REGULAR, Contour, Font, Pen, PlacedGlyph, Run
from .kerning import Kerning

# The scripts whose letters keep their shape and their order, whatever stands beside them, by their ISO 15924 codes.
SIMPLE_SCRIPTS = {
    *("Latn", "Grek", "Cyrl", "Armn", "Geor", "Copt", "Glag", "Runr", "Hebr", "Ethi", "Tfng", "Vaii", "Cher", "Cans"),
    *("Hani", "Hira", "Kana", "Hang", "Bopo", "Yiii", "Lisu", "Thai", "Laoo", "Brai"),
    *("Zyyy", "Zzzz"),  # shared signs, and those for private use
}
# Letters of those scripts that do not: the Thai and Lao vowel "am", and the parts from which Korean syllables are made.
COMBINING_LETTERS = re.compile("[\u0e33\u0eb3\u1100-\u11ff\ua960-\ua97f\ud7b0-\ud7ff]")
# The soft hyphen, the marks that join letters or set their direction, and those that choose between sign and emoji.
INVISIBLE = re.compile("[\u00ad\u034f\u061c\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufe0e\ufe0f\ufeff]")
HYPHENS = "\u2010\u2011"  # which many fonts lack, though they look like the one on the keyboard


class SimpleFont(Font):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        with self._reading():
            self._tables = self._open()
            self._names = {chr(code): name for code, name in self._tables.getBestCmap().items()}
            self._glyphs = self._tables.getGlyphSet(location=REGULAR if "fvar" in self._tables else None)
            self.em = self._tables["head"].unitsPerEm
        self.letters = set(self._names)
        if not self.letters or not self.em or self._tables.flavor:  # a flavour is a kind of WOFF
            raise self._unreadable()
        self._kerning = Kerning(self._tables)
        self._subsets: dict[frozenset[int], bytes] = {}  # making one is slow, and many pages need the same

    def place(self, line: str, run: Run, kerned: bool) -> list[PlacedGlyph]:
        letters = _composed_letters(line, run)
        for letter in letters.values():
            _check_is_simple(letter, line)
        with self._reading():
            names = {start: self._name_of(letter, run.leftwards) for start, letter in letters.items()}
            starts = list(reversed(names) if run.leftwards else names)
            advances = {start: self._glyphs[name].width if name else 0 for start, name in names.items()}
            if kerned:
                for first, second in pairwise(start for start in names if names[start]):
                    left = second if run.leftwards else first
                    advances[left] += self._kerning.between(names[first], names[second], run.script)
            return [PlacedGlyph(self._number_of(names[start]), start, 0, advances[start]) for start in starts]

    def _name_of(self, letter: str, leftwards: bool) -> str:
        """The name of a letter's glyph. An invisible letter has none."""
        if INVISIBLE.match(letter):
            return ""
        if leftwards:
            letter = chr(mirrored(ord(letter)) or ord(letter))  # brackets turn round
        if letter not in self._names and letter in HYPHENS:
            letter = "-"
        if letter not in self._names and unicodedata.category(letter) == "Zs":
            letter = " "
        return str(self._names.get(letter, self._tables.getGlyphName(MISSING)))

    def _number_of(self, name: str) -> int:
        """What is invisible is drawn as a space."""
        name = name or self._names.get(" ", "")
        return int(self._tables.getGlyphID(name)) if name else MISSING

    def _draw(self, glyph: int) -> list[Contour]:
        pen = Pen(self.em, self._glyphs)
        with self._reading():
            self._glyphs[self._tables.getGlyphName(glyph)].draw(pen)
        return pen.contours

    def _cut_down(self, codes: set[int]) -> bytes:
        key = frozenset(codes)
        if key not in self._subsets:
            cutter = subset.Subsetter(subset.Options(hinting=False, layout_features=["kern"]))
            cutter.populate(unicodes=codes)
            file = io.BytesIO()
            with self._reading():
                tables = self._open()  # afresh, since it is cut in place
                cutter.subset(tables)
                tables.save(file)
            self._subsets[key] = file.getvalue()
        return self._subsets[key]

    def _open(self) -> TTFont:
        return TTFont(io.BytesIO(self.data), fontNumber=0, recalcBBoxes=False, recalcTimestamp=False)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """fontTools reads each part of a font when it is first needed, and a damaged one may raise any error."""
        try:
            yield
        except MemoryError:
            raise
        except Exception:
            raise self._unreadable() from None


def _composed_letters(line: str, run: Run) -> dict[int, str]:
    """The run's letters by their places in the line. An accent becomes part of its letter, where Unicode has that."""
    letters: dict[int, str] = {}
    last = run.start
    for start in range(run.start, run.end):
        composed = unicodedata.normalize("NFC", letters.get(last, "") + line[start])
        if letters and len(composed) == 1:
            letters[last] = composed
        else:
            letters[start] = line[start]
            last = start
    return letters


def _check_is_simple(letter: str, line: str) -> None:
    is_mark = unicodedata.category(letter).startswith("M")
    needs_shaping = is_mark or script_of(letter) not in SIMPLE_SCRIPTS or COMBINING_LETTERS.match(letter)
    if needs_shaping and not INVISIBLE.match(letter):
        name = unicodedata.name(letter, f"U+{ord(letter):04X}")
        raise FabricateError(
            f"The text {line[:QUOTED_LETTERS]!r} cannot be set here: its {name} must be fitted to the letters round "
            "it, and the library that does so, uharfbuzz, is not installed. On Windows on Arm, use fabricate's "
            "portable ZIP, or install both fabricate and uharfbuzz in an x64 Python; Windows runs either by "
            "emulation. On any other system, run `pip install uharfbuzz`."
        )
