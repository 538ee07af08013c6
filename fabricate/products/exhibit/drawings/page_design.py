"""The page that all the drawings share. Places and sizes are in mm."""

from fabricate.drawing.documents.document import PageDesign
from fabricate.drawing.page import Box
from fabricate.project.values.units import page_size

BODY = Box(15, 18, 390, 252)
GUTTER = 10.0  # between figures
COLUMNS = BODY.columns(2, GUTTER)
DESIGN = PageDesign(page_size("A3 landscape"), heading=Box(15, 275, 390, 12), heading_size=6.5, body=BODY, gap=GUTTER)

# Font sizes.
SUBHEADING = 5.2
PROSE = 4.0
SMALL = 3.2
