"""What the print's guide says."""

import re

import numpy as np

from fabricate.formats.slicing import Slicing
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import plural
from fabricate.surface.model import Surface

from ..report import PrintReport
from ..solid.body import PrintBody
from ..styles.table import STYLES
from .summary import LEAN_SETTINGS, cost_text, hides_tiling
from .where_to_look import Vantage, directions, length_text

OUT_OF_REACH = 3000.0  # mm; a room is seldom deeper, or higher
SEEN_ERROR = 0.1  # mm; a smaller one is not worth a mention
SHARP_IN_SUN = 50  # strut widths; the sun is half a degree across, so at twice this distance a shadow fades away

_NUMBER_AND_UNIT = re.compile(r"(\d) (mm|cm|m|g|h)\b")

BAMBU = (
    "In Bambu Studio or OrcaSlicer, open the 3MF whose name ends in -bambu, as a project. Bambu Studio says that it is "
    "“not from Bambu Lab” or has “invalid config”, and loads geometry only. It says so of any 3MF that it did not "
    "save, and nothing is wrong: click OK. The file's settings may be dropped, so check them against the list. "
    "Neither Bambu Studio nor OrcaSlicer was run with these files."
)


def unbroken(text: str) -> str:
    """So that no line ends between a number and its unit."""
    return _NUMBER_AND_UNIT.sub("\\1\u00a0\\2", text)


def headline(report: PrintReport) -> str:
    size = " × ".join(f"{side:.0f}" for side in report["size_mm"])
    return f"The model measures {size} mm. The whole job takes about {cost_text(report)}, in one colour."


def on_the_estimate(slicing: Slicing) -> str:
    return (
        f"Time and filament are estimates for a Prusa MK3S that lays lines {slicing.line_width:.2f} mm wide. "
        "Your slicer will give your own."
    )


def looking_steps(view: Vantage, body: PrintBody, options: PrintSettings) -> list[str]:
    steps = [directions(view)]
    if view.stance == "standing" and options.sight:
        steps.append("A sunken arrow shows that line: turn the model until it points at you.")
    elif view.stance != "standing" and body.sighted_side is not None:
        steps.append("An arrow sunk into the rim points at your eye.")
    if STYLES[options.style].is_open:
        steps.append(
            "Put black cloth or paper under it. Light it from one side, and not from behind your head, "
            "so that the walls' tops are bright and the cells stay dark."
        )
    steps.append(f"Move your head until the tiles look like rhombs of just two shapes. {_leeway(view)}")
    if view.leeway is None and view.distance > OUT_OF_REACH:
        steps.append("To look from nearer, build it again with the setting surface.eye.")
    if hides_tiling(options):
        steps.append("In one colour, neighbouring tiles merge. The setting print.grooves parts them.")
    return steps


def torch_steps(view: Vantage, report: PrintReport) -> list[str]:
    steps = [
        directions(view),
        "The light must run level. Without the book, the table would swallow the bottom of the shadow.",
        "Darken the room, and turn the book until the ribs in the foot point at the torch. "
        "The shadow is then rhombs of just two shapes.",
    ]
    if view.leeway is None:
        steps.append("Either face of the print may be towards the torch.")
        steps.append("From there, no corner is off by more than a quarter of a tile's edge. Farther is better.")
        if view.distance > OUT_OF_REACH:
            steps.append("To hold the torch nearer, build it again with the setting surface.eye.")
        return steps
    thickening = report["struts"]["shadow_error_mm"] if "struts" in report else 0
    exact = "The shadow is exact for a torch there."
    if thickening >= SEEN_ERROR:
        exact = f"The shadow is exact for a torch there, but level bridges look up to {thickening:.1f} mm thicker."
    return [*steps, "If they are larger at one side, turn the print half round.", f"{exact} {_leeway(view)}"]


def sun_steps(view: Vantage, body: PrintBody) -> list[str]:
    sharp = length_text(SHARP_IN_SUN * body.thickness)
    turned = "facing the sun" if view.is_square_on else f"with the sun {view.angle}° to the right of straight in front"
    return [
        f"Hold its foot down on a book, {turned}, so that the ribs point at the sun. "
        "Stand a white card on the book close behind it, square to the sun.",
        "The light must run level with the foot. So tilt the book up towards the sun, "
        "until the foot's shadow is a thin line. Never look at the sun.",
        f"{_sun_error(body.surface)} The shadow blurs on a card more than {sharp} away.",
    ]


