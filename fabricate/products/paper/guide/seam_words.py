"""How seams are closed, in words that are true of these tabs and this printed side."""

from typing import NamedTuple

from fabricate.project.settings import Settings

TURNS = "Seen from the printed side, a seam marked m is a mountain, and one marked v is a valley."
PINCH = "Where a fold is too sharp for your finger, pinch it from outside."


class Wording(NamedTuple):
    tabs: str  # the setting paper.tabs
    verb: str
    title: str  # of the lesson
    how: str  # one seam is closed
    hint: str  # on what the sketches of the lesson do not show
    exception: str  # for the seams of a frame, if they differ


def wording_for(settings: Settings) -> Wording:
    paper = settings.paper
    back = paper.side == "back"
    glued = "unnumbered" if back else "printed"  # front.pdf may colour it, so it is not called blank
    hidden = "printed" if back else "blank"
    has_frame = paper.frame != "none"
    if paper.tabs == "none":
        how = f"Hold the two edges that have the same number together, and tape them on the {hidden} side."
        exception = "Only the foot of a wall has a tab." if has_frame else ""
        return Wording("none", "fix", "How to tape a seam", how, TURNS, exception)

    glue = f"Put glue on the {glued} side of a tab, and press it"
    place = "onto the printed side of" if back else "behind"
    if paper.tabs == "both":
        how = f"{glue} against the tab that has the same number. The pair stands out on the {hidden} side."
        exception = f"A tab of the frame that has no partner goes {place} its edge." if has_frame else ""
        return Wording("both", "glue", "How to glue a seam", how, TURNS, exception)
    how = f"{glue} {place} the edge that has the same number."
    return Wording("one", "glue", "How to glue a seam", how, PINCH, "")
