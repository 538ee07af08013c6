"""The table of frames. A row holds everything that is special to one value of the setting paper.frame."""

from collections.abc import Callable
from dataclasses import dataclass

from fabricate.surface.model import Surface

from ..model import PaperModel
from .box import box_frame
from .builder import FrameOptions, no_frame
from .skirt import skirt_frame
from .tray import tray_frame


@dataclass(frozen=True)
class Frame:
    build: Callable[[Surface, FrameOptions], PaperModel]
    how_to_look: str  # whole sentences, on how to place the model and which way to look
    also_needed: str = ""  # a sentence on what it takes besides card and glue
    without_foot: "Frame | None" = None  # the row for a model that had to do without its foot, and so has no arrow


FRAMES = {
    "box": Frame(box_frame, "Stand the model on its floor. Look along the arrow, level with the middle tiles."),
    "tray": Frame(
        tray_frame,
        "Stand the model up. Look along the arrow, level with the middle tiles.",
        without_foot=Frame(
            tray_frame,
            "Lay the board down or hang it up. Move round it until you see all the walls edge on.",
            also_needed="The back is only a ring, so you also need a stiff board to paste it on.",
        ),
    ),
    "skirt": Frame(skirt_frame, "Lay the model on its back, or hang it up. Look square onto the back."),
    "none": Frame(no_frame, "Turn the model until all its edges look equally long."),
}


def frame_of(name: str, model: PaperModel) -> Frame:
    """The row whose sentences are true of this model."""
    frame = FRAMES[name]
    return frame.without_foot if frame.without_foot and model.arrow is None else frame