def _leeway(view: Vantage) -> str:
    if view.leeway is None:
        return "From there on, no corner is off by more than a quarter of a tile's edge."
    return f"Within {length_text(view.leeway)} of that point, no corner is off by more than a quarter of a tile's edge."


def _sun_error(surface: Surface) -> str:
    if not surface.eye:
        return "In sunlight the tiling is exact."
    shifts = np.linalg.norm(surface.points[:, :2] - surface.seen(surface.points), axis=1)
    return f"This print is shaped for the torch, so in sunlight corners are up to {shifts.max():.1f} mm out of place."


def printing_steps(report: PrintReport, slicing: Slicing, options: PrintSettings) -> list[str]:
    steps = []
    if "struts" in report:
        struts = report["struts"]
        hardest = f"The struts overhang by up to {struts['overhang_deg']:.0f}°"
        if struts["longest_bridge_mm"]:
            hardest += f", and the bridges are long: up to {struts['longest_bridge_mm']:.0f} mm"
        steps.append(f"{hardest}. So print the test piece first. If it droops, give it more fan or less heat.")
    if "parts" in report:
        steps.append(f"Print the fit test first, and {plural(report['keys'], 'key')}: see the assembly map.")
    files = f"part-01 to part-{len(report['parts']):02}" if "parts" in report else "the model"
    steps.append(f"Print {files}, placed as in the file, at 100% size. {_filament(options)}")
    steps.append("With an STL, take the settings from the list. A 3MF has those that the print needs.")
    if slicing.thin_walls:
        steps.append(
            "The first layer is single lines, so clean the bed, and add a brim if an end lifts. Use dry filament."
        )
    if slicing.vase:
        steps.append("No 3MF can carry spiral vase mode. Turn it on yourself, or the print will have a seam.")
    if "struts" in report and report["struts"]["snap_off_posts"]:
        posts = plural(report["struts"]["snap_off_posts"], "thin post")
        steps.append(f"Take off the {posts} under the rim: snip each neck, and then bend the post off the foot.")
    if "stand" in report:
        steps.append("Also print the stand, without supports. Push the model's peg into its post.")
    if "inlays" in report:
        steps.append("Also print the inlays, in a second colour: see the inlay map.")
    if "lean" in report:
        steps.append(f"To save filament, use {LEAN_SETTINGS}. It then takes about {cost_text(report['lean'])}.")
        if "keyholes" in report:
            steps.append("Then keep the ordinary settings round each keyhole, with a modifier.")
    return steps


def _filament(options: PrintSettings) -> str:
    style = STYLES[options.style]
    if style.casts_shadow:
        return "Any opaque filament will do."
    if style.is_open:
        return "Take a pale, opaque filament, which shows as bright lines over something dark."
    return "Take a pale, matt filament, so that shadows show."


def slicer_rows(slicing: Slicing, options: PrintSettings) -> list[tuple[str, str, str]]:
    """The settings for which the hours and grams are estimated: each one's name, value, and whether a 3MF sets it."""
    values = {
        "layer_height": ("Layer height", f"{slicing.layer_height:g} mm"),
        "line_width": ("Line width", f"{slicing.line_width:g} mm"),
        "perimeters": ("Perimeters", f"{slicing.perimeters}"),
        "infill": ("Infill", f"{slicing.infill:.0%}"),
        "roof_layers": ("Top layers", f"{slicing.roof_layers}"),
        "floor_layers": ("Bottom layers", f"{slicing.floor_layers}"),
        "thin_walls": ("Detect thin walls", "on" if slicing.thin_walls else "off"),
        "supports": ("Supports", "on" if slicing.supports else "off"),
    }
    for name in {"line_width", "thin_walls"} - slicing.needs:  # few people ever change these
        del values[name]
    rows = [("Nozzle", f"{options.nozzle:g} mm", "")]
    rows += [(label, value, "in the 3MF" if name in slicing.needs else "") for name, (label, value) in values.items()]
    if slicing.vase:
        rows.append(("Spiral vase mode", "on", "set it yourself"))
    return rows
