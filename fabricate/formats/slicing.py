"""How a solid is to be sliced. Its 3MF file, the guide's list of settings and the estimate all read this one value."""

from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Slicing:
    """The defaults are a usual profile's. The estimate assumes every value, and a 3MF file sets only the `needs`."""

    layer_height: float = 0.2  # mm
    line_width: float = 0.45  # mm
    perimeters: int = 2
    roof_layers: int = 6
    floor_layers: int = 4
    infill: float = 0.15  # the share of the inside that is filled
    infill_anchors: bool = True  # whether lines of infill run on along the perimeter
    backed_slopes: bool = True  # whether solid infill is laid behind a sloping wall, to keep it thick
    thin_walls: bool = False  # whether a wall too thin for a loop is printed as one line
    supports: bool = False
    vase: bool = False  # a slicer takes its spiral mode from the profile alone, so no file can set it
    needs: frozenset[str] = frozenset({"supports"})  # the names of the values that the print depends on

    def needing(self, **values: Any) -> "Slicing":
        """With these values, which a 3MF file then sets whatever the user's profile says."""
        return replace(self, **values, needs=self.needs.union(values))


ORDINARY = Slicing()
# For a heavy print. The lines of infill are 14 mm apart.
LEAN = Slicing(roof_layers=4, floor_layers=3, infill=0.03, infill_anchors=False)
# One line round each layer, on a solid floor. It takes about as long with the spiral mode as without.
VASE = Slicing(vase=True).needing(perimeters=1, roof_layers=0, infill=0.0, backed_slopes=False)
