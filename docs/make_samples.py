"""Rebuild output_samples/, docs/settings.md and the pictures in docs/images/ with the product itself."""

import io
import json
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pypdfium2
import trimesh
from PIL import Image

import fabricate
from fabricate.drawing.solids.camera import Camera
from fabricate.drawing.solids.render import photograph
from fabricate.formats.paints import FILAMENT
from fabricate.maths import write_figures
from fabricate.products.prints.documents.picture import LAMPS
from fabricate.project import loading as project

ROOT = Path(__file__).parents[1]
SAMPLES = {  # each folder's template and settings
    "lesson": ("lesson", {}),
    "lesson-letter": ("lesson", {"formats": "pdf", "products": "paper", "paper.page": "Letter"}),
    "shadow": ("shadow", {"formats": "3mf,pdf,html"}),
}
INTRODUCTION = """\
`fabricate init TEMPLATE` writes a project file with all of these. Flags and `--set KEY=VALUE` override the
project file, which overrides the defaults. A key may leave out its section if no other section has it, as in
`picture = "cat.jpg"`. `"none"` unsets a setting that has no default. File names are relative to the project file.

| Kind | Spellings |
|---|---|
| A length | `20`, which is in mm; `2 cm`, `2,5 cm`, `4 metres`, `1/8"`, `1½ in`, `6 ft 2 in`, `6'2"`, `0.25 pt` |
| A number | `1,000`, `1 000`, `1,5`, `3/2`; `16:9` for the aspect; with its own unit, as in `160 gsm` or `20 kg` |
| A page or a sheet | `A4`, `US Letter`, `A3 landscape`, `8.5x11 in`, `4 by 8 feet`; one unit serves both sides |
| A printer | `Bambu Lab P1S`, `X1C`, `Prusa MK4S`, `Ender 3 V3 SE`, `220x220x250` |

In a project file, all but plain numbers, `true` and `false` go in quotes. Capitals and curly quotes do no harm.

One point or comma before three digits can be read in two ways, and a note names the other. A point begins decimals, so
`1.200` is 1.2 mm. So does a comma, except in mm: `1,200 cm` is 12 mm, but `1,200` and `1,200 mm` are 1200 mm.
A setting that is given twice takes the last value, with a note. A setting of yours that has no effect on the build gets
a note too; the defaults and a template's own values get none.

`make samples` writes this page from `fabricate/project/settings.py`."""


def render(pdf, number=0, height=600):
    page = pypdfium2.PdfDocument(pdf)[number]
    return page.render(scale=height / page.get_height()).to_pil().convert("RGB")


def save(name, *images, gap=12):
    strip = Image.new("RGB", (sum(image.width + gap for image in images) - gap, images[0].height), "white")
    left = 0
    for image in images:
        strip.paste(image, (left, 0))
        left += image.width + gap
    strip.quantize(128, dither=Image.Dither.NONE).save(ROOT / "docs/images" / name, optimize=True)


def net_picture():
    net = fabricate.render("paper-model", settings={"products": "paper"}).files["paper/net.pdf"]
    save("net.png", *(render(net, number) for number in (0, 2, 3, 4)))


def printed(template):
    """A template's written mesh in one colour, back in the view frame, and its eye."""
    result = fabricate.render(template, settings={"formats": "stl"})
    mesh = trimesh.load_mesh(io.BytesIO(result.files["print/model.stl"]), "stl")
    mesh.apply_transform(np.linalg.inv(result.report["print"]["transform"]))
    return [(mesh.triangles, FILAMENT)], Camera.at(result.report["eye_mm"])


def prints_picture():
    desk, at_desk = printed("desk-print")
    off_the_table = (-2, 0, 5**0.5)
    beside_desk = Camera.at((-450, -350, 100), up=off_the_table)
    at_desk = Camera.at((0, 0, at_desk.distance), up=off_the_table)
    lamp = LAMPS["lying"] @ at_desk.axes
    pictures = [
        photograph(desk, beside_desk, lamp),
        photograph(desk, at_desk, lamp),
        photograph(*printed("quick-print"), LAMPS["standing"]),
        photograph(*printed("wall-relief"), LAMPS["hanging"], pixels=900),
    ]
    save("prints.png", *(image.resize((image.width * 440 // image.height, 440)) for image in pictures), gap=30)


def museum_previews(folder):
    """The whole kit is too large to keep, so these are a few of its pages, and its lists."""
    files = fabricate.render("museum", settings={"formats": "pdf,csv"}).files
    folder.mkdir()
    for name in ("exhibit/parts.csv", "exhibit/hardware.csv"):
        (folder / Path(name).name).write_bytes(files[name])
    pages = {"overview": ("drawings", 0), "steps": ("drawings", 3), "sheet": ("sheets", 0), "placard": ("placard", 0)}
    for name, (pdf, number) in pages.items():
        picture = render(files[f"exhibit/{pdf}.pdf"], number, 900)
        picture.quantize(128, dither=Image.Dither.NONE).save(folder / f"{name}.png", optimize=True)
    overview = render(files["exhibit/drawings.pdf"], 0, 1000)
    save("exhibit.png", overview.crop((0, 80, overview.width, 605)))  # its three views


def figures_picture(scratch):
    figures = write_figures(scratch)[-1]
    save("figures.png", *(render(figures, number, 380) for number in (1, 7, 8, 9)))


def settings_page():
    lines = ["# Settings", "", INTRODUCTION, "", "| Setting | Default | Meaning |", "|---|---|---|"]
    for key, field in project.FIELDS.items():
        default = "" if field.default in (None, "") else f"`{json.dumps(field.default)}`"
        lines.append(f"| `{key}` | {default if len(default) < 40 else 'see `init`'} | {project.help_for(field)} |")
    return "\n".join(lines) + "\n"


def main():
    samples = ROOT / "output_samples"
    shutil.rmtree(samples, ignore_errors=True)
    for name, (template, settings) in SAMPLES.items():
        fabricate.build(template, samples / name, settings=settings)
    (ROOT / "docs/images").mkdir(exist_ok=True)
    net_picture()
    prints_picture()
    with tempfile.TemporaryDirectory() as scratch:
        figures_picture(Path(scratch))
    museum_previews(samples / "museum")
    (ROOT / "docs/settings.md").write_text(settings_page(), "utf-8")


if __name__ == "__main__":
    main()
