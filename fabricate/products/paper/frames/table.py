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
    mounting: str | None  # the step on the cover that joins the surface to the frame
    viewing: str  # how to place the model and look; the cover goes on ", with one eye, …"
    without_foot: "Frame | None" = None  # the row for a model that had to do without its foot, and so has no arrow


FRAMES = {
    "box": Frame(
        box_frame,
        mounting=(
            "Walls run back from the rim to the box. Glue the tab at the foot of each with its fold on the dotted line "
            "that has its number. The box has its printed side inwards, and its lips fold outwards. "
            "Press a tab in a narrow corner with a pencil."
        ),
        viewing="Stand the model on its floor, bring your eye level with its middle and look along the arrow",
    ),
    "tray": Frame(
        tray_frame,
        mounting=(
            "Short walls run back from the rim. Fold the tab at the foot of each outwards, and glue it onto the back "
            "with its fold on the dotted line that has its number. The stand goes on after that."
        ),
        viewing="Stand the model up, bring your eye level with its middle and look along the arrow",
        without_foot=Frame(
            tray_frame,
            mounting=(
                "This model is too large to stand on card, so its back is a ring: paste it flat on a stiff board. "
                "Fold the tab at the foot of each wall outwards, and glue it on the dotted line that has its number."
            ),
            viewing="Lay the board down or hang it up, and move round it until you see all the walls edge on. Look",
        ),
    ),
    "skirt": Frame(
        skirt_frame,
        mounting=(
            "The walls run back from the rim. "
            "Glue the tab at the foot of each onto the flat back, with its fold on the dotted line that has its number."
        ),
        viewing="Lay the model on its back or hang it on a wall, and look square onto the back",
    ),
    "none": Frame(
        no_frame,
        mounting=None,
        viewing="Turn the model until all its edges look equally long, and look",
    ),
}


def frame_of(name: str, model: PaperModel) -> Frame:
    """The row whose sentences are true of this model."""
    frame = FRAMES[name]
    return frame.without_foot if frame.without_foot and model.arrow is None else frame
