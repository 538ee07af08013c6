"""What the commands say on the terminal."""

from .builder import Result
from .common import plural
from .tiling.model import Tiling
from .tiling.survey import survey


def tiling_summary(tiling: Tiling) -> str:
    found = survey(tiling)
    return (
        f"A valid tiling of {plural(len(tiling), 'tile')}: {found.wide} wide, {found.narrow} narrow.\n"
        f"One patch, with {plural(found.holes, 'hole')} and {plural(found.corner_contacts, 'corner-only contact')}.\n"
        f"The matching rules {'can' if found.matching_rules else 'cannot'} be met."
    )


def build_summary(result: Result) -> str:
    report, folder = result.report, result.folder
    width, height = report["seen_mm"]
    lines = [f"Built {plural(report['tiles'], 'tile')}, {width:.0f} x {height:.0f} mm as seen, in {folder}"]

    def say(label: str, start: str, text: str) -> None:
        files = [path for path in result.files if path.relative_to(folder).as_posix().startswith(start)]
        lines.append(f"  {label:<8}{files[0]}: {text}" if files else f"  {label:<8}{text}")

    if paper := report.get("paper"):
        sheets = f"{plural(paper['pages'], 'sheet')} of {paper['page']}"
        say("Paper", "paper/", f"{plural(paper['pieces'], 'piece')} on {sheets}, and a guide. Print at 100%.")
    if solid := report.get("print"):
        size = " x ".join(f"{side:.0f}" for side in solid["size_mm"])
        supports = "needs supports" if solid["needs_supports"] else "no supports"
        say("Print", "print/", f"{size} mm, {solid['mass_g']:,.0f} g if solid, {supports}.")
        if "parts" in solid:
            say("", "print/part-", f"first of {len(solid['parts'])} parts. Also print {plural(solid['keys'], 'key')}.")
    if exhibit := report.get("exhibit"):
        parts = ", ".join(plural(exhibit[f"{kind}s"], kind) for kind in ("panel", "rib", "bracket"))
        stock = f"{plural(exhibit['sheets'], 'sheet')} of {exhibit['thickness_mm']:g} mm {exhibit['material']}"
        say("Exhibit", "exhibit/drawings", f"{parts} on {stock}; {exhibit['mass_kg']:.0f} kg. No structural approval.")
    if folder / "viewer.html" in result.files:
        say("Viewer", "viewer.html", "open it in a browser.")
    return "\n".join(lines)
