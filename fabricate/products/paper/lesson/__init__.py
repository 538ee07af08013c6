"""A lesson on the paper model: a worksheet of two pages, and a page for the teacher."""

MOST_TILES = 20  # the worksheet's map has room for the names of their corners
