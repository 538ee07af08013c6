"""Every setting, declared once: its type, default, limits, title and help."""

from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, field_validator

from fabricate.messages import Message

from .values.field_types import (
    Bed,
    Colour,
    Count,
    Degrees,
    Density,
    Grammage,
    Kilograms,
    Length,
    Newtons,
    PageName,
    Palette,
    Ratio,
    Share,
    SheetSize,
    Words,
    WordsWithFigures,
    listed,
)
from .values.printers import PRINTERS
from .values.units import PAGES, fits_office_printer, page_size

PROJECT_VERSION = 1
DEFAULT_EDGE = 20.0
LEAST_CLEARANCE = 0.02  # mm, between printed parts
MOST_TILES = {"pentagrid": 2_000_000, "grow": 50_000, "random": 250_000}  # for each method
PLACARD = (
    "From almost everywhere this looks like rubble. From one place it becomes a Penrose tiling: a pattern of two "
    "rhombs that covers the plane and never repeats.\n\nEvery corner of the tiling can be written as four whole "
    "numbers. M. W. Reinsch showed how to lift those points into space so that one view gives the flat pattern back."
)
_SPELLINGS = {"miter": "mitre", "mitred": "mitre", "μ": "mu", "(1,2)": "1,2", "1,2": "1,2", "12": "1,2", "1-2": "1,2"}


ProductName = Literal["paper", "print", "exhibit", "viewer"]
FormatName = Literal["pdf", "svg", "dxf", "stl", "obj", "3mf", "glb", "csv", "html"]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)

    @field_validator("*", mode="before")
    @classmethod
    def _any_case(cls, value: Any, info: ValidationInfo) -> Any:
        is_choice = get_origin(cls.model_fields[str(info.field_name)].annotation) is Literal
        word = str(value).strip().lower()
        return _SPELLINGS.get(word.replace(" ", ""), word) if is_choice else value


class TilingSettings(Section):
    tiles: Count = Field(
        20, ge=1, le=MOST_TILES["pentagrid"], title="Number of tiles", description="Exactly this many are laid."
    )
    method: Literal["pentagrid", "grow", "random"] = Field(
        "pentagrid",
        title="Kind of tiling",
        description="A true Penrose tiling, the growth of the paper's Fig. 9, or a shuffled tiling.",
    )
    seed: Count = Field(
        0, ge=0, lt=2**63, title="Patch number", description="Picks another patch; 0 is the five-fold tiling."
    )
    shape: Literal["round", "rectangle"] = Field("round", title="Outline", description="The outline of the patch.")
    aspect: Ratio = Field(
        1.5, ge=0.1, le=10, title="Width over height", description="A rectangle's width over its height."
    )
    compact: bool = Field(
        False, title="Tidy outline", description="An outline without lone tiles, which hang on by one edge."
    )
    file: Path | None = Field(
        None,
        title="Your own tiling",
        description="A tiling to use in place of tiles: JSON, CSV, SVG, PDF, DXF, PBM or PNG.",
    )
    largest: bool = Field(
        False,
        title="Keep the largest part",
        description="Keep only the largest part of a file whose tiles do not hang together.",
    )
    crop: bool = Field(
        False,
        title="Keep only tiles in view",
        description="Keep only the tiles of an SVG or a PDF whose middle is on its page and not clipped.",
    )
    pdf_page: Count | None = Field(
        None,
        ge=1,
        le=1_000_000,
        title="Page of the PDF",
        description="The page of a PDF to read the tiling from; if not set, the only one that has a tiling.",
    )
    mirror: bool = Field(
        False, title="Mirror image", description="Reflect the tiling about the y axis, before any turn."
    )
    turn: Count = Field(
        0, ge=-10, le=10, title="Turn", description="Turn the tiling counter-clockwise by this many steps of 36°."
    )


