"""Runs the stages of a build and writes the folder."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from . import project
from .common import Product, Progress, quiet, rounded
from .errors import FabricateError
from .folder import Folder, rebuilding
from .objfile import obj_bytes
from .reading import read_bytes
from .settings import DEFAULT_EDGE, MOST_TILES, Format, Settings, SurfaceSettings
from .surface.eye import corrected, distortion, viewing_distance
from .surface.lifts import lift
from .surface.model import Surface
from .tiling.source import tiling_for
from .tiling.writers import json_bytes, svg_bytes
from .viewer import viewer_bytes

LARGEST_INPUT_MB = 200
# Each product's package, which is imported only if it is wanted, and the formats that it writes.
PRODUCTS: dict[str, tuple[str, tuple[Format, ...]]] = {
    "paper": ("paper", ("pdf", "svg", "dxf", "obj")),
    "print": ("solid", ("stl", "obj", "3mf", "glb")),
    "exhibit": ("exhibit", ("pdf", "svg", "dxf", "csv", "glb", "stl")),
    "viewer": ("viewer", ("html",)),
}


@dataclass(frozen=True)
class Result:
    """A finished build: its folder, the files in it, and the contents of report.json."""

    folder: Path
    files: tuple[Path, ...]
    report: dict[str, Any]


def build(
    source: str | Path = project.DEFAULT_TEMPLATE,
    out: str | Path | None = None,
    *,
    settings: Mapping[str, object] | None = None,
    progress: Progress = quiet,
) -> Result:
    """Build a template or a project file into the folder `out`, by default output/NAME.

    `settings` override those of the source, as in {"tiling.tiles": 60, "paper.page": "Letter"}.
    `progress` is called with the name of a stage and the share of it that is done.
    Bad input raises FabricateError, and leaves the folder as it was.
    """
    warnings: list[str] = []
    chosen = project.load(source, settings, warnings)
    root = Path("output", Path(source).stem) if out is None else Path(out)
    wanted: list[str] = [
        name for name in PRODUCTS if name in chosen.products and any(map(chosen.writes, PRODUCTS[name][1]))
    ]
    if not chosen.tiling.file:
        _check_size(chosen.tiling.tiles, wanted)

    if not wanted:
        warnings.append(f"None of these formats is one that {' or '.join(chosen.products)} writes.")
    tiling = tiling_for(chosen.tiling, warnings, progress)
    _check_size(len(tiling), wanted)
    shape = chosen.surface
    surface = lift(tiling, shape.projection, edge=shape.edge or DEFAULT_EDGE, width=shape.width)
    if shape.eye:
        surface = corrected(surface, shape.eye)
    if shape.projection == "1,2":
        warnings.append("The (1,2)-projection gives no exact picture: from the viewpoint the tiles look stretched.")
    makers = {name: _prepare(name, surface, chosen) for name in wanted if name != "viewer"}

    report = _surface_report(surface, shape)
    with rebuilding(root) as folder:
        _add_project(folder, chosen, warnings)
        folder.add("tiling.json", json_bytes(tiling))
        folder.add("tiling.svg", svg_bytes(tiling, surface.edge))
        folder.add("surface.obj", obj_bytes(surface.points, surface.faces))
        places = []
        for name, make in makers.items():
            product = make(progress)
            for file, data in product.files:
                folder.add(file, data)
            report[name] = product.report
            warnings += product.warnings
            places += [product.places] if product.places else []
        if "viewer" in wanted:
            folder.add("viewer.html", viewer_bytes(surface, chosen.title, list(map("; ".join, zip(*places)))))
        report["warnings"] = warnings
        folder.add("report.json", (json.dumps(report, indent=2, ensure_ascii=False) + "\n").encode())
    return Result(root, tuple(root / name for name in folder.names), report)


def _check_size(tiles: int, products: list[str]) -> None:
    for name in products:
        if tiles > MOST_TILES[name]:
            raise FabricateError(
                f"{tiles:,} tiles are over the limit of {MOST_TILES[name]:,} for {name}. "
                f"Give fewer tiles, or leave {name} out with --only."
            )


def _prepare(name: str, surface: Surface, settings: Settings) -> Callable[[Progress], Product]:
    make: Callable[[Progress], Product] = import_module(f".{PRODUCTS[name][0]}.product", __package__).prepare(
        surface, settings
    )
    return make


def _surface_report(surface: Surface, settings: SurfaceSettings) -> dict[str, Any]:
    distance = viewing_distance(surface, settings.distance)
    view: dict[str, Any] = {"eye_mm": [0.0, 0.0, distance]}
    if not surface.eye:
        shift = distortion(surface, distance)
        view = {
            "distortion": {
                "distance_mm": distance,
                "shift_mm": rounded(shift),
                "shift_edges": rounded(shift / surface.edge),
            }
        }
    wide = int(surface.wide.sum())
    return {
        "tiles": len(surface.faces),
        "wide": wide,
        "narrow": len(surface.faces) - wide,
        "edge_mm": rounded(surface.edge, 9),
        "seen_mm": rounded(np.ptp(surface.seen(surface.points), axis=0)),
        "depth_mm": rounded(np.ptp(surface.points[:, 2])),
        "projection": settings.projection,
        **view,
    }


def _add_project(folder: Folder, settings: Settings, warnings: list[str]) -> None:
    """The resolved settings, with a copy of each file that they name, so that the folder rebuilds alone."""
    copies = {}
    for key in project.FILE_KEYS:
        if path := project.value_of(settings, key):
            copies[key] = f"inputs/{key.replace('.', '-')}{path.suffix.lower()}"
            folder.add(copies[key], read_bytes(path, LARGEST_INPUT_MB))
    name, text = "project.toml", project.to_toml(settings, copies).encode()
    if folder.is_in_the_way(name, text):
        name = "project.resolved.toml"
        warnings.append(f"project.toml is yours and was left as it is. This build's settings are in {name}.")
    folder.add(name, text)
