"""A row for each value of `exhibit.mount`."""

from collections.abc import Callable
from typing import NamedTuple

from ..parts.loads import FINGER, HAND
from ..structure.model import Footing, Structure
from ..structure.site import Site
from .mounting import Mounting
from .plinth import floor_footing, stand_on_floor, stand_on_table, table_footing
from .wall import hang_on_wall, wall_footing


class Mount(NamedTuple):
    footing: Callable[[Site], Footing]  # what it asks of the structure, before that is made
    carry: Callable[[Site, Structure, Footing], Mounting]  # makes its own parts, and cuts its joints in the ribs
    hand: float  # N on one panel, for the beam checks


MOUNTS = {
    "floor": Mount(floor_footing, stand_on_floor, HAND),
    "table": Mount(table_footing, stand_on_table, FINGER),
    "wall": Mount(wall_footing, hang_on_wall, HAND),
}
