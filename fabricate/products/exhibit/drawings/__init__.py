"""drawings.pdf: how to build the exhibit, for a workshop that has never seen it."""

from fabricate.drawing.page import Page, Text
from fabricate.drawing.text.fonts import Typeface

from ..assembly import Assembly
from .dimensioned import dimensioned_leaves
from .layout import A3, BODY, HEADING, SMALL, in_columns
from .maps import map_leaves
from .opening import opening_leaf
from .preparation import preparation
from .sketches import sketches_of
from .step_pictures import step_leaves
from .supplies import strength, supplies

HEADING_SIZE = 6.5
FOOTER_BASELINE = 10j


def drawings(assembly: Assembly, title: str, has_decals: bool, typeface: Typeface) -> list[Page]:
    """The pages of drawings.pdf."""
    sketches = sketches_of(assembly)
    leaves = [
        opening_leaf(assembly, sketches, typeface),
        *in_columns("Before assembly", preparation(assembly, has_decals, typeface) + supplies(assembly, typeface)),
        *step_leaves(assembly, sketches, typeface),
        *map_leaves(assembly),
        *dimensioned_leaves(assembly, sketches),
        *in_columns("Strength and steadiness", strength(assembly, typeface)),
    ]
    pages = []
    for number, (subject, items, footnote) in enumerate(leaves, 1):
        corner = complex(HEADING.left, HEADING.top)
        heading = typeface.block(f"{title}: {subject}", corner, HEADING.width, HEADING.height, HEADING_SIZE)
        footer = [Text(f"Page {number} of {len(leaves)}", BODY.left + BODY.width + FOOTER_BASELINE, SMALL, "end")]
        if footnote:
            footer.append(Text(footnote, BODY.left + FOOTER_BASELINE, SMALL))
        pages.append(Page(*A3, [*items, *heading, *footer], title))
    return pages
