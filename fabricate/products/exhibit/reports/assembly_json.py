"""The file assembly.json, which tells other programs where each part is cut, where it goes, and by which steps."""

import json

from fabricate.geometry.arrays import rounded

from ..assembly import Assembly
from ..cutting.nesting import Placed, Sheet
from ..cutting.printed_parts import printed_name
from ..parts.part import Part
from ..parts.steps import SITE, Fastener, Step
from .designs import by_design, listed_kind

MATRIX_DIGITS = 9
LENGTH_DIGITS = 4

Entry = dict[str, object]


def assembly_json(assembly: Assembly, sheets: list[Sheet]) -> bytes:
    places = {}
    for number, sheet in enumerate(sheets, 1):
        for placed in sheet:
            places[placed.part] = _place_on_sheet(placed, number)
    designs = {part: design for design, alike in by_design(assembly.parts).items() for part in alike}

    parts = []
    for part in assembly.parts:
        naming = {"name": part.name, "kind": listed_kind(part), "part": designs[part]}
        place = places.get(part) or _place_of_uncut(part)
        parts.append(naming | place | _facts(part, assembly.settings.density))

    document = {
        "format": "fabricate-assembly",
        "version": 1,
        "thickness_mm": assembly.settings.thickness,
        "kerf_mm": assembly.settings.kerf,
        "parts": parts,
        "order": _order(assembly),
        "steps": [_step(step) for step in assembly.steps],
    }
    return json.dumps(document).encode()


def _place_on_sheet(placed: Placed, number: int) -> Entry:
    inside = placed.on_sheet(complex(*placed.part.outline.representative_point().coords[0]))
    return {
        "sheet": number,
        "at": rounded([inside.real, inside.imag]),
        "matrix": rounded(placed.matrix, MATRIX_DIGITS),
    }


def _place_of_uncut(part: Part) -> Entry:
    """A printed part has a file. The shape of a bought one is only in assembly.glb."""
    file: Entry = {"file": f"{printed_name(part)}.stl"} if part.source == "printed" else {}
    return file | {"matrix": rounded(part.pose, MATRIX_DIGITS)}


def _facts(part: Part, density: float) -> Entry:
    facts: Entry = {"thickness_mm": part.thickness, "colour": part.colour, "mass_kg": rounded(part.mass(density), 5)}
    if part.module:
        facts["module"] = part.module
    if part.apart:
        facts["apart"] = True
    return facts


def _order(assembly: Assembly) -> list[Entry]:
    """How the structure is put up, without the panels and their brackets. The parts of an entry move as one."""
    of_units = {part for unit in assembly.units for part in unit.parts}
    order: list[Entry] = []
    for step in assembly.steps:
        names = [part.name for part in step.parts if part not in of_units]
        if names and step.onto == SITE:
            order.append({"parts": names, "direction": rounded(step.direction, MATRIX_DIGITS)})
    return order


def _step(step: Step) -> Entry:
    return {
        "text": step.text,
        "onto": step.onto,
        "parts": [part.name for part in step.parts],
        "direction": rounded(step.direction, MATRIX_DIGITS),
        "travel": None if step.travel is None else rounded(step.travel, LENGTH_DIGITS),
        "series": step.series,
        "fasteners": [_fastener(fastener) for fastener in step.fasteners],
    }


def _fastener(fastener: Fastener) -> Entry:
    return {
        "hardware": fastener.hardware.items,
        "at": rounded(fastener.at, LENGTH_DIGITS),
        "direction": rounded(fastener.direction, MATRIX_DIGITS),
        "diameter": float(fastener.hardware.diameter),
        "length": float(fastener.hardware.length),
        "head": float(fastener.hardware.head_width),
        "joins": [part.name for part in fastener.joins],
    }
