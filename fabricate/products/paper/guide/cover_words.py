"""What the cover says: how long the model takes, what it needs, how to print it and where to look from."""

import numpy as np

from fabricate.project.settings import Settings
from fabricate.project.values.units import plural
from fabricate.surface.eye import distance_on_shelf

from ..assembly.hand_work import minutes_of_work, seconds_of_work
from ..assembly.plan import Plan
from ..frames.table import frame_of
from ..model import PaperModel

SOURCE = "After M. W. Reinsch, Lattice representations of Penrose tilings of the plane."
ESTIMATE = "That is an estimate for a practised adult."
TWO_SIDES = (
    "Print front.pdf on their other sides, turning each sheet from left to right. "
    "Or print duplex.pdf on both sides instead."
)
LEAST_MINUTES_IN_HOURS = 180  # a longer time is given in hours too


def facts(plan: Plan) -> str:
    tiles = plural(plan.model.tiles, "tile")
    pieces = plural(len(plan.pieces), "piece")
    seams = plural(len(plan.numbers), "seam")
    width, height, depth = np.ptp(plan.model.points, axis=0)
    return f"{tiles}, {pieces}, {seams}. {width:.0f} mm wide, {height:.0f} mm high and {depth:.0f} mm deep."


def time_needed(plan: Plan) -> str:
    minutes = minutes_of_work(plan)
    hours = f" ({minutes / 60:,.0f} hours)" if minutes >= LEAST_MINUTES_IN_HOURS else ""
    return f"About {plural(minutes, 'minute')} of hand work{hours}"


def about_the_time(plan: Plan) -> str:
    """That it is an estimate, and how it divides among teams."""
    of_teams = []
    for section in plan.sections:
        if section.team is not None:
            seams = sum(len(step.seams) for step in section.steps)
            of_teams.append(seconds_of_work(plan, section.pieces, seams) / 60)
    if not of_teams:
        return ESTIMATE
    longest = plural(round(max(of_teams)), "minute")
    rest = plural(round(minutes_of_work(plan) - sum(of_teams)), "minute")
    shared = "The frame and the joining take" if plan.model.parts else "The joining takes"
    return f"{ESTIMATE} The {len(of_teams)} teams work side by side for up to {longest}. {shared} another {rest}."


def things_needed(plan: Plan, settings: Settings) -> str:
    card = f"{plural(len(plan.sheets), 'sheet')} of card of about {settings.paper.weight:g} g/m²"
    fixing = "glue"
    if settings.paper.tabs == "none":
        fixing = "tape, with glue for the walls" if plan.model.walls else "tape"
    things = f"{card}, scissors, a ruler, an empty ballpoint pen and {fixing}."
    return f"{things} {frame_of(settings.paper.frame, plan.model).also_needed}".strip()


def printing(plan: Plan, settings: Settings, team_starts: dict[int, int]) -> str:
    """`team_starts` has the page of the guide, counted from 0, on which each team starts."""
    first, last = plan.page_numbers[0], plan.page_numbers[-1]
    pages = f"page {first}" if first == last else f"pages {first} to {last}"
    sentences = [f"Print {pages} on the card at 100%, and check the scale bar."]
    if settings.paper.side == "back":
        sentences.append(TWO_SIDES)
    sentences.append(f"Then follow the guide on page {last + 1}.")
    if team_starts:
        starts = ", ".join(str(last + 1 + start) for start in team_starts.values())
        sentences.append(f"The teams start on pages {starts}.")
    return " ".join(sentences)


def looking(model: PaperModel, settings: Settings) -> str:
    return " ".join([frame_of(settings.paper.frame, model).how_to_look, _distance(model), _what_is_seen(settings)])


def _distance(model: PaperModel) -> str:
    surface = model.surface
    if surface.eye:
        return f"Use one eye, {surface.eye / 1000:.3g} m from the middle of the tiles."
    return f"Use one eye, from {distance_on_shelf(surface) / 1000:g} m or more."


def _what_is_seen(settings: Settings) -> str:
    if settings.paper.picture:
        return "The scrambled faces fall into one picture."
    if settings.surface.projection == "1,2":
        return "This is the (1,2)-projection, so the picture is not exact: the tiles look stretched."
    return "The jagged surface falls into a flat Penrose tiling."
