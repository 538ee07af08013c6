"""What the print's one-page sheet says."""

from fabricate.formats.slicing import Slicing
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import plural

from ..report import PrintReport
from ..solid.body import PrintBody
from ..styles.table import slicing_for
from .summary import LEAN_SETTINGS, cost_text
from .where_to_look import Vantage, directions, length_text


def looking_words(view: Vantage, body: PrintBody, options: PrintSettings) -> str:
    sentences = [directions(view)]
    if view.stance == "standing":
        if options.sight:
            sentences.append("A sunken arrow shows that line: turn the model until it points at you.")
    elif body.sighted_side is not None:
        sentences.append("An arrow sunk into the rim points at your eye.")
    if view.leeway is None:
        sentences.append("From there on, no corner is out of place by more than a quarter of a tile's edge.")
    else:
        sentences.append(
            f"Within {length_text(view.leeway)} of that point, no corner is out of place by more than a quarter "
            "of a tile's edge. Move your head until the tiles look like rhombs of just two shapes."
        )
    if not body.groove_width:
        sentences.append("In one colour, neighbouring tiles can merge. The setting print.grooves parts them.")
    return " ".join(sentences)


def slicing_words(report: PrintReport, options: PrintSettings) -> str:
    """The settings for which the hours and grams are estimated."""
    files = f"part-01 to part-{len(report['parts']):02}" if "parts" in report else "model"
    slicing = slicing_for(options, report["needs_supports"])
    lines = [
        f"Print {files}, placed as in the file, at 100% size.",
        f"Nozzle: {options.nozzle:g} mm. Layers: {slicing.layer_height:g} mm.",
        *_wall_lines(slicing),
        f"Supports: {'on' if slicing.supports else 'off'}.",
        "Filament: pale and matt, so that shadows show.",
    ]
    if "lean" in report:
        lines.append(f"To save filament: {LEAN_SETTINGS}.")
        if "keyholes" in report:
            lines.append("Then keep the ordinary settings round each keyhole, with a modifier.")
    if "stand" in report:
        lines.append("Also print the stand, without supports.")
    if "parts" in report:
        lines.append(f"Print the fit test first, and {plural(report['keys'], 'key')}: see the assembly map.")
    if "inlays" in report:
        lines.append("Also print the inlays, in a second colour.")
    return "\n".join(lines)


def _wall_lines(slicing: Slicing) -> list[str]:
    if slicing.vase:
        return [
            'Vase mode: on ("Spiral vase" in PrusaSlicer).',
            f"Solid layers: none on top, {slicing.floor_layers} at the bottom.",
        ]
    return [
        f"Perimeters: {slicing.perimeters}. Infill: {slicing.infill:.0%}.",
        f"Solid layers: {slicing.roof_layers} on top, {slicing.floor_layers} at the bottom.",
    ]


def cost_words(report: PrintReport) -> str:
    size = " × ".join(f"{side:.0f}" for side in report["size_mm"])
    lean = f"With the settings that save filament, about {cost_text(report['lean'])}.\n" if "lean" in report else ""
    return (
        f"About {cost_text(report)} for the whole job, unpainted.\n{lean}"
        f"The model measures {size} mm.\n\n"
        "This is an estimate for a Prusa MK3S with a 0.4 mm nozzle. Your slicer will give the figures for your printer."
    )
