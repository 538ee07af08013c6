"""The placard that stands beside the exhibit. Places and sizes are in mm on an upright A3 page."""

from fabricate.drawing.page import GREY, INK, WIDE_TINT, Box, Item, Page, Shape, Style, Text, arrow, line
from fabricate.drawing.solids.camera import axes_from
from fabricate.drawing.text.fonts import Typeface
from fabricate.project.settings import ExhibitSettings, Settings
from fabricate.surface.model import Surface
from fabricate.surface.views import front_view, side_view

from .station import Station

A3_UPRIGHT = (297, 420)
TITLE = Box(22, 358, 253, 44)
PICTURES = Box(22, 232, 253, 120)
CAPTION_TOP = 228
STORY = Box(22, 96, 253, 112)
PLAN = Box(22, 22, 70, 66)
DIRECTIONS = Box(100, 26, 175, 50)

WALL = Style(WIDE_TINT, 3.0)
LINE_OF_SIGHT = Style(GREY, 0.4, dash=(2.0, 2.0))

CAPTION_SIZE = 6.0
AT_THE_RING = "Close one eye, and look through the ring with the other. It is {distance} m from the middle."
WITHOUT_A_RING = "Stand {distance} m from the middle. Close one eye, and bring the other to {height} m high."


def words_on_placard(settings: Settings) -> list[str]:
    """All that the user has written for it."""
    options = settings.exhibit
    return [settings.title, options.text, options.side_caption, options.front_caption, options.directions or ""]


def placard(surface: Surface, settings: Settings, station: Station, typeface: Typeface) -> Page:
    """The title, two pictures, the user's text, and where to stand."""

    def block(text: str, box: Box, size: float) -> list[Text]:
        return typeface.block(text, complex(box.left, box.top), box.width, box.height, size)

    items: list[Item] = [
        *block(settings.title, TITLE, size=17),
        *_pictures(surface, settings.exhibit, typeface),
        *block(settings.exhibit.text, STORY, size=8.5),
        *_plan(surface, station.places.distance),
        *block(_directions(station, settings.exhibit), DIRECTIONS, size=10),
    ]
    return Page(*A3_UPRIGHT, items, settings.title)


def _pictures(surface: Surface, options: ExhibitSettings, typeface: Typeface) -> list[Item]:
    left, right = PICTURES.columns(2, gap=12)
    items: list[Item] = [*side_view(surface, left, axes_from(-55, 18)), *front_view(surface, right)]
    for box, caption in ((left, options.side_caption), (right, options.front_caption)):
        top_middle = complex(box.centre.real, CAPTION_TOP)
        rows = typeface.block(caption, top_middle, box.width, CAPTION_TOP - STORY.top, CAPTION_SIZE)
        for row in rows:
            centred = complex(box.centre.real, row.at.imag)
            items.append(row._replace(at=centred, anchor="middle", colour=GREY))
    return items


def _plan(surface: Surface, distance: float) -> list[Item]:
    """From above, with the exhibit at the top and the visitor below it."""
    xs = surface.points[:, 0]
    left, right = (complex(x, -surface.slope * x) for x in (xs.min(), xs.max()))
    visitor = -1j * distance
    scale, middle = PLAN.fit([left, right, visitor])
    eye = middle + visitor * scale
    return [
        line(middle + left * scale, middle + right * scale, WALL),
        line(middle, eye, LINE_OF_SIGHT),
        Shape(arrow(eye, eye + 14j, breadth=0.6), Style(None, fill=INK)),
    ]


def _directions(station: Station, options: ExhibitSettings) -> str:
    words = options.directions
    if words is None:
        words = AT_THE_RING if station.post else WITHOUT_A_RING
    words = words.replace("{distance}", f"{station.places.distance / 1000:.3g}")
    return words.replace("{height}", f"{options.eye_height / 1000:.3g}")