class SurfaceSettings(Section):
    projection: Literal["mu", "1,2", "wieringa"] = Field(
        "mu", title="Lift", description='How the tiling is lifted; "1,2" gives no exact picture from the viewpoint.'
    )
    edge: Length | None = Field(
        None, ge=0.1, title="Tile edge", description="A tile's edge as the viewer sees it; 20 mm if no size is set."
    )
    width: Length | None = Field(
        None, ge=1, title="Whole width", description="The whole width as the viewer sees it, in place of edge."
    )
    eye: Length | None = Field(
        None,
        gt=0,
        title="Viewing distance",
        description="Make the picture exact from this far, not from infinitely far.",
    )
    distance: Length | None = Field(
        None,
        gt=0,
        title="Distance for the report",
        description="The distance at which distortion is reported; if not set, the eye's, or else 3 m.",
    )


class PaperSettings(Section):
    page: PageName = Field(
        "A4",
        title="Paper size",
        examples=list(PAGES),
        description=f'{", ".join(PAGES)}, or WxH; add "landscape" to turn it.',
    )
    margin: Length = Field(10.0, gt=0, title="Page margin", description="Left blank round each page.")
    tab: Length = Field(5.0, ge=3, le=50, title="Tab depth", description="The depth of glue tabs.")
    tabs: Literal["one", "both", "none"] = Field(
        "one",
        title="Glue tabs",
        description="A tab on one side of each seam; on both, glued to each other; or none, for tape.",
    )
    stock: Literal["card", "corrugated"] = Field(
        "card",
        title="Card or board",
        description="Card that is printed, or corrugated board that is cut by a laser and painted.",
    )
    card_thickness: Length = Field(
        0.0,
        ge=0,
        le=5,
        title="Card thickness",
        description="Of thick card, as measured, so that seams allow for it; 0 makes no allowance.",
    )
    weight: Grammage = Field(
        160.0, ge=40, le=1000, title="Card weight", description="Of the card, in g/m²; heavier card sags less."
    )
    frame: Literal["box", "tray", "skirt", "none"] = Field("box", title="Frame", description="What holds the surface.")
    walls: Literal["all", "few"] = Field(
        "all",
        title="Walls",
        description="Walls from every edge of the rim to the frame, or only the few that hold the picture.",
    )
    tint: bool = Field(
        True, title="Tinted tiles", description="Tint wide and narrow tiles; leaving them white saves ink."
    )
    side: Literal["front", "back"] = Field(
        "front", title="Side for the lines", description="The side that lines and labels are printed on."
    )
    picture: Path | None = Field(
        None,
        title="Picture",
        description="A photo or other picture that the model shows from the viewpoint; an exhibit gets decals.",
    )
    picture_zoom: Share = Field(
        1.0,
        ge=0.1,
        le=10,
        title="Picture zoom",
        description="At 1 the picture just covers the tiling; above 1 it is larger, and below 1 it lies on white.",
    )
    picture_right: Share = Field(
        0.0,
        ge=-100,
        le=100,
        title="Move the picture right",
        description="By this share of the tiling's width, such as 0.1 or 10%; a negative share moves it left.",
    )
    picture_up: Share = Field(
        0.0,
        ge=-100,
        le=100,
        title="Move the picture up",
        description="By this share of the tiling's height, such as 0.1 or 10%; a negative share moves it down.",
    )
    angles: bool = Field(False, title="Fold angles", description="Print by how many degrees each fold turns.")
    effort: Literal["normal", "best"] = Field(
        "normal", title="Search for fewer pages", description="How long to search for fewer pages and pieces."
    )
    teams: Count = Field(
        1, ge=1, title="Teams", description="Share the work among so many teams, each with its own sheets and steps."
    )
    lesson: bool = Field(
        False, title="Lesson", description="Add a worksheet and a teacher's page, for a small model in the box."
    )

    @property
    def is_corrugated(self) -> bool:
        return self.stock == "corrugated"


