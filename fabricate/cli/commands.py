"""The commands and their arguments. Each imports its action when it runs, so that --help does not wait for numpy."""

import contextlib
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from fabricate.errors import FabricateError
from fabricate.project.catalogue import DEFAULT_TEMPLATE
from fabricate.project.catalogue import templates as known_templates
from fabricate.project.repeats import Repeated
from fabricate.project.shells import unescaped
from fabricate.version import __version__

app = typer.Typer(
    help="Turn a Penrose tiling into a 3D model that you can print, fold or exhibit.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

# A flag that takes a setting gathers a list, so that one given twice can be noted.
Tiles = Annotated[list[str] | None, typer.Option(metavar="N", help="Exactly this many tiles.")]
Seed = Annotated[list[str] | None, typer.Option(metavar="S", help="Another patch; 0 is the five-fold tiling.")]
Method = Annotated[list[str] | None, typer.Option(metavar="pentagrid|grow|random", help="How tiles are laid.")]
Largest = Annotated[bool, typer.Option("--largest", help="Keep only the largest part of a tiling file.")]
Crop = Annotated[bool, typer.Option("--crop", help="Keep only the tiles of an SVG or PDF that can be seen.")]
PdfPage = Annotated[list[str] | None, typer.Option(metavar="N", help="The page of a PDF that has the tiling.")]
Sets = Annotated[list[str] | None, typer.Option("--set", metavar="SECTION.KEY=VALUE", help="Any setting.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"fabricate {__version__}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Holds the options that come before a command's name."""


@app.command()
def build(
    source: Annotated[str, typer.Argument(metavar="[TEMPLATE | PROJECT.toml]")] = DEFAULT_TEMPLATE,
    out: Annotated[Path | None, typer.Option("-o", "--out", metavar="DIR", help="Default: output/NAME.")] = None,
    tiles: Tiles = None,
    file: Annotated[
        list[str] | None, typer.Option("--tiling", metavar="FILE", help="JSON, CSV, SVG, PDF, DXF, PBM, PNG.")
    ] = None,
    largest: Largest = False,
    crop: Crop = False,
    pdf_page: PdfPage = None,
    method: Method = None,
    seed: Seed = None,
    edge: Annotated[list[str] | None, typer.Option(metavar="LENGTH", help="A tile's edge, as seen.")] = None,
    width: Annotated[list[str] | None, typer.Option(metavar="LENGTH", help="The whole width, as seen.")] = None,
    page: Annotated[list[str] | None, typer.Option(metavar="SIZE", help="A4, Letter, A3, ... or WxH.")] = None,
    frame: Annotated[
        list[str] | None, typer.Option(metavar="box|tray|skirt|none", help="The paper model's frame.")
    ] = None,
    only: Annotated[list[str] | None, typer.Option(metavar="LIST", help="Of paper, print, exhibit, viewer.")] = None,
    formats: Annotated[list[str] | None, typer.Option(metavar="LIST", help="Such as pdf,svg,stl.")] = None,
    sets: Sets = None,
) -> None:
    """Build a template or a project file."""
    from .actions.build import build as action

    flags = {
        "tiling.tiles": tiles,
        "tiling.file": file,
        "tiling.largest": largest or None,
        "tiling.crop": crop or None,
        "tiling.pdf_page": pdf_page,
        "tiling.method": method,
        "tiling.seed": seed,
        "surface.edge": edge,
        "surface.width": width,
        "paper.page": page,
        "paper.frame": frame,
        "products": only,
        "formats": formats,
    }
    action(source, out, _overrides(sets, flags))


@app.command()
def templates() -> None:
    """List the templates."""
    for name, description in known_templates().items():
        print(f"{name:<13}{description}")


@app.command()
def init(
    template: Annotated[str, typer.Argument(metavar="[TEMPLATE]")] = DEFAULT_TEMPLATE,
    out: Annotated[Path, typer.Option("-o", "--out", metavar="PROJECT.toml")] = Path("project.toml"),
) -> None:
    """Write a commented project file to edit."""
    from .actions.init import init as action

    action(template, out)


@app.command()
def tiling(
    out: Annotated[Path, typer.Option("-o", "--out", metavar="FILE", help=".json, .csv, .svg, .pbm or .png")],
    tiles: Tiles = None,
    method: Method = None,
    seed: Seed = None,
    file: Annotated[list[str] | None, typer.Option("--from", metavar="FILE", help="Convert this tiling.")] = None,
    largest: Largest = False,
    crop: Crop = False,
    pdf_page: PdfPage = None,
    window: Annotated[
        str | None, typer.Option(metavar="X,Y,W,H", help="Read only these pixels of a binary PBM.")
    ] = None,
    unknown: Annotated[
        str | None, typer.Option(metavar="X,Y", help="Restore this pixel of a bit array from those round it.")
    ] = None,
    sets: Sets = None,
) -> None:
    """Make a tiling, or convert one."""
    from .actions.tiling import tiling as action

    flags = {
        "tiles": tiles,
        "method": method,
        "seed": seed,
        "file": file,
        "largest": largest or None,
        "crop": crop or None,
        "pdf_page": pdf_page,
    }
    action(out, _overrides(sets, flags), window, unknown)


@app.command()
def check(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    largest: Largest = False,
    crop: Crop = False,
    pdf_page: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="The page of a PDF that has the tiling.")
    ] = None,
) -> None:
    """Say whether a file is a valid tiling, and of what kind."""
    from .actions.check import check as action

    action(file, largest, crop, pdf_page)


@app.command()
def figures(out: Annotated[Path, typer.Option("-o", "--out", metavar="DIR")] = Path("output/figures")) -> None:
    """Redraw the paper's figures."""
    from .actions.figures import figures as action

    action(out)


@app.command()
def serve(
    port: Annotated[int | None, typer.Option(metavar="N", help="Default: 8536, or any that is free.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open the web page, with a form and a live preview."""
    from .actions.serve import serve as action

    action(port, opens_browser=not no_browser)


def _overrides(sets: list[str] | None, flags: Mapping[str, object]) -> dict[str, object]:
    """The settings that were given with --set, and then those given by their own flags."""
    given: dict[str, list[object]] = {}
    for assignment in sets or []:
        key, equals, text = assignment.partition("=")
        if not equals:
            raise FabricateError(f"--set {assignment} has no value. Write it as in --set paper.tab=6mm.")
        value = unescaped(text) if key.endswith(":") else _typed_value(text.strip())
        given.setdefault(key.removesuffix(":"), []).append(value)
    for key, flag in flags.items():
        if flag is not None:
            given.setdefault(key, []).extend(flag if isinstance(flag, list) else [flag])
    return {key: values[0] if len(values) == 1 else Repeated(values) for key, values in given.items()}


def _typed_value(text: str) -> object:
    """Quoted text and lists are read as they would be in a project file."""
    if text.startswith(("'", '"', "[")):
        with contextlib.suppress(ValueError, RecursionError):
            return tomllib.loads(f"value = {text}")["value"]
    return text
