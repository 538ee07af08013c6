"""Panels and brackets alone, over the range of sizes, sheets and surfaces."""

from itertools import combinations

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import fabricate
from fabricate.products.exhibit.parts.sizes import board_plane, sizes_for
from fabricate.products.exhibit.units.panel import line_width
from fabricate.products.exhibit.units.unit import make_units
from fabricate.progress import quiet
from fabricate.project.settings import ExhibitSettings
from fabricate.surface.eye import corrected
from fabricate.surface.lifts import lift


@settings(max_examples=12)
@given(
    method=st.sampled_from(["pentagrid", "random", "grow"]),
    seed=st.integers(0, 99),
    projection=st.sampled_from(["mu", "mu", "wieringa", "1,2"]),
    edge=st.sampled_from([40, 55, 90, 150, 400]),
    share=st.floats(0.025, 0.09),
    edges=st.sampled_from(["mitre", "square"]),
    eye=st.none() | st.floats(18, 60),
)
def test_no_two_parts_meet_and_every_panel_is_located(method, seed, projection, edge, share, edges, eye):
    surface = lift(fabricate.generate(9, method=method, seed=seed * (method != "grow")), projection, edge=edge)
    surface = corrected(surface, eye * edge) if eye else surface
    options = ExhibitSettings(thickness=round(share * edge, 1), edges=edges)
    sizes = sizes_for(edge, options)
    units = make_units(surface, board_plane(surface, sizes), sizes, options, line_width(surface, options), quiet)
    parts = [part for unit in units for part in unit.parts]
    boxes = {part: np.reshape(part.solid.bounding_box(), (2, 3)) for part in parts}
    for one, other in combinations(parts, 2):
        if (boxes[one][0] < boxes[other][1]).all() and (boxes[other][0] < boxes[one][1]).all():
            assert (one.solid ^ other.solid).volume() < 1e-3, (one.name, other.name)
    assert all(len(unit.panel.outline.interiors) >= 1 for unit in units)
