"""When each setting matters, so that one which has no effect on a build can be named in a note."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import NamedTuple

from fabricate.messages import Key, Message, Value, joined, with_cure

from .loading import value_of
from .settings import FormatName, ProductName, Settings


class Need(NamedTuple):
    """Something that must hold for a setting to matter."""

    lack: str  # ends the sentence "It has no effect, since ..."
    holds: Callable[[Settings], object]


def _made(*products: ProductName) -> Need:
    return Need(
        f"the products do not include {' or '.join(products)}",
        lambda settings: set(products) & set(settings.products),
    )


def _written(*formats: FormatName) -> Need:
    return Need(
        f"the formats do not include {' or '.join(formats)}", lambda settings: set(formats) & set(settings.formats)
    )


def _chosen(key: str, choice: str) -> Need:
    lack = Message("{key} is not {choice}", key=Key(key), choice=Value(key, choice))
    return Need(lack, lambda settings: value_of(settings, key) == choice)


def _other_than(key: str, value: object) -> Need:
    lack = Message("{key} is {value}", key=Key(key), value=Value(key, value))
    return Need(lack, lambda settings: value_of(settings, key) != value)


def _has_exhibit_sheets(settings: Settings) -> bool:
    return "exhibit" in settings.products and (settings.writes("pdf") or _has_cutter_formats(settings))


def _has_cutter_formats(settings: Settings) -> bool:
    return settings.writes("svg") or settings.writes("dxf")


def _has_pages(settings: Settings) -> bool:
    has_decals = _has_exhibit_sheets(settings) and settings.paper.picture is not None
    return "paper" in settings.products or has_decals


def _has_cutting_files(settings: Settings) -> bool:
    return _has_exhibit_sheets(settings) or _has_cutter_formats(settings)


def _shows_picture(settings: Settings) -> bool:
    return "paper" in settings.products or _has_exhibit_sheets(settings)


def _shows_title(settings: Settings) -> bool:
    return bool({"paper", "viewer"} & set(settings.products)) or settings.writes("pdf") or settings.writes("svg")


def _has_placard(settings: Settings) -> bool:
    return "exhibit" in settings.products or ("paper" in settings.products and settings.paper_is_on_show)


def _places_eye(settings: Settings) -> bool:
    return "exhibit" in settings.products or settings.writes("pdf") or settings.writes("svg")


def _engraves(settings: Settings) -> bool:
    return "exhibit" in settings.products or settings.cutter.engrave or settings.cutter.marks


def _has_pockets(settings: Settings) -> bool:
    return bool(settings.print.caption or settings.print.keyhole or settings.print.bed)


_FROM_FILE = "the tiling comes from a file"
_GENERATED = Need(_FROM_FILE, lambda settings: not settings.tiling.file)
_LAID_OR_SHUFFLED = Need(_FROM_FILE, lambda settings: not settings.tiling.file or settings.tiling.method == "random")
_READ = Need("no tiling file is given", lambda settings: settings.tiling.file)
_NOT_GROWN = Need("growth has one outcome", lambda settings: settings.tiling.method != "grow")
_RECTANGLE = _chosen("tiling.shape", "rectangle")

_PAPER = _made("paper")
_PAGES = Need(_PAPER.lack, _has_pages)
_NO_PICTURE = Need("a picture covers the tiles", lambda settings: not settings.paper.picture)
_PICTURE = Need(Message("no {paper.picture} is given"), lambda settings: settings.paper.picture)
_PICTURE_SHOWN = (_made("paper", "exhibit"), Need(_written("pdf").lack, _shows_picture))
_PAPER_CUTS = (_PAPER, _written("svg", "dxf"))
_ANY_CUTS = (_made("paper", "exhibit"), Need(_written("svg", "dxf").lack, _has_cutting_files))
_ENGRAVED = Need(Message("{cutter.engrave} and {cutter.marks} are {off}", off=Value("cutter.marks", False)), _engraves)
_PERFORATED = _chosen("cutter.folds", "perforate")

_PRINT = _made("print")
_GROOVES = _other_than("print.grooves", False)
_INLAYS = _other_than("print.inlays", "none")
_BED = Need(Message("no {print.bed} is given"), lambda settings: settings.print.bed)

_EXHIBIT = _made("exhibit")
_PLACARD = Need(
    "the products do not include exhibit, and a paper model has a placard only with an eye point, a frame and pages "
    "larger than A3",
    _has_placard,
)
_ON_FLOOR = _chosen("exhibit.mount", "floor")

# Each row names the settings of one section that matter when all its needs hold.
_ROWS: list[tuple[str, str, tuple[Need, ...]]] = [
    ("", "version colours products formats", ()),
    ("", "title", (Need(_written("pdf", "svg").lack, _shows_title),)),
    ("", "font", (_made("paper", "print", "exhibit"),)),
    ("tiling.", "tiles file mirror turn", ()),
    ("tiling.", "method seed", (_LAID_OR_SHUFFLED,)),  # growth has its own note on the seed and the shape
    ("tiling.", "shape", (_GENERATED,)),
    ("tiling.", "aspect", (_GENERATED, _NOT_GROWN, _RECTANGLE)),
    ("tiling.", "compact", (_GENERATED, _NOT_GROWN)),
    ("tiling.", "largest crop pdf_page", (_READ,)),
    ("surface.", "projection edge width eye distance", ()),
    ("paper.", "page margin", (_PAGES,)),
    ("paper.", "tab tabs stock card_thickness weight frame side angles effort teams", (_PAPER,)),
    ("paper.", "walls", (_PAPER, _other_than("paper.frame", "none"))),
    ("paper.", "lesson", (_PAPER, _written("pdf"))),
    ("paper.", "tint", (_PAPER, _NO_PICTURE)),
    ("paper.", "picture", _PICTURE_SHOWN),
    ("paper.", "picture_zoom picture_right picture_up", (*_PICTURE_SHOWN, _PICTURE)),
    ("cutter.", "marks", (_PAPER,)),
    ("cutter.", "folds engrave valley_colour", _PAPER_CUTS),
    ("cutter.", "slit bridge", (*_PAPER_CUTS, _PERFORATED)),
    ("cutter.", "line_width mountain_colour cut_colour", _ANY_CUTS),
    ("cutter.", "engrave_colour", (*_ANY_CUTS, _ENGRAVED)),
    ("print.", "style vase grooves sight inlays keyhole caption bed overhang nozzle density", (_PRINT,)),
    ("print.", "thickness wall clearance", (_PRINT,)),  # the table of styles says when these matter
    ("print.", "groove_width groove_depth", (_PRINT, _GROOVES)),
    ("print.", "inlay_thickness inlay_clearance", (_PRINT, _INLAYS)),
    ("print.", "two_filaments", (_PRINT, _written("3mf"))),
    ("print.", "low_floor", (_PRINT, Need("no caption, keyhole or bed calls for pockets", _has_pockets))),
    ("print.", "bed_margin wipe_tower key_clearance", (_PRINT, _BED)),
    ("exhibit.", "material thickness bracket_thickness structure_thickness density sheet edges gap", (_EXHIBIT,)),
    ("exhibit.", "black_faced joint kerf bit spacing holding_tabs clearance mount brackets", (_EXHIBIT,)),
    ("exhibit.", "structure_bit bracket_clearance structure_clearance", (_EXHIBIT,)),
    ("exhibit.", "bracket_bit", (_EXHIBIT, _chosen("exhibit.brackets", "cut"))),
    ("exhibit.", "ballast", (_EXHIBIT,)),  # the exhibit has its own note on ballast without a plinth
    ("exhibit.", "least_push", (_EXHIBIT, _ON_FLOOR)),
    ("exhibit.", "eye_height", (_PLACARD, Need(_written("pdf", "svg").lack, _places_eye))),
    ("exhibit.", "text side_caption front_caption directions", (_PLACARD, _written("pdf", "svg"))),
]
NEEDS = {section + name: needs for section, names, needs in _ROWS for name in names.split()}


def notes_on_effects(
    keys: Iterable[str], settings: Settings, made: Collection[ProductName], idle: Mapping[str, str], usual: Settings
) -> list[str]:
    """A note for each reason why some of these settings have no effect.

    `made` are the products that are made, and `idle` their own reasons for having no use for a setting, by its key.
    A note's cure puts back the `usual` values, which get no note.
    """
    as_made = settings.model_copy(update={"products": tuple(made)})
    by_lack: dict[str, list[str]] = {}
    for key in keys:
        if value_of(settings, key) == value_of(usual, key):
            continue
        if key in idle:
            by_lack.setdefault(idle[key], []).append(key)
            continue
        unmet = [need for need in NEEDS.get(key, ()) if not need.holds(as_made)]
        if not unmet:
            continue
        is_left_out_by_formats = unmet[0].holds(settings)
        lack = "none of the formats is one that shows it" if is_left_out_by_formats else unmet[0].lack
        by_lack.setdefault(lack, []).append(key)
    return [
        with_cure(no_effect(group, lack), {key: value_of(usual, key) for key in group})
        for lack, group in by_lack.items()
    ]


def no_effect(keys: list[str], reason: str) -> str:
    *others, last = map(Key, keys)
    if not others:
        return Message("{key} has no effect, since {reason}.", key=last, reason=reason)
    return Message(
        "{others} and {last} have no effect, since {reason}.", others=joined(", ", others), last=last, reason=reason
    )
