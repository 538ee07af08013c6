"""What a worker hands back to the page."""

import pytest

from fabricate.products.viewer import model
from fabricate.web.jobs import tasks
from fabricate.web.orders import Order


@pytest.mark.parametrize("products", ["print", "print,viewer"])
def test_the_page_is_told_once_of_a_thing_too_large_to_show(products, monkeypatch, tmp_path):
    monkeypatch.setattr(model, "MOST_TRIANGLES", 10)
    order = Order("quick-print", {"tiling.tiles": "5", "products": products, "formats": "stl,html"}, tmp_path)
    built = tasks.build(order, tmp_path, lambda stage, share: None)
    assert sum("shows the surface but not the print" in note for note in built.report["warnings"]) == 1
