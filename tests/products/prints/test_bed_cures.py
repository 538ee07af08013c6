"""A print in one piece that outgrows the bed is told the size that fits."""

import numpy as np
import pytest
from meshes import load

from fabricate import FabricateError

BED = np.array([90, 120, 100])
ROOM = BED - [10, 10, 0]  # less the usual margins


@pytest.mark.parametrize("style", ["upright", "lattice", "crate"])
@pytest.mark.parametrize(("key", "size", "eye"), [("edge", 25, None), ("width", 300, 2500)])
def test_the_size_that_is_named_fills_the_bed(make, style, key, size, eye):
    chosen = {"products": "print", "formats": "stl", "style": style, "tiles": 12, "eye": eye}
    chosen["bed"] = "x".join(map(str, BED))
    with pytest.raises(FabricateError, match="one piece") as refusal:
        make(**chosen, **{key: size})
    (cured_key, cured_size), *others = refusal.value.cure.items()
    assert cured_key == f"surface.{key}" and not others
    assert f"{key} of {cured_size:g} mm" in str(refusal.value)

    result = make(**chosen, **{key: cured_size})
    assert not any("bed" in warning for warning in result.report["warnings"])
    assert 0.97 < (load(result.folder / "print/model.stl").extents / ROOM).max() <= 1
