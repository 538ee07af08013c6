"""The cost of the whole job: the model or its parts, with everything that is printed beside them."""

from collections.abc import Sequence
from dataclasses import replace

from trimesh import Trimesh

from fabricate.formats.paints import Paint, filament_paints
from fabricate.formats.slicing import LEAN, Slicing
from fabricate.geometry.arrays import rounded
from fabricate.project.settings import Settings

from .estimate.slicer_model import Cost, cost_of
from .printout import Printout
from .report import CostReport, Estimate, PaintedCost
from .styles.table import STYLES, is_one_colour

HEAVY = 250.0  # g, a quarter of a spool; from here on it is worth changing the slicer's settings


def job_costs(
    model: Trimesh, printout: Printout, settings: Settings, colours: Sequence[str], slicing: Slicing
) -> CostReport:
    """In one colour; sliced lean, if it is heavy; and from the painted files, if they are written.

    `model` lies on the bed. The slicing and the paint are for the model or its parts, and not
    for a stand, keys or inlays.
    """
    style = STYLES[settings.print.style]
    density = settings.print.density
    tiled = [] if printout.is_split else [model]
    fittings = Cost()
    for name, solid in printout.extras.items():
        if solid.has_tiles:
            tiled.append(solid.mesh)
        else:
            copies = printout.report["keys"] if name == "key" else 1
            fittings += cost_of(solid.mesh, density, copies=copies)

    def total(slicing: Slicing, paints: Sequence[Paint] = ()) -> Cost:
        costs = [cost_of(mesh, density, paints=paints, slicing=slicing) for mesh in tiled]
        return sum(costs, fittings)

    plain = total(slicing)
    report = CostReport(
        filament_g=rounded(plain.grams, 1), hours=rounded(plain.hours, 2), layer_mm=slicing.layer_height
    )
    if plain.grams >= HEAVY and style.has_floor:
        lean = total(replace(LEAN, supports=slicing.supports))
        report["lean"] = Estimate(filament_g=rounded(lean.grams, 1), hours=rounded(lean.hours, 2))
    if "3mf" in settings.formats and not is_one_colour(settings.print):
        paints = filament_paints(colours, settings.print.two_filaments)
        report["painted"] = _painted(total(slicing, paints), len(paints))
    return report


def _painted(cost: Cost, filaments: int) -> PaintedCost:
    return PaintedCost(
        filament_g=rounded(cost.grams, 1),
        hours=rounded(cost.hours, 2),
        filaments=filaments,
        filament_changes=cost.changes,
    )
