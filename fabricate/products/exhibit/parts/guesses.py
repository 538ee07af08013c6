"""The guesses at a cure that many of an exhibit's faults share."""

from fabricate.products.cures.faults import EDGE, Changes

from .sizes import Sizes
from .stock import thinner

SIZE_STEP = 1.25  # from one size that is tried to the next: enough to tell, in the few trials that there is time for


def larger_tiles(edge: float) -> Changes:
    return {EDGE: edge * SIZE_STEP}


def smaller_tiles(edge: float) -> Changes:
    return {EDGE: edge / SIZE_STEP}


def hiding_guesses(sizes: Sizes) -> tuple[Changes, ...]:
    """For whatever a bracket's tail pushes out past the rim of the tiling."""
    return larger_tiles(sizes.edge), {"exhibit.bracket_thickness": thinner(sizes.bracket)}
