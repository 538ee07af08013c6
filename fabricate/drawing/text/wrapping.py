"""Breaking a paragraph into lines: at spaces, between Chinese or Japanese characters, and else between syllables."""

import unicodedata
from collections.abc import Callable
from itertools import pairwise

LEFT_TO_RIGHT_MARK = "\u200e"
RIGHT_TO_LEFT_MARK = "\u200f"
JOINERS = "\u200c\u200d"
VIRAMA = 9  # the combining class of the signs that bind two consonants in the scripts of India
VOWELS_BEFORE = "เแโใไເແໂໃໄ"  # Thai and Lao write these before their consonant
VOWELS_AFTER = "ะาำະາຳ"
OPENING = ("Ps", "Pi")  # Unicode's categories of opening brackets and quotes


def reads_leftwards(text: str) -> bool:
    """Whether the first letter that has a direction reads from right to left, as with dir="auto" in HTML."""
    if text.isascii():
        return False
    for letter in text:
        direction = unicodedata.bidirectional(letter)
        if direction in ("L", "R", "AL"):
            return direction != "L"
    return False


def wrapped(paragraph: str, fits: Callable[[str], bool]) -> list[str]:
    """The paragraph as lines that each fit, filled greedily. Each line keeps the paragraph's direction."""
    if fits(paragraph):
        return [paragraph]
    lines = []
    row = ""
    for word in paragraph.split(" "):
        gap = " "
        for part in [word] if word.isascii() else _split(word, _may_break_word):
            if row and not fits(row + gap + part):
                lines.append(row)
                row = ""
            if row:
                row += gap + part
            else:
                *full_rows, row = _chopped(part, fits)
                lines += full_rows
            gap = ""
    leftwards = reads_leftwards(paragraph)
    mark = RIGHT_TO_LEFT_MARK if leftwards else LEFT_TO_RIGHT_MARK
    return [line if reads_leftwards(line) == leftwards else mark + line for line in [*lines, row]]


def _chopped(word: str, fits: Callable[[str], bool]) -> list[str]:
    """A word as one row, or as several if it is too long for a line."""
    if fits(word):
        return [word]
    first, *others = _split(word, _starts_syllable)
    rows = [first]
    for syllable in others:
        if fits(rows[-1] + syllable):
            rows[-1] += syllable
        else:
            rows.append(syllable)
    return rows


def _split(word: str, parts_between: Callable[[str, str], bool]) -> list[str]:
    parts = [word[:1]]
    for before, after in pairwise(word):
        if parts_between(before, after):
            parts.append("")
        parts[-1] += after
    return parts


def _starts_syllable(before: str, after: str) -> bool:
    holds_next = before in JOINERS + VOWELS_BEFORE or unicodedata.combining(before) == VIRAMA
    leans_back = after in JOINERS + VOWELS_AFTER or unicodedata.category(after).startswith("M")
    return not holds_next and not leans_back


def _may_break_word(before: str, after: str) -> bool:
    """Chinese and Japanese break anywhere, except after an opening bracket or before other punctuation."""
    if not (_is_wide(before) or _is_wide(after)):
        return False
    kind = unicodedata.category(after)
    cannot_start_line = kind == "Lm" or (kind.startswith("P") and kind not in OPENING)
    cannot_end_line = unicodedata.category(before) in OPENING
    return _starts_syllable(before, after) and not cannot_start_line and not cannot_end_line


def _is_wide(letter: str) -> bool:
    return unicodedata.east_asian_width(letter) in ("W", "F")
