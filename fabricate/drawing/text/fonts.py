"""The typeface of printed pages and engraved captions: the user's font, then the bundled one for what that lacks.

Text is set in one of two ways. Plain text, such as the thousands of labels on a net, is the bundled font's letters one
after another. Any other text is shaped (see shaping.py), by code that is loaded only when it turns up.
"""

import hashlib
import io
import re
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from reportlab.pdfbase.ttfonts import TTFont

from fabricate.geometry.arrays import Point

from ..page import Text
from .wrapping import reads_leftwards, wrapped

if TYPE_CHECKING:
    from .shaping import Cluster, Shaper

LEADING = 1.35  # from one baseline to the next, in font sizes
SHRINK = 0.95  # each try at a text that is too high sets it this much smaller
# Combining accents, the soft hyphen, and the invisible marks that join letters or set their direction.
NEVER_PLAIN = re.compile("[\u00ad\u0300-\u036f\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufeff]")


def bundled_font() -> Path:
    """Source Sans Pro, which covers Latin, Greek and Cyrillic."""
    package = find_spec("font_source_sans_pro")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "files" / "SourceSansPro-Regular.ttf"


class Typeface:
    """Measures, wraps and shapes text. `path` is the user's font, if there is one.

    A loaded font keeps a position in its file, so each build has a typeface of its own.
    """

    def __init__(self, path: Path | None = None) -> None:
        self.own_path = path
        self.paths = [path, bundled_font()] if path else [bundled_font()]
        data = self.paths[-1].read_bytes()
        self.plain_font = TTFont("F" + hashlib.sha256(data).hexdigest()[:12], io.BytesIO(data))
        widths: dict[int, float] = self.plain_font.face.charWidths  # in thousandths of a font size
        self._plain_widths = {chr(code): width for code, width in widths.items()}
        self._plain_letters = set(self._plain_widths)
        if path:
            self._plain_letters -= self.shaper.fonts[0].letters

    @cached_property
    def shaper(self) -> "Shaper":
        from .shaping import Shaper

        return Shaper(self.paths)

    def is_plain(self, line: str) -> bool:
        """Whether the line is set letter by letter in `plain_font`."""
        return self._plain_letters.issuperset(line) and not NEVER_PLAIN.search(line)

    def clusters(self, line: str) -> list["Cluster"]:
        """The glyphs of any line, plain or not, from left to right."""
        return self.shaper.shape(line, kerned=not self.is_plain(line))

    def font_for(self, text: str) -> Path:
        """The user's font if it sets any of the text, else the bundled one. Refuses a letter that neither has."""
        used = set()
        for line in text.split("\n"):
            if not self.is_plain(line):
                used |= {cluster.font.path for cluster in self.clusters(line)}
        return self.paths[0] if self.paths[0] in used else self.paths[-1]

    def width(self, text: str, size: float) -> float:
        """The width of one line, in the unit of `size`."""
        if self.is_plain(text):
            return 0.001 * size * sum(map(self._plain_widths.__getitem__, text))
        return size * sum(cluster.advance for cluster in self.clusters(text))

    def wrap(self, text: str, size: float, width: float) -> list[str]:
        """The text as lines that are no wider than `width`."""
        lines = []
        for paragraph in text.split("\n"):
            lines += wrapped(paragraph, fits=lambda line: self.width(line, size) <= width)
        return lines

    def block(self, text: str, top_left: Point, width: float, height: float, size: float) -> list[Text]:
        """Wrapped text, set smaller than `size` if it would be higher than `height`.

        A paragraph that reads from right to left stands against the right side.
        """
        lines = self.wrap(text, size, width)
        while len(lines) * size * LEADING > height:
            size *= SHRINK
            lines = self.wrap(text, size, width)
        texts = []
        for number, row in enumerate(lines):
            baseline = top_left - 1j * size * (1 + number * LEADING)
            if reads_leftwards(row):
                texts.append(Text(row, baseline + width, size, "end"))
            elif row:
                texts.append(Text(row, baseline, size))
        return texts
