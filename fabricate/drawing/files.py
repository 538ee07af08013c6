"""A page in each wanted format. A writer's library is only imported if it is used."""

from collections.abc import Container

from ..common import Files
from .page import Page


def page_files(stem: str, page: Page, wanted: Container[str], *kinds: str) -> Files:
    if "svg" in kinds and "svg" in wanted:
        from .svg import svg_bytes

        yield f"{stem}.svg", svg_bytes(page)
    if "dxf" in kinds and "dxf" in wanted:
        from .dxf import dxf_bytes

        yield f"{stem}.dxf", dxf_bytes(page)
