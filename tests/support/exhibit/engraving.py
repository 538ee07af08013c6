"""Reading engraved text back from its strokes, by fitting the letters of the Hershey font to them.

Points are complex numbers. A letter is laid on its strokes by one multiplication and one addition, which can
scale, turn and shift it but never mirror it, so mirrored text does not read.
"""

import string
from dataclasses import dataclass
from functools import cache

import numpy as np
from HersheyFonts import HersheyFonts

ALPHABET = string.digits + string.ascii_letters.replace("I", "") + ".+-"  # the font draws I and l alike
# In the font's units:
CAPITAL = 21
SPACE = 16
MISFIT = 0.1  # every point of the font lies on a whole number, so two letters differ by far more


@dataclass
class Label:
    text: str
    start: complex  # the two ends of its baseline
    end: complex
    height: float  # of a capital
    strokes: list

    @property
    def direction(self):
        return (self.end - self.start) / abs(self.end - self.start)

    @property
    def middle(self):
        return (self.start + self.end) / 2 + 0.5j * self.height * self.direction


@dataclass
class Glyph:
    letter: str
    width: int
    counts: list  # of the points in each stroke
    points: np.ndarray  # from the left end of its baseline, with y upwards


def read_engraving(paths, shortest=2):
    """From a layer's paths as `dxf_layers` gives them: the labels, and the strokes that belong to no label.

    A label has at least `shortest` letters and digits. Any straight line would pass for a lone l, which is not counted.
    """
    strokes = [points @ [1, 1j] for points, _ in paths]
    labels, others = [], []
    while strokes:
        # One letter may be another turned over, as 6 is 9, so the reading that goes on longest wins.
        readings = [_read_line(strokes, *start) for start in _fitting_glyphs(strokes)]
        best = max(readings, key=lambda label: len(label.text), default=None)
        if best and sum(map(str.isalnum, best.text)) >= shortest and best.text != "l":
            labels.append(best)
            strokes = strokes[len(best.strokes) :]
        else:
            others.append(strokes.pop(0))
    return labels, others


@cache
def _glyphs():
    font = HersheyFonts()
    font.load_default_font("futural")
    glyphs = []
    for letter in ALPHABET:
        glyph = font.all_glyphs[letter]
        points = [complex(x - glyph.left_offset, glyph.base_line - y) for stroke in glyph.strokes for x, y in stroke]
        glyphs.append(Glyph(letter, glyph.char_width, [len(stroke) for stroke in glyph.strokes], np.array(points)))
    return glyphs


def _candidates(strokes):
    """Each glyph that is drawn with as many points as the first strokes, and those points. Most strokes first."""
    counts = [len(stroke) for stroke in strokes[:6]]
    alike = [glyph for glyph in _glyphs() if glyph.counts == counts[: len(glyph.counts)]]
    for glyph in sorted(alike, key=lambda glyph: -len(glyph.counts)):
        yield glyph, np.concatenate(strokes[: len(glyph.counts)])


def _fitting_glyphs(strokes):
    """The origin and unit of each glyph that fits the first strokes, by least squares."""
    for glyph, drawn in _candidates(strokes):
        centred = glyph.points - glyph.points.mean()
        unit = np.vdot(centred, drawn) / np.vdot(centred, centred)
        origin = drawn.mean() - unit * glyph.points.mean()
        if abs(origin + unit * glyph.points - drawn).max() < MISFIT * abs(unit):
            yield origin, unit


def _read_line(strokes, origin, unit):
    """Read on for as long as letters of one size follow each other on one baseline."""
    text, used, pen = "", 0, 0.0
    while found := _next_letter([(stroke - origin) / unit for stroke in strokes[used : used + 6]], pen):
        letters, count, pen = found
        text += letters
        used += count
    return Label(text, origin, origin + pen * unit, CAPITAL * abs(unit), strokes[:used])


def _next_letter(strokes, pen):
    """In the font's units: the letter at the pen, with any space before it; its count of strokes; and the new pen."""
    for glyph, drawn in _candidates(strokes):
        left = (drawn - glyph.points).real.mean()
        if abs(left + glyph.points - drawn).max() < MISFIT and -MISFIT < left - pen < 1.5 * SPACE:
            space = " " if left - pen > SPACE / 2 else ""
            return space + glyph.letter, len(glyph.counts), left + glyph.width
    if strokes and _is_degree_sign(strokes[0] - pen):
        return "°", 1, strokes[0].real.max()
    return None


def _is_degree_sign(stroke):
    """The font has none, so any small raised ring just after the pen will do."""
    centre = stroke[1:].mean()
    radii = abs(stroke - centre)
    is_ring = len(stroke) > 6 and abs(stroke[0] - stroke[-1]) < MISFIT and np.ptp(radii) < MISFIT
    return is_ring and radii[0] < CAPITAL / 4 and 0 < centre.real < SPACE and CAPITAL / 2 < centre.imag < CAPITAL
