"""The exhibit that was shaped to prove a refusal's cure, for a job that takes the cure and would shape it again."""

from weakref import WeakKeyDictionary

import numpy as np

from fabricate.errors import FabricateError
from fabricate.products.cures.design import Design

from .assembly import Assembly

# Each lasts only as long as its refusal. It is not on the refusal itself, which goes to the page by pickle.
_KEPT: WeakKeyDictionary[FabricateError, tuple[Design, Assembly]] = WeakKeyDictionary()


def keep(refusal: FabricateError, design: Design, assembly: Assembly) -> None:
    _KEPT[refusal] = design, assembly


def take(design: Design) -> Assembly | None:
    """The exhibit that is kept for just this design, if one is. It is handed out only once."""
    for refusal, (kept, assembly) in _KEPT.copy().items():
        if _is_same(kept, design) and _KEPT.pop(refusal, None) is not None:
            return assembly
    return None


def _is_same(one: Design, other: Design) -> bool:
    """The settings alone do not tell, since a caller may hand in a tiling."""
    return (
        one.settings == other.settings
        and np.array_equal(one.surface.points, other.surface.points)
        and np.array_equal(one.surface.faces, other.surface.faces)
        and np.array_equal(one.surface.colour_numbers, other.surface.colour_numbers)
    )
