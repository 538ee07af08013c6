"""Imports point down the layers, and stand at the top of their file except at a few seams."""

import ast
import subprocess
import sys
from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from itertools import takewhile
from pathlib import Path
from typing import get_args

import pytest

import fabricate
from fabricate.formats.table import FORMATS
from fabricate.products.paper.frames.table import FRAMES
from fabricate.products.prints.styles.table import STYLES
from fabricate.products.table import PRODUCTS
from fabricate.project.settings import FormatName, PaperSettings, PrintSettings, ProductName

PACKAGE = Path(fabricate.__file__).parent
LAYERS = [
    {"errors", "messages", "progress", "version"},
    {"geometry"},
    {"project"},
    {"drawing"},
    {"formats"},
    {"tiling"},
    {"surface"},
    {"products"},
    {"pipeline"},
    {"__init__", "maths"},
    {"cli", "web"},
    {"__main__"},
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}
MOST_MODULES = 14  # in one folder: about a dozen
SEAMS = {
    "__init__",
    "maths",
    "cli/commands",
    "cli/entry",
    "cli/terminal",
    "drawing/image_file",
    "drawing/text/fonts",
    "drawing/text/shaping",
    "formats/table",
    "pipeline/job",
    "products/table",
    "products/paper/product",
    "products/paper/files",
    "products/paper/trials",
    "products/paper/guide/cover_pictures",
    "products/prints/draft",
    "products/prints/product",
    "project/values/field_types",
    "surface/lifts",
    "surface/model",
    "tiling/source",
    "tiling/files/table",
}


def parts_of(path):
    return path.relative_to(PACKAGE).with_suffix("").parts


def imports_in(tree, path):
    """Each module of ours that is imported, as the parts of its name below fabricate."""
    package = ".".join(("fabricate", *parts_of(path)[:-1]))
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (name.split(".")[1:] for name in names if name.startswith("fabricate."))


@pytest.fixture(scope="module")
def trees():
    return {path: ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}


def test_imports_point_down(trees):
    for path, tree in trees.items():
        own = parts_of(path)[0]
        for layer, *_ in imports_in(tree, path):
            is_front_end_starting_the_other = (own, layer) == ("cli", "web")
            is_below = HEIGHT.get(layer, HEIGHT["__init__"]) < HEIGHT[own]
            assert layer == own or is_below or is_front_end_starting_the_other, f"{path} imports {layer}"


def test_no_product_imports_another(trees):
    for path, tree in trees.items():
        own = parts_of(path)
        if own[0] == "products" and own[1] != "table":
            used = {name[1] for name in imports_in(tree, path) if name[0] == "products"}
            assert used <= {own[1], "protocol", "cures", "likeness", "placard"}, path


def test_rooms_import_one_way(trees):
    """Within any package, its folders and its own modules can be put in an order in which imports point back."""
    modules = {parts_of(path) for path in trees}
    needs = defaultdict(set)
    for path, tree in trees.items():
        own = parts_of(path)
        for name in map(tuple, imports_in(tree, path)):
            used = name if name in modules else name[:-1]
            shared = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(own, used))))
            if 0 < shared < min(len(own), len(used)):
                needs[own[: shared + 1]].add(used[: shared + 1])
    assert list(TopologicalSorter(needs).static_order())


def test_a_folder_can_be_taken_in_at_a_glance(trees):
    modules = Counter(path.parent for path in trees if path.stem != "__init__")
    assert not {folder: count for folder, count in modules.items() if count > MOST_MODULES}


def test_imports_inside_functions_are_only_at_the_seams(trees):
    lazy = set()
    for path, tree in trees.items():
        for function in ast.walk(tree):
            inner = ast.walk(function) if isinstance(function, ast.FunctionDef) else ()
            if any(isinstance(node, ast.Import | ast.ImportFrom) for node in inner):
                lazy.add("/".join(parts_of(path)))
    assert lazy == SEAMS


def test_the_settings_offer_just_what_the_tables_hold():
    assert tuple(row.name for row in PRODUCTS) == get_args(ProductName)
    assert set(FRAMES) == set(get_args(PaperSettings.model_fields["frame"].annotation))
    assert tuple(STYLES) == get_args(PrintSettings.model_fields["style"].annotation)
    written = {name for row in PRODUCTS for name in row.formats}
    assert {row.name for row in FORMATS} <= written == set(get_args(FormatName))


@pytest.mark.parametrize(
    ("work", "spared"),
    [
        ("import fabricate.cli", "typer"),
        ("import fabricate.cli.commands", "numpy pydantic flask waitress fabricate.web"),
        ("import fabricate.cli.actions.build", "flask waitress fabricate.web"),
        ("import fabricate.cli.actions.tiling", "shapely fabricate.pipeline.job fabricate.tiling.bits"),
        ("import fabricate.cli.actions.build, fabricate.products.viewer.product", "shapely fabricate.tiling.bits"),
        ("fabricate.generate(5)", "PIL reportlab trimesh ezdxf manifold3d svgelements"),
        (
            "fabricate.render(settings={'products': 'paper', 'formats': 'pdf'})",
            "trimesh ezdxf manifold3d fpdf",
        ),
    ],
)
def test_heavy_libraries_wait_until_they_are_needed(work, spared):
    loaded = subprocess.check_output([sys.executable, "-c", f"import sys, fabricate; {work}; print(*sys.modules)"])
    assert set(spared.split()).isdisjoint(loaded.decode().split())