class CutterSettings(Section):
    folds: Literal["score", "perforate"] = Field(
        "score", title="Folds", description="Folds as whole lines, or as rows of slits."
    )
    slit: Length = Field(
        2.0, ge=0.2, le=50, title="Slit length", description="The length of each slit of a perforation."
    )
    bridge: Length = Field(
        1.5, ge=0.2, le=50, title="Gap between slits", description="The paper left between two slits."
    )
    engrave: bool = Field(
        True, title="Engraved labels", description="Write labels as strokes, on a layer of their own."
    )
    marks: bool = Field(
        True,
        title="Registration marks",
        description="Add marks to line up print and cut, and a square to check the scale.",
    )
    line_width: Length = Field(
        0.1,
        ge=0.001,
        le=2,
        title="Line width",
        description="Of every line in the cutter files; some lasers cut only hairlines.",
    )
    engrave_colour: Colour = Field(
        "#000000", title="Colour for engraving", description="The colour of the layer of labels and marks."
    )
    mountain_colour: Colour = Field(
        "#0000ff",
        title="Colour for mountain folds",
        description="The colour of the layer of mountain folds, and of an exhibit's holes.",
    )
    valley_colour: Colour = Field(
        "#00a000", title="Colour for valley folds", description="The colour of the layer of valley folds."
    )
    cut_colour: Colour = Field("#ff0000", title="Colour for cuts", description="The colour of the layer of outlines.")


class PrintSettings(Section):
    style: Literal["plaque", "block", "shell", "upright", "lattice", "crate"] = Field(
        "plaque",
        title="Print style",
        description=(
            "On the mean plane; square to the line of sight; the bare surface, on a stand; on its own foot; "
            "or the edges alone, as struts that cast the tiling as a shadow or as thin walls."
        ),
    )
    vase: bool = Field(
        False, title="Vase mode", description="Shape an upright for a slicer's vase mode, which prints one thin line."
    )
    thickness: Length = Field(
        3.0, ge=0.4, le=500, title="Base thickness", description="The least thickness under the surface."
    )
    wall: Length = Field(
        1.5,
        ge=0.2,
        le=100,
        title="Wall thickness",
        description="A shell's or an upright's thickness, square to each face, or that of a lattice's struts.",
    )
    grooves: bool = Field(False, title="Grooves", description="Sink a groove along every tile edge.")
    groove_width: Length = Field(0.6, ge=0.05, title="Groove width", description="As the viewer sees it.")
    groove_depth: Length = Field(0.8, ge=0.05, le=100, title="Groove depth", description="Along the line of sight.")
    sight: bool = Field(
        True, title="Sighting arrow", description="Sink an arrow into the rim that points at the viewer's eye."
    )
    inlays: Literal["none", "narrow", "wide"] = Field(
        "none",
        title="Inlays",
        description="These tiles get flat inlays, printed apart in a second colour and glued into recesses.",
    )
    inlay_thickness: Length = Field(
        0.6, ge=0.2, le=10, title="Inlay thickness", description="Best a whole number of layers."
    )
    inlay_clearance: Length = Field(
        0.15, ge=0.02, le=1, title="Inlay clearance", description="On each side of an inlay; less for a press fit."
    )
    two_filaments: bool = Field(
        False,
        title="Two filaments",
        description="Paint the 3MF files with two filaments: one for narrow tiles, and one for all the rest.",
    )
    keyhole: bool = Field(
        False, title="Keyholes", description="Keyholes in the underside, as many as it needs to hang by."
    )
    low_floor: bool = Field(
        False,
        title="Low floor",
        description="Save filament: put pockets where the body is thick, instead of thickening all of it.",
    )
    caption: Words = Field(
        "", max_length=200, title="Engraved caption", description="Engraved in the underside, or in a shell's stand."
    )
    bed: Bed | None = Field(
        None,
        title="Printer or bed size",
        examples=list(PRINTERS),
        description=f"A larger model is split to fit this: WxDxH, or {', '.join(PRINTERS)}.",
    )
    bed_margin: Length = Field(
        5.0, ge=0, le=100, title="Bed margin", description="Left free on each side of the bed, for a skirt or brim."
    )
    wipe_tower: Length | None = Field(
        None,
        ge=0,
        le=200,
        title="Room for a wipe tower",
        description="A strip of the bed left for a wipe tower; 30 to 77 mm if you chose colours, else 0.",
    )
    clearance: Length = Field(
        0.2, ge=LEAST_CLEARANCE, le=1, title="Clearance between parts", description="Between parts, and round pegs."
    )
    key_clearance: Length | None = Field(
        None,
        ge=0.02,
        le=1,
        title="Key clearance",
        description="How much wider a socket is than its key, from fit-test; clearance if not set.",
    )
    overhang: Degrees = Field(
        50.0,
        ge=0,
        le=90,
        title="Steepest overhang",
        description="The steepest overhang that your printer manages, in degrees from the vertical.",
    )
    nozzle: Length = Field(0.4, gt=0, title="Nozzle", description="Finer detail than this gets a warning.")
    density: Density = Field(
        1.24, gt=0, le=25, title="Filament density", description="In g/cm³, for the mass; 1.24 is PLA."
    )


