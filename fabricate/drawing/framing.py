"""Where a picture lies in a frame, which for us is the rectangle round the tiling as the viewer sees it."""

from typing import NamedTuple

Size = tuple[float, float]
PIXEL_DIGITS = 6  # a picture that just covers its frame falls short of it by less than this, through rounding


class Sides(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


class Placement(NamedTuple):
    """A picture in its frame, in the picture's own pixels."""

    size: Size
    fineness: float  # its pixels to each unit of the frame
    overhang: Sides  # how far it reaches beyond the frame; negative where it falls short

    @property
    def cropped(self) -> tuple[int, int, int, int]:
        """The whole pixels beyond each side of the frame. One is left, even of a picture that lies outside it."""
        width, height = (int(side) for side in self.size)
        left, top, right, bottom = (max(0, int(side)) for side in self.overhang)
        return (min(left, width - 1), min(top, height - 1), min(right, width - 1), min(bottom, height - 1))

    @property
    def gaps(self) -> Sides:
        """How much of the frame it leaves bare."""
        return Sides(*(max(0, round(-side, PIXEL_DIGITS)) for side in self.overhang))

    @property
    def off_centre(self) -> tuple[float, float]:
        """How far to the right of the frame's middle, and how far above it, is the middle of what cropping leaves."""
        left, top, right, bottom = (side - cut for side, cut in zip(self.overhang, self.cropped))
        return (right - left) / 2, (top - bottom) / 2


class Framing(NamedTuple):
    """A picture is centred and just covers its frame. It is then zoomed about its middle, and then moved."""

    zoom: float = 1.0
    right: float = 0.0  # as a share of the frame's width
    up: float = 0.0  # and of its height

    def place(self, picture: Size, frame: Size) -> Placement:
        fineness = min(picture[0] / frame[0], picture[1] / frame[1]) / self.zoom
        width, height = frame[0] * fineness, frame[1] * fineness  # the frame, in the picture's pixels
        beside, above = (picture[0] - width) / 2, (picture[1] - height) / 2
        right, up = self.right * width, self.up * height
        return Placement(picture, fineness, Sides(beside - right, above + up, beside + right, above - up))


CENTRED = Framing()
