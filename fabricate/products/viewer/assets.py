"""The viewer's script and style sheet, for viewer.html and for the web page."""

from importlib.resources import files

# The files in scripts/ share one scope. Each uses only those before it.
SCRIPTS = (
    "vectors",
    "shapes",
    "surroundings",
    "poses",
    "scene",
    "camera",
    "light",
    "shaders",
    "mesh",
    "shadows",
    "webgl-painter",
    "plain-painter",
    "overlay/label-room",
    "overlay/overlay",
    "overlay/seam-numbers",
    "overlay/lattice",
    "overlay/lattice-drawing",
    "overlay/lattice-view",
    "headline",
    "opening",
    "gestures",
    "controls",
    "viewer",
)


def script() -> str:
    """One classic script, whose only global is `createViewer`."""
    parts = "\n".join(own_file(f"scripts/{name}.js") for name in SCRIPTS)
    return f'var createViewer = (() => {{\n"use strict";\n\n{parts}\nreturn createViewer;\n}})();\n'


def style() -> str:
    """Rules that touch nothing outside the viewer's own element."""
    return own_file("viewer.css") + own_file("overlay.css")


def own_file(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