class ExhibitSettings(Section):
    material: Words = Field("plywood", max_length=100, title="Material", description="Its name, for the parts list.")
    thickness: Length = Field(
        6.0, ge=1, le=100, title="Panel thickness", description="Of the panels' sheet, as measured."
    )
    bracket_thickness: Length | None = Field(
        None,
        ge=1,
        le=100,
        title="Bracket thickness",
        description="Of the brackets' sheet; the panels' if not set, or less for small tiles.",
    )
    structure_thickness: Length | None = Field(
        None,
        ge=1,
        le=100,
        title="Structure thickness",
        description="Of the sheet for the board, ribs and plinth; to suit the tiles if not set.",
    )
    black_faced: bool = Field(
        False,
        title="Black-faced sheet",
        description="The sheets are bought with black faces, so only cut edges and the panels' fronts are painted.",
    )
    density: Density = Field(
        0.68, gt=0, le=25, title="Material density", description="In g/cm³, for the mass; 0.68 is birch plywood."
    )
    sheet: SheetSize = Field(
        "2440x1220",
        title="Sheet size",
        examples=["2440x1220", "2500x1250", "1220x610", "600x400"],
        description="The size of the stock, as WxH.",
    )
    edges: Literal["mitre", "square"] = Field(
        "mitre", title="Panel edges", description="Bevelled for a saw or router, or set back for a laser."
    )
    gap: Length = Field(
        0.5, ge=0.05, le=10, title="Gap between panels", description="The least that is left between panels."
    )
    joint: Length | None = Field(
        None,
        gt=0,
        title="Width of the dark lines",
        description="The width of the dark lines, as seen; as thin as can be if not set.",
    )
    kerf: Length = Field(
        0.2, ge=0, title="Kerf", description="The width of the cut; 0 if your machine's software allows for it."
    )
    bit: Length = Field(
        0.0,
        ge=0,
        title="Router bit",
        description="A router bit's diameter, for relief in inside corners; 0 for a laser.",
    )
    bracket_bit: Length | None = Field(
        None, ge=0, title="Bit for the brackets", description=Message("For their sheet; {exhibit.bit} if not set.")
    )
    structure_bit: Length | None = Field(
        None, ge=0, title="Bit for the structure", description=Message("For its sheet; {exhibit.bit} if not set.")
    )
    spacing: Length = Field(
        3.0,
        ge=0,
        le=100,
        title="Space between parts",
        description="The least stock that is left between two parts' cuts.",
    )
    holding_tabs: Length = Field(
        0.0,
        ge=0,
        le=30,
        title="Holding tabs",
        description="The width of uncut tabs that keep each small part in its sheet; 0 for closed outlines.",
    )
    clearance: Length = Field(
        0.1, ge=0, le=2, title="Slot clearance", description="Added to the width of slots; find it with slot-test."
    )
    bracket_clearance: Length | None = Field(
        None,
        ge=0,
        le=2,
        title="Clearance in the brackets",
        description=Message("For slots in their sheet, from its slot test; {exhibit.clearance} if not set."),
    )
    structure_clearance: Length | None = Field(
        None,
        ge=0,
        le=2,
        title="Clearance in the structure",
        description=Message("For slots in its sheet, from its slot test; {exhibit.clearance} if not set."),
    )
    mount: Literal["floor", "wall", "table"] = Field(
        "floor", title="Mounting", description="A plinth with ballast, rails on a wall, or a low base on a table."
    )
    least_push: Newtons = Field(
        500.0,
        ge=0,
        le=5000,
        title="Push to withstand",
        description="In N. The build warns if a smaller push at 1.5 m tips an exhibit on the floor.",
    )
    ballast: Kilograms | None = Field(
        None,
        ge=0,
        le=5000,
        title="Ballast",
        description=Message("In kg, in the plinth; enough to stand {exhibit.least_push} if not set."),
    )
    brackets: Literal["cut", "printed"] = Field(
        "cut", title="Brackets", description="Cut from the sheet, or 3D printed."
    )
    eye_height: Length = Field(
        1500.0,
        gt=0,
        le=20_000,
        title="Eye height",
        description="Of the visitor's eye, and of the exhibit's middle, above the floor or the table.",
    )
    text: Words = Field(
        PLACARD, max_length=3000, title="Placard text", description="The placard's text, under the title."
    )
    side_caption: Words = Field(
        "From the side", max_length=200, title="Left caption", description="Under the placard's left picture."
    )
    front_caption: Words = Field(
        "From the viewpoint", max_length=200, title="Right caption", description="Under its right picture."
    )
    directions: WordsWithFigures | None = Field(
        None,
        max_length=600,
        title="Directions for visitors",
        description="The placard's words on where to look from; {distance} and {height} become the eye's, in metres.",
    )


