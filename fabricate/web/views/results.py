"""A build in a maker's words: its size, and what it takes to make."""

import re
from collections.abc import Mapping
from typing import Any, TypedDict

from fabricate.project.values.units import duration, plural

from .labels import choice_label

Report = Mapping[str, Any]  # report.json, or a product's part of it

NEWTONS_PER_KG = 9.81
MATERIAL_AND_HOURS = {
    "Card",
    "Corrugated board",
    "Cutting and gluing",
    "Filament",
    "3D printing time",
    "Sheets",
    "Work",
}


class Line(TypedDict):
    label: str
    text: str


class Cost(TypedDict):
    heading: str  # the product
    lines: list[Line]


def facts(report: Report) -> list[Line]:
    """What is known as soon as the tiling is lifted. Takes the surface's part of the report."""
    width, height = report["seen_mm"]
    lines = {
        "Tiles": f"{report['tiles']:,} ({report['wide']:,} wide, {report['narrow']:,} narrow)",
        "Size as seen": _size(width, height),
        "Depth": _size(report["depth_mm"]),
        "Tile edge": f"{round(report['edge_mm'], 1):g} mm",
    }
    if "eye_mm" in report:
        lines["Look from"] = _size(report["eye_mm"][2])
    return _listed(lines)


def cost(report: Report) -> list[Cost]:
    """The material and the work for each product in a whole report."""
    return [
        Cost(heading=choice_label("products", product), lines=_listed(lines_for(report[product])))
        for product, lines_for in (("paper", _paper_cost), ("print", _print_cost), ("exhibit", _exhibit_cost))
        if product in report
    ]


def main_cost(report: Report) -> list[Line]:
    """The material and the hours alone, for a card in the gallery."""
    return [line for product in cost(report) for line in product["lines"] if line["label"] in MATERIAL_AND_HOURS]


def _paper_cost(paper: Report) -> dict[str, str]:
    stock = "Corrugated board" if "standing" in paper else "Card"  # only board has its standing worked out
    page = re.sub(r"^([\d.]+)x([\d.]+)$", r"\1 × \2 mm", paper["page"])  # a size without a name or a unit
    return {
        stock: f"{plural(paper['pages'], 'sheet')} of {page}",
        "To assemble": f"{plural(paper['pieces'], 'piece')}, {plural(paper['seams'], 'seam')}",
        "Cutting and gluing": f"about {duration(paper['minutes'] / 60)}, as an estimate",
    }


def _print_cost(printed: Report) -> dict[str, str]:
    lines = {
        "Filament": f"about {_mass(printed['filament_g'])}",
        "3D printing time": f"about {duration(printed['hours'])}",
        "3D print size": _size(*printed["size_mm"]),
    }
    if "parts" in printed:
        lines["3D printed parts"] = f"{plural(len(printed['parts']), 'part')}, {plural(printed['keys'], 'key')}"
    if "painted" in printed and "inlays" not in printed:
        painted = printed["painted"]
        amounts = f"about {_mass(painted['filament_g'])} and {duration(painted['hours'])}"
        lines["3D print in colours"] = f"{amounts}, if the printer holds {painted['filaments']} filaments"
    return lines


def _exhibit_cost(exhibit: Report) -> dict[str, str]:
    stocks = [f"{plural(stock['sheets'], 'sheet')} of {stock['thickness_mm']:g} mm" for stock in exhibit["stocks"]]
    length, width = exhibit["sheet_mm"]
    lines = {
        "Sheets": f"{', '.join(stocks)} {exhibit['material']}, each {length:g} × {width:g} mm",
        "Work": f"about {duration(exhibit['hours'])}",
        "Mass": _mass(1000 * exhibit["mass_kg"]),
    }
    if exhibit["ballast_kg"]:
        lines["Ballast"] = _mass(1000 * exhibit["ballast_kg"])
    push = exhibit["tipping_push_n"]
    if push is not None:
        lines["Push that tips it"] = f"{push:,.0f} N, the weight of {_mass(1000 * push / NEWTONS_PER_KG)}"
    return lines


def _size(*lengths_mm: float) -> str:
    if max(lengths_mm) < 1000:
        return " × ".join(f"{length:.0f}" for length in lengths_mm) + " mm"
    return " × ".join(f"{round(length / 1000, 2):g}" for length in lengths_mm) + " m"


def _mass(grams: float) -> str:
    return f"{max(grams, 1):.0f} g" if grams < 1000 else f"{round(grams / 1000, 1):g} kg"


def _listed(lines: Mapping[str, str]) -> list[Line]:
    return [Line(label=label, text=text) for label, text in lines.items()]