class Settings(Section):
    version: Count = Field(
        PROJECT_VERSION, ge=1, title="File format", description="The format of this file; leave it as it is."
    )
    title: Words = Field(
        "Penrose surface",
        max_length=200,
        title="Title",
        description="For the net's first page, the placard and the viewer.",
    )
    font: Path | None = Field(
        None,
        title="Font",
        description="A .ttf, .otf or .ttc file, for scripts such as Arabic, Hindi or Chinese. Letters that it lacks "
        "come from the built-in font, which has Latin, Greek and Cyrillic.",
    )
    colours: Palette | None = Field(
        None,
        title="Tile colours",
        examples=["gold, #335577", "white, black", "orientation"],
        description='The tiles\' colours in every product: two, such as ["gold", "#335577"], for wide and narrow; '
        'five or ten to colour them by the way they point; or "orientation" for ten ready-made.',
    )
    products: Annotated[tuple[ProductName, ...], BeforeValidator(listed)] = Field(
        ("paper", "print", "viewer"),
        min_length=1,
        title="What to make",
        description="Any mix of them can be made from the one surface.",
    )
    formats: Annotated[tuple[FormatName, ...], BeforeValidator(listed)] = Field(
        get_args(FormatName), min_length=1, title="Kinds of file", description="The kinds of file that products write."
    )
    tiling: TilingSettings = TilingSettings()
    surface: SurfaceSettings = SurfaceSettings()
    paper: PaperSettings = PaperSettings()
    cutter: CutterSettings = CutterSettings()
    print: PrintSettings = PrintSettings()
    exhibit: ExhibitSettings = ExhibitSettings()

    def writes(self, kind: FormatName) -> bool:
        return kind in self.formats

    @property
    def paper_is_on_show(self) -> bool:
        """Whether the paper model gets a placard and a floor mark: it has large sheets, a frame and an eye point."""
        is_large = not fits_office_printer(page_size(self.paper.page))
        return is_large and self.paper.frame != "none" and bool(self.surface.eye)


SECTIONS: dict[str, type[Section]] = {
    name: type(field.default) for name, field in Settings.model_fields.items() if isinstance(field.default, Section)
}
# Settings that stand in for one another: setting either takes the other away.
RIVALS = [("surface.edge", "surface.width"), ("tiling.tiles", "tiling.file")]
# The settings that matter most. The web page shows these, and folds the rest away.
MAIN_KEYS = {
    *("products", "tiling.tiles", "tiling.seed", "surface.edge", "surface.width"),
    *("paper.page", "paper.frame", "paper.teams", "paper.picture"),
    *("print.style", "print.grooves", "print.bed"),
    *("exhibit.thickness", "exhibit.sheet", "exhibit.mount"),
}
